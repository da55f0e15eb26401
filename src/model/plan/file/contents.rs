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
    /// The first line that could not be understood, if there is one.
    pub doubt: Option<Doubt>,
    /// Everything that could name a client: all but the recognised headings and settings. Each
    /// piece has the number of the line on which it starts.
    pub free_text: Vec<(usize, String)>,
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
    pub(super) fn add_row(&mut self, mut record: Record, source: &str) -> Result<(), FileError> {
        if self.rows.len() == MAX_ROWS {
            return Err(FileError::TooManyRows);
        }
        let row = Row::new(&mut record);
        if !row.is_understood() {
            self.note_free_text(row.line, source);
        }
        self.rows.push(row);
        // A missing quote can leave a control character in a name, as when JSON's \"b becomes \b.
        let name = record.text(&NAME).trim();
        let is_garbled = name.contains(char::is_control) || has_hidden_character(&tidy(name));
        if (name.is_empty() || is_garbled) && record.text(&ID).is_empty() {
            self.note_doubt(Doubt::Nameless(record.position));
        }
        Ok(())
    }

    pub(super) fn note_free_text(&mut self, line: usize, text: &str) {
        match self.free_text.last_mut() {
            _ if text.is_empty() => {}
            Some((last_line, piece)) if *last_line == line => piece.extend([" ", text]),
            _ => self.free_text.push((line, text.into())),
        }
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
