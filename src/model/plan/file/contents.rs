//! A file that has been read.

use super::column::{ID, NAME};
use super::error::{FileError, MAX_ROWS};
use super::problem::Doubt;
use super::record::Record;
use super::row::Row;
use crate::model::text::{has_hidden_character, tidy};

/// More than a notice can show.
const MAX_UNKNOWN: usize = 50;

#[derive(Clone, Debug, Default, PartialEq)]
pub struct ClientsFile {
    pub rows: Vec<Row>,
    pub unknown: Vec<UnknownColumn>,
    /// The first, if there are several.
    pub doubt: Option<Doubt>,
    /// The whole text, without JSON's escapes, in which a plan looks for the names of clients.
    pub text: String,
}

/// A column or a key that means nothing to the panel.
#[derive(Clone, Debug, PartialEq, thiserror::Error)]
pub enum UnknownColumn {
    #[error("{0}")]
    Named(String),
    #[error("{}", tr!("column {number}, with no heading", number = _0))]
    Unnamed(usize),
}

impl ClientsFile {
    pub(super) fn add_row(&mut self, mut record: Record) -> Result<(), FileError> {
        if self.rows.len() == MAX_ROWS {
            return Err(FileError::TooManyRows);
        }
        self.rows.push(Row::new(&mut record));
        let is_readable = |column| !record.text(column).is_empty() && !record.is_faulty(column);
        // A quote that goes missing can leave one, as when JSON's \"b becomes \b.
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
