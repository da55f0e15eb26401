//! The parsed contents of a clients file.

use super::column::{ID, NAME};
use super::error::{FileError, MAX_ROWS};
use super::problem::Doubt;
use super::record::Record;
use super::row::Row;
use crate::model::text::{has_hidden_character, tidy};

/// The limit on remembered unknown columns, which is already more than a notice can show.
const MAX_UNKNOWN: usize = 50;

#[derive(Clone, Debug, Default, PartialEq)]
pub struct ClientsFile {
    pub rows: Vec<Row>,
    pub unknown: Vec<UnknownColumn>,
    /// The first fault that may have garbled a client's name, if there is one.
    pub doubt: Option<Doubt>,
    /// The whole text, with JSON escapes decoded. The plan searches it for client names and IDs.
    pub text: String,
}

/// A column or key that Turbokeys does not recognise.
#[derive(Clone, Debug, PartialEq, thiserror::Error)]
pub enum UnknownColumn {
    #[error("{0}")]
    Named(String),
    #[error("{}", tr!("column {number} (no heading)", number = _0))]
    Unnamed(usize),
}

impl ClientsFile {
    pub(super) fn add_row(&mut self, mut record: Record) -> Result<(), FileError> {
        if self.rows.len() == MAX_ROWS {
            return Err(FileError::TooManyRows);
        }
        self.rows.push(Row::new(&mut record));
        let is_readable = |column| !record.text(column).is_empty() && !record.is_faulty(column);
        // A missing quote can leave a control character in a name, as when JSON's \"b becomes \b.
        let name = record.text(&NAME).trim();
        let has_control_character =
            name.contains(char::is_control) || has_hidden_character(&tidy(name));
        let is_identified = (is_readable(&NAME) && !has_control_character) || is_readable(&ID);
        if !is_identified || record.is_faulty(&ID) {
            self.note_doubt(Doubt::Nameless(record.position));
        }
        Ok(())
    }

    pub(super) fn note_doubt(&mut self, doubt: Doubt) {
        self.doubt.get_or_insert(doubt);
    }

    pub(super) fn note_unknown(&mut self, column: UnknownColumn) {
        if self.unknown.len() < MAX_UNKNOWN && !self.unknown.contains(&column) {
            self.unknown.push(column);
        }
    }
}
