//! Parses one row of a clients file, by the same rules as the form's fields.

use std::sync::Arc;

use super::column::{COLUMNS, ID, NAME, PURPOSE, ROLE, Values};
use super::problem::Problem;
use super::record::Record;
use crate::model::client::Method;
use crate::model::client::draft::NewClient;
use crate::model::client::lifetime::DEFAULT_SECONDS;
use crate::model::plan::Note;
use crate::model::plan::row::{Row, Source, Wanted};
use crate::model::text::encoding::is_damaged;
use crate::model::text::{one_line, tidy};

const SPREADSHEET_ERRORS: [&str; 7] =
    ["#REF!", "#N/A", "#NAME?", "#VALUE!", "#DIV/0!", "#NULL!", "#NUM!"];

pub fn read_row(mut record: Record) -> Row {
    // If the line could not be split, its cells may have shifted into the wrong columns.
    let values =
        if record.errors.is_empty() { read_values(&mut record) } else { Values::default() };
    let id = Some(record.text(&ID).to_owned()).filter(|id| !id.is_empty());
    let name = tidy(record.text(&NAME));
    let wanted = wanted(&name, &values).filter(|_| record.errors.is_empty());
    Row {
        source: if record.is_from_download && id.is_some() { Source::Export } else { Source::File },
        place: Some((record.position, record.line)),
        facts: Arc::new(values.facts),
        wanted: wanted.ok_or_else(|| record.errors.into_iter().map(Note::Unreadable).collect()),
        instance: values.instance,
        secret_owner: String::new(),
        id,
        name,
    }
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

/// The purpose supplies the values that the row leaves empty. Returns None if the row has neither a
/// role nor a purpose.
fn wanted(name: &str, values: &Values) -> Option<Wanted> {
    let purpose = values.purpose;
    let methods = purpose.map_or(&[Method::Basic][..], |purpose| purpose.methods);
    let seconds = purpose.map_or(DEFAULT_SECONDS, |purpose| purpose.lifetime_seconds);
    let client = NewClient {
        name: name.into(),
        role: values.role.clone().or_else(|| Some(purpose?.role.into()))?,
        methods: values.methods.clone().unwrap_or_else(|| methods.to_vec()),
        ttl_seconds: values.lifetime_seconds.unwrap_or(seconds),
    };
    Some(Wanted { client, purpose, states_methods: values.methods.is_some() })
}
