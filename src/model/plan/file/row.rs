//! One row of a clients file. Its values are parsed by the same rules as the form's fields.

use std::sync::Arc;

use super::column::{
    COLUMNS, DESTINATION_COLUMNS, ID, INSTANCE_LABEL, LIFETIME, METHODS, NAME, NOTE, OWNER,
    PURPOSE, REPLACES, ROLE, Values,
};
use super::problem::{Position, Problem, RowError, Source};
use super::record::Record;
use crate::model::client::draft::NewClient;
use crate::model::client::lifetime::DEFAULT_SECONDS;
use crate::model::client::{Client, Method, role};
use crate::model::handover::probe::PROBE;
use crate::model::handover::{Destination, Format, PlannedClient, Purpose};
use crate::model::inventory::{Facts, InstanceSettings};
use crate::model::text::encoding::is_damaged;
use crate::model::text::{one_line, tidy};

const SPREADSHEET_ERRORS: [&str; 7] =
    ["#REF!", "#N/A", "#NAME?", "#VALUE!", "#DIV/0!", "#NULL!", "#NUM!"];

#[derive(Clone, Debug, PartialEq)]
pub struct Row {
    pub position: Position,
    pub line: usize,
    pub id: Option<String>,
    pub name: String,
    pub wanted: Result<PlannedClient, Vec<RowError>>,
    /// Only what the row states, without defaults.
    pub facts: Arc<Facts>,
    pub instance: InstanceSettings,
    /// Set if the row has errors, but none in its destination columns. The row's client may already
    /// exist and use that Secret.
    destination_despite_errors: Option<Box<Destination>>,
    role_source: Option<Source>,
    /// Kept only if the row could have come from an export.
    written: Option<Box<Written>>,
}

/// A row's cells, exactly as they were written.
#[derive(Clone, Debug, PartialEq)]
struct Written {
    name: String,
    roles: String,
    methods: String,
    lifetime: String,
}

impl Row {
    pub(super) fn new(record: &mut Record) -> Self {
        // If the line could not be split, its cells may have shifted into the wrong columns.
        let is_misaligned = !record.errors.is_empty();
        let mut wanted = None;
        let mut facts = Arc::default();
        let mut instance = InstanceSettings::default();
        let mut destination_despite_errors = None;
        if !is_misaligned {
            let mut values = read_values(record);
            facts = Arc::new(stated_facts(record, &values));
            instance = InstanceSettings {
                label: tidy(record.text(&INSTANCE_LABEL)),
                rotate_after: values.instance_rotate_after,
            };
            if record.errors.is_empty() {
                wanted = planned_client(tidy(record.text(&NAME)), values, facts.clone());
            } else if !DESTINATION_COLUMNS.iter().any(|column| record.is_faulty(column)) {
                // If the row names a cluster, an unreadable purpose most likely means a probe.
                if record.is_faulty(&PURPOSE) && values.destination.cluster.is_some() {
                    values.purpose = Some(&PROBE);
                }
                destination_despite_errors = Some(Box::new(destination(&values)));
            }
        }
        let id = Some(record.text(&ID).to_owned()).filter(|id| !id.is_empty());
        let could_be_export = id.is_some() && !is_misaligned && !says_more_than_an_export(record);
        Self {
            position: record.position,
            line: record.line,
            id,
            name: tidy(record.text(&NAME)),
            wanted: wanted.ok_or_else(|| std::mem::take(&mut record.errors)),
            facts,
            instance,
            destination_despite_errors,
            role_source: record.source(&ROLE),
            written: could_be_export.then(|| Box::new(Written::of(record))),
        }
    }

    /// An unknown role does not count, because it can come from two rows that ran together.
    pub fn is_understood(&self) -> bool {
        self.wanted.as_ref().is_ok_and(|wanted| role::is_known(&wanted.client.role))
    }

    /// Returns None if the destination columns cannot be read.
    pub fn destination(&self) -> Option<&Destination> {
        match &self.wanted {
            Ok(wanted) => Some(&wanted.destination),
            Err(_) => self.destination_despite_errors.as_deref(),
        }
    }

    /// Whether this row matches what an export would write for `client`. An existing client may
    /// have values that the form would reject.
    pub fn is_export_of(&self, client: &Client) -> bool {
        self.written.as_ref().is_some_and(|written| written.describes(client))
    }

    /// The error for a user who is not allowed to grant this row's role.
    pub fn role_refusal(&self) -> RowError {
        let source = self.role_source.clone();
        RowError { row: self.position, source, problem: Problem::AdministratorOnly }
    }
}

impl Written {
    fn of(record: &Record) -> Self {
        Self {
            name: record.text(&NAME).into(),
            roles: record.text(&ROLE).into(),
            methods: record.text(&METHODS).into(),
            lifetime: record.text(&LIFETIME).into(),
        }
    }

    fn describes(&self, client: &Client) -> bool {
        // Older exports put their protective apostrophes in different places, so ignore quotes.
        let line = |name: &str| one_line(&name.replace(['\'', '"', '“', '”', '„'], ""), usize::MAX);
        let words = |list: &str| -> Vec<_> {
            list.split([' ', ',']).filter(|word| !word.is_empty()).map(role::from_scope).collect()
        };
        line(&self.name) == line(&client.name)
            && words(&self.roles) == words(&client.roles().join(" "))
            && words(&self.methods) == words(&client.methods.join(" "))
            && self.lifetime == client.ttl_seconds.map(|ttl| ttl.to_string()).unwrap_or_default()
    }
}

/// An export has no purpose, and can have unreadable values only in the columns that it writes.
fn says_more_than_an_export(record: &Record) -> bool {
    let mut others =
        COLUMNS.iter().filter(|column| ![&NAME, &ROLE, &METHODS, &LIFETIME].contains(column));
    !record.text(&PURPOSE).is_empty() || others.any(|column| record.is_faulty(column))
}

/// Adds an error to `record` for each value that is missing or unreadable.
fn read_values(record: &mut Record) -> Values {
    if record.text(&NAME).is_empty() {
        record.fault_in(&NAME, Problem::NoName);
    }
    if SPREADSHEET_ERRORS.contains(&record.text(&NAME).trim()) {
        record.fault_in(&NAME, Problem::SpreadsheetError);
    }
    if record.text(&ROLE).is_empty() && record.text(&PURPOSE).is_empty() {
        record.fault_in(&ROLE, Problem::NoRole);
    }
    let mut values = Values::default();
    for column in COLUMNS {
        if record.text(column).is_empty() {
            continue;
        }
        let text = tidy(record.text(column));
        if is_damaged(&text) {
            record.fault_in(column, Problem::Damaged);
        } else if let Err(reason) = (column.read)(&text, &mut values) {
            record.fault_in(column, Problem::BadValue { value: one_line(&text, 40), reason });
        }
    }
    values
}

fn stated_facts(record: &Record, values: &Values) -> Facts {
    let Destination { cluster, namespace, secret_name, .. } = values.destination.clone();
    let text =
        |column| if record.is_faulty(column) { String::new() } else { tidy(record.text(column)) };
    Facts {
        owner: text(&OWNER),
        note: text(&NOTE),
        rotate_after: values.rotate_after,
        replaces: text(&REPLACES),
        cluster: cluster.map(|cluster| cluster.name).unwrap_or_default(),
        namespace: namespace.unwrap_or_default(),
        secret_name: secret_name.unwrap_or_default(),
        format: values.format.map_or("", |format| format.key).into(),
        ..Facts::default()
    }
}

/// The purpose supplies the values that the row leaves empty. Returns None if the row has neither a
/// role nor a purpose.
fn planned_client(name: String, values: Values, facts: Arc<Facts>) -> Option<PlannedClient> {
    let destination = destination(&values);
    let purpose = values.purpose;
    let method = purpose.map_or(Method::Basic, |purpose| purpose.method);
    let seconds = purpose.map_or(DEFAULT_SECONDS, |purpose| purpose.lifetime_seconds);
    let client = NewClient {
        name,
        role: values.role.or_else(|| Some(purpose?.role.into()))?,
        methods: values.methods.unwrap_or_else(|| vec![method]),
        ttl_seconds: values.lifetime_seconds.unwrap_or(seconds),
    };
    Some(PlannedClient { destination, facts, ..PlannedClient::new(client, purpose) })
}

fn destination(values: &Values) -> Destination {
    let purpose = values.purpose.or_else(|| Purpose::implied_by(values.role.as_ref()?));
    let format = values.format.unwrap_or(Format::best_for(purpose));
    Destination { format, ..values.destination.clone() }
}
