//! The columns of a table, which are also the keys in JSON. The parsers and the template are built
//! from `COLUMNS`, and the schema and the manual are tested against it.

use crate::i18n;
use crate::model::client::Method;
use crate::model::client::lifetime::{self, LifetimeError};
use crate::model::client::role::{self, RoleError};
use crate::model::handover::kubernetes::{NameError, parse_namespace, parse_secret_name};
use crate::model::handover::{Format, PURPOSES, Purpose};
use crate::model::inventory::{Facts, InstanceSettings, Period, PeriodError};
use crate::model::text::{keyword, spells};

/// Every recognised heading is far shorter than this.
const MAX_HEADING_BYTES: usize = 200;

/// The parsed values of one row's cells.
#[derive(Debug, Default)]
pub struct Values {
    pub purpose: Option<&'static Purpose>,
    pub role: Option<String>,
    pub methods: Option<Vec<Method>>,
    pub lifetime_seconds: Option<u64>,
    pub facts: Facts,
    pub instance: InstanceSettings,
}

#[derive(Debug)]
pub struct Column {
    pub key: &'static str,
    /// Other accepted headings. Letter case, spaces and punctuation are ignored.
    other_names: &'static [&'static str],
    /// Whether the value may be an array in JSON.
    pub takes_list: bool,
    /// Parses a cell into `Values`. Empty cells are never passed to it.
    pub read: fn(&str, &mut Values) -> Result<(), ValueError>,
    /// The column's cells in the template, or None if the template omits the column.
    pub examples: Option<[&'static str; 3]>,
}

impl Column {
    /// A remark is only carried along, so its column can have any text, and can appear twice.
    pub fn is_remark(&self) -> bool {
        [&OWNER, &NOTE].contains(&self)
    }
}

impl PartialEq for Column {
    fn eq(&self, other: &Self) -> bool {
        self.key == other.key
    }
}

/// A column of free text, with one name and no example.
const fn plain(key: &'static str) -> Column {
    Column { key, other_names: &[], takes_list: false, read: |_, _| Ok(()), examples: None }
}

fn fill<T>(place: &mut T, value: impl Into<T>) -> Result<(), ValueError> {
    *place = value.into();
    Ok(())
}

pub static COLUMNS: [&Column; 16] = [
    &NAME,
    &PURPOSE,
    &ROLE,
    &METHODS,
    &LIFETIME,
    &NAMESPACE,
    &SECRET_NAME,
    &CLUSTER,
    &FORMAT,
    &ROTATE_AFTER,
    &ID,
    &OWNER,
    &NOTE,
    &REPLACES,
    &INSTANCE_LABEL,
    &INSTANCE_ROTATE_AFTER,
];

pub static NAME: Column = Column {
    other_names: &["clientName", "client"],
    examples: Some(["kubeturbo-example", "terraform-example", "report-example"]),
    ..plain("name")
};

pub static ID: Column = Column { other_names: &["id"], ..plain("clientId") };

pub static OWNER: Column = Column {
    other_names: &["owners"],
    takes_list: true,
    read: |text, values| fill(&mut values.facts.owner, text),
    examples: Some(["Platform team", "", "Finance team"]),
    ..plain("owner")
};

pub static NOTE: Column = Column {
    other_names: &["notes"],
    takes_list: true,
    read: |text, values| fill(&mut values.facts.note, text),
    examples: Some(["", "", "Monthly cost report"]),
    ..plain("note")
};

static REPLACES: Column =
    Column { read: |text, values| fill(&mut values.facts.replaces, text), ..plain("replaces") };

static INSTANCE_LABEL: Column = Column {
    read: |text, values| fill(&mut values.instance.label, text),
    ..plain("instanceLabel")
};

static INSTANCE_ROTATE_AFTER: Column = Column {
    read: |text, values| fill(&mut values.instance.rotate_after, Period::parse(text)?),
    ..plain("instanceRotateAfter")
};

pub static PURPOSE: Column = Column {
    other_names: &["preset", "What is it for?"],
    read: |text, values| {
        fill(&mut values.purpose, Purpose::named(text).ok_or(ValueError::Purpose)?)
    },
    examples: Some(["probe", "terraform", ""]),
    ..plain("purpose")
};

pub static ROLE: Column = Column {
    other_names: &["roles", "scope", "scopes"],
    takes_list: true,
    read: |text, values| fill(&mut values.role, role::parse(text)?),
    examples: Some(["", "", "OBSERVER"]),
    ..plain("role")
};

pub static METHODS: Column = Column {
    other_names: &[
        "method",
        "authMethod",
        "authMethods",
        "authenticationMethod",
        "authenticationMethods",
        "clientAuthenticationMethod",
        "clientAuthenticationMethods",
        "How the consumer sends its secret",
    ],
    takes_list: true,
    read: |text, values| fill(&mut values.methods, parse_methods(text).ok_or(ValueError::Methods)?),
    examples: Some(["", "", "basic post"]),
    ..plain("methods")
};

pub static LIFETIME: Column = Column {
    other_names: &[
        "lifetimeSeconds",
        "Lifetime (s)",
        "Token lifetime (s)",
        "TTL (s)",
        "tokenLifetime",
        "tokenLifetimeSeconds",
        "ttl",
        "ttlSeconds",
        "tokenTtl",
        "tokenSettings.accessToken.ttlSeconds",
        "tokenSettings.accessToken.ttl",
        "tokenSettings.ttlSeconds",
        "accessToken.ttlSeconds",
    ],
    read: |text, values| fill(&mut values.lifetime_seconds, lifetime::parse(text)?),
    examples: Some(["", "2h", "600"]),
    ..plain("lifetime")
};

static NAMESPACE: Column = Column {
    read: |text, values| fill(&mut values.facts.namespace, parse_namespace(text)?),
    examples: Some(["turbonomic", "", ""]),
    ..plain("namespace")
};

static SECRET_NAME: Column = Column {
    read: |text, values| fill(&mut values.facts.secret_name, parse_secret_name(text)?),
    examples: Some(["turbonomic-credentials", "", ""]),
    ..plain("secretName")
};

static CLUSTER: Column = Column {
    other_names: &["clusterName"],
    read: |text, values| fill(&mut values.facts.cluster, text),
    examples: Some(["east", "", ""]),
    ..plain("cluster")
};

static FORMAT: Column = Column {
    read: |text, values| {
        // "Each client's own" means the same as an empty cell.
        if !spells(Format::EACH_OWN.english(), &keyword(text)) {
            values.facts.format = Format::named(text).ok_or(ValueError::Format)?.key.into();
        }
        Ok(())
    },
    examples: Some(["Kubernetes Secret", "", "Python"]),
    ..plain("format")
};

static ROTATE_AFTER: Column = Column {
    other_names: &["rotateEvery", "rotateAfterDays"],
    read: |text, values| fill(&mut values.facts.rotate_after, Period::parse(text)?),
    examples: Some(["1 year", "6 months", ""]),
    ..plain("rotateAfter")
};

#[derive(Clone, Debug, PartialEq, thiserror::Error)]
pub enum ValueError {
    #[error("{}", tr!(
        "The format must be one of: {formats}.",
        formats = i18n::list(Format::all_for(None).iter().map(|format| format.key))
    ))]
    Format,
    #[error(transparent)]
    Period(#[from] PeriodError),
    #[error("{}", tr!(
        "The purpose must be one of: {purposes}.",
        purposes = i18n::list(PURPOSES.map(|purpose| purpose.key))
    ))]
    Purpose,
    #[error(transparent)]
    Role(#[from] RoleError),
    #[error("{}", tr!("Use basic (client_secret_basic), post (client_secret_post) or both."))]
    Methods,
    #[error(transparent)]
    Lifetime(#[from] LifetimeError),
    #[error(transparent)]
    KubernetesName(#[from] NameError),
}

/// The meaning of a table heading, or of a JSON key's path.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Heading {
    Column(&'static Column),
    /// A field that exports and the API include, but that an import cannot set.
    Informative,
    /// Like `Informative`, but only an export or a downloaded plan has it.
    OfDownload,
    /// A JSON object that contains the lifetime.
    TokenSettings,
    /// Such as "Lifetime (minutes)". Ignoring this heading would silently give every row the
    /// default lifetime.
    LifetimeInOtherUnit,
    Unknown,
}

impl Heading {
    pub fn of(text: &str) -> Self {
        if text.is_empty() || text.len() > MAX_HEADING_BYTES {
            return Self::Unknown;
        }
        let word = keyword(text);
        let is_among = |names: &[&str]| names.iter().any(|name| spells(name, &word));
        let is_named = |column: &&Column| is_among(&[column.key]) || is_among(column.other_names);
        if let Some(column) = COLUMNS.into_iter().find(is_named) {
            Self::Column(column)
        } else if is_among(&["tokenSettings", "tokenSettings.accessToken"]) {
            Self::TokenSettings
        } else if is_lifetime_in_other_unit(&word) {
            Self::LifetimeInOtherUnit
        } else if is_among(&["findings", "warnings"]) {
            Self::OfDownload
        } else if is_among(&[
            "action",
            "line",
            "details",
            "currentRole",
            "selected",
            "created",
            "createdAt",
            "grantTypes",
            "audience",
            "$schema",
            "due",
            "status",
            "secretSavedAt",
            "lastSeen",
            "instance",
            "user",
            "time",
        ]) {
            Self::Informative
        } else {
            Self::Unknown
        }
    }
}

fn is_lifetime_in_other_unit(word: &str) -> bool {
    let word = word.trim_start_matches("token");
    let unit = word.strip_prefix("lifetime").or(word.strip_prefix("ttl"));
    unit.is_some_and(|unit| lifetime::unit_seconds(unit.trim_start_matches("in")).is_some())
}

/// Accepts wire names, labels and short forms, with any separator or none.
fn parse_methods(typed: &str) -> Option<Vec<Method>> {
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
    let typed = keyword(typed);
    let mut rest = typed.as_str();
    let mut named: Vec<Method> = Vec::new();
    while !rest.is_empty() {
        let (word, methods) = WORDS.iter().find(|(word, _)| rest.starts_with(word))?;
        named.extend(*methods);
        rest = rest.strip_prefix(word)?;
    }
    let methods: Vec<_> = Method::ALL.into_iter().filter(|method| named.contains(method)).collect();
    if methods.is_empty() { None } else { Some(methods) }
}
