//! One wanted client. Its values are read as the form reads them.

use super::file::{Field, Record};
use crate::model::client::draft::{Draft, NewClient};
use crate::model::client::{Client, Method, role};
use crate::model::handover::kubernetes::{parse_namespace, parse_secret_name};
use crate::model::handover::{CONSUMERS, Consumer};
use crate::model::instance::user::User;
use crate::model::text::csv::unguard;
use crate::model::text::{keyword, one_line, tidy};

/// A client to create, and where its credentials will go.
#[derive(Clone, Debug, PartialEq)]
pub struct Order {
    pub client: NewClient,
    pub consumer: Option<&'static Consumer>,
    pub namespace: Option<String>,
    pub secret_name: Option<String>,
}

#[derive(Clone, Debug, PartialEq)]
pub struct Row {
    pub line: usize,
    pub id: String,
    pub name: String,
    /// The errors each name their line and column.
    pub order: Result<Order, Vec<String>>,
    pub role_place: String,
    /// The name, role, methods and lifetime as they were written.
    written: [String; 4],
}

impl Row {
    pub fn new(mut record: Record) -> Self {
        let written = [Field::Name, Field::Role, Field::Methods, Field::Lifetime]
            .map(|field| record.text(field).to_owned());
        // A damaged row's cells are not where they seem to be.
        let order = if record.errors.is_empty() { order(&mut record) } else { None };
        Self {
            line: record.line,
            id: record.text(Field::Id).into(),
            name: tidy(record.text(Field::Name)),
            role_place: record.place(Field::Role),
            order: order.filter(|_| record.errors.is_empty()).ok_or(record.errors),
            written,
        }
    }

    /// Whether this is what an export says of `client`, which may be more odd than the form allows.
    pub fn is_export_of(&self, client: &Client) -> bool {
        let [name, roles, methods, lifetime] = &self.written;
        let line = |name: &str| one_line(unguard(name), usize::MAX);
        let words = |list: &str| {
            list.split([' ', ','])
                .filter(|word| !word.is_empty())
                .map(role::from_scope)
                .collect::<Vec<_>>()
        };
        let has_no_preset = !self.order.as_ref().is_ok_and(|order| order.consumer.is_some());
        has_no_preset
            && line(name) == line(&client.name)
            && words(roles) == words(&client.roles().join(" "))
            && words(methods) == words(&client.methods.join(" "))
            && lifetime.parse().ok() == client.ttl_seconds
            && lifetime.is_empty() == client.ttl_seconds.is_none()
    }
}

/// The field's value, if it has one. A value that cannot be read is a fault of the record.
fn read<T, E: ToString>(
    record: &mut Record,
    field: Field,
    parse: impl Fn(&str) -> Result<T, E>,
) -> Option<T> {
    let text = Some(tidy(record.text(field))).filter(|text| !text.is_empty())?;
    let fault = |error: &E| {
        record.fault(field, &format!("“{}”. {}", one_line(&text, 40), error.to_string()))
    };
    parse(&text).inspect_err(fault).ok()
}

fn order(record: &mut Record) -> Option<Order> {
    let mut draft = Draft { name: record.text(Field::Name).into(), ..Draft::default() };
    if tidy(&draft.name).is_empty() {
        record.fault(Field::Name, "The name is missing.");
    }
    if [Field::Role, Field::Purpose].iter().all(|field| tidy(record.text(*field)).is_empty()) {
        record.fault(Field::Role, "A role or a purpose is needed.");
    }
    let consumer = read(record, Field::Purpose, parse_purpose);
    if let Some(consumer) = consumer {
        draft.take_preset(consumer);
    }
    let role = read(record, Field::Role, role::parse);
    let methods = read(record, Field::Methods, parse_methods);
    let seconds = read(record, Field::Lifetime, crate::model::client::lifetime::parse);
    let namespace = read(record, Field::Namespace, parse_namespace);
    let secret_name = read(record, Field::SecretName, parse_secret_name);
    // What this user may grant is the plan's to say: it matters only if the client is created.
    let defaults = draft.validate(&User::default()).ok()?;
    let client = NewClient {
        role: role.unwrap_or(defaults.role),
        methods: methods.unwrap_or(defaults.methods),
        ttl_seconds: seconds.unwrap_or(defaults.ttl_seconds),
        name: defaults.name,
    };
    Some(Order { client, consumer, namespace, secret_name })
}

fn parse_purpose(typed: &str) -> Result<&'static Consumer, String> {
    Consumer::named(typed).ok_or_else(|| {
        format!("The purposes are: {}.", CONSUMERS.map(|consumer| consumer.label).join("; "))
    })
}

/// By wire name, by label or in short, with anything or nothing between them.
fn parse_methods(typed: &str) -> Result<Vec<Method>, &'static str> {
    const UNKNOWN: &str =
        "The methods are basic (client_secret_basic) and post (client_secret_post).";
    const WORDS: [(&str, &[Method]); 9] = [
        ("clientsecret", &[]),
        ("basicauthheader", &[Method::Basic]),
        ("basicauth", &[Method::Basic]),
        ("basic", &[Method::Basic]),
        ("requestbody", &[Method::Post]),
        ("post", &[Method::Post]),
        ("both", &Method::ALL),
        ("and", &[]),
        ("or", &[]),
    ];
    let (typed, mut named) = (keyword(typed), Vec::new());
    let mut rest = typed.as_str();
    while !rest.is_empty() {
        let (after, methods) = WORDS
            .iter()
            .find_map(|(word, methods)| Some((rest.strip_prefix(word)?, *methods)))
            .ok_or(UNKNOWN)?;
        named.extend(methods);
        rest = after;
    }
    if named.is_empty() {
        Err(UNKNOWN)
    } else {
        Ok(Method::ALL.into_iter().filter(|method| named.contains(&method)).collect())
    }
}
