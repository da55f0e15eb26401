//! The parsed contents of a clients file.

use super::error::{FileError, MAX_ROWS};
use super::record::Record;
use super::row::read_row;
use crate::model::plan::row::Row;

/// The limit on remembered unknown columns, which is already more than a notice can show.
const MAX_UNKNOWN: usize = 50;

#[derive(Clone, Debug, Default, PartialEq)]
pub struct ClientsFile {
    pub rows: Vec<Row>,
    pub unknown: Vec<UnknownColumn>,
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
    pub(super) fn add_row(&mut self, record: Record) -> Result<(), FileError> {
        if self.rows.len() == MAX_ROWS {
            return Err(FileError::TooManyRows);
        }
        self.rows.push(read_row(record));
        Ok(())
    }

    pub(super) fn note_unknown(&mut self, column: UnknownColumn) {
        if self.unknown.len() < MAX_UNKNOWN && !self.unknown.contains(&column) {
            self.unknown.push(column);
        }
    }
}
