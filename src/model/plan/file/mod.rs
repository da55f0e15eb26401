//! Reading a file of wanted clients, as people and spreadsheets save it.

mod column;
mod json;
mod table;
#[cfg(test)]
mod tests;

pub use column::Field;

use super::row::Row;
use crate::model::text::encoding::{Decode, decoded};
use crate::model::text::is_blank;

pub const MAX_BYTES: usize = 20 * 1024 * 1024;
const MAX_ROWS: usize = 100_000;
/// More than a notice can show.
const MAX_UNKNOWN: usize = 200;

#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
pub enum FileError {
    #[error("That is over 20 MB, the most that the panel reads. Split it into smaller files.")]
    TooLarge,
    #[error(
        "That has over 100,000 rows, the most that the panel reads. Split it into smaller files."
    )]
    TooManyRows,
    #[error(
        "That is a workbook or an archive. Save the sheet as CSV, or copy its rows and paste them here."
    )]
    Workbook,
    #[error("That is not text in an encoding that the panel reads. Save it as CSV in UTF-8.")]
    NotText,
    #[error(
        "No header row was found. One of the first lines must name the columns: at least “name”, \
         and “role” or “purpose”. The template shows how."
    )]
    NoHeader,
    #[error("The header on line {line} has no column {missing}. Its columns are: {found}.")]
    MissingColumn { line: usize, missing: &'static str, found: String },
    #[error("The JSON cannot be read: {0}.")]
    Json(String),
    #[error("That holds no clients. Add a row for each one.")]
    Empty,
}

#[derive(Clone, Debug, Default, PartialEq)]
pub struct Sheet {
    pub rows: Vec<Row>,
    /// Columns and keys that mean nothing to the panel.
    pub unknown: Vec<String>,
    /// The file was not Unicode, so its encoding is a guess.
    pub is_legacy: bool,
}

impl Sheet {
    pub fn from_bytes(bytes: &[u8], decode: Decode) -> Result<Self, FileError> {
        match bytes {
            _ if bytes.len() > MAX_BYTES => Err(FileError::TooLarge),
            [b'P', b'K', 3, 4, ..] | [0xd0, 0xcf, 0x11, 0xe0, ..] => Err(FileError::Workbook),
            _ => {
                let (text, is_legacy) = decoded(bytes, decode);
                Ok(Self { is_legacy, ..Self::read(&text)? })
            }
        }
    }

    pub fn from_text(text: &str) -> Result<Self, FileError> {
        if text.len() > MAX_BYTES { Err(FileError::TooLarge) } else { Self::read(text) }
    }

    fn note_unknown(&mut self, name: String) {
        if self.unknown.len() < MAX_UNKNOWN && !self.unknown.contains(&name) {
            self.unknown.push(name);
        }
    }

    fn read(text: &str) -> Result<Self, FileError> {
        // Old editors end a file with Ctrl+Z.
        let text = text.trim_start_matches('\u{feff}').trim_end_matches(['\u{1a}', '\0']);
        let text = text.replace("\r\n", "\n").replace('\r', "\n") + "\n";
        let sheet = match text.trim_start_matches(is_blank).chars().next() {
            _ if text.contains('\0') => return Err(FileError::NotText),
            None => Self::default(),
            // A table's title may start with a bracket too.
            Some('[' | '{') => {
                json::read(&text).or_else(|error| table::read(&text).map_err(|_| error))?
            }
            Some(_) => table::read(&text)?,
        };
        if sheet.rows.is_empty() { Err(FileError::Empty) } else { Ok(sheet) }
    }
}

/// One row's text, before it is understood.
#[derive(Debug, Default)]
pub struct Record {
    pub line: usize,
    cells: Vec<Cell>,
    pub errors: Vec<String>,
}

#[derive(Debug)]
struct Cell {
    field: Field,
    /// "column 3 (ttl)"
    place: String,
    text: String,
}

impl Record {
    fn at(line: usize) -> Self {
        Self { line, ..Self::default() }
    }

    fn add(&mut self, field: Field, place: &str, text: &str) {
        let earlier = self.text(field);
        if !earlier.is_empty() && !text.is_empty() && !field.means_the_same(earlier, text) {
            self.fault(field, &format!("It contradicts {place}. Keep one of the two."));
        } else if earlier.is_empty() {
            self.cells.retain(|cell| cell.field != field);
            self.cells.push(Cell { field, place: place.into(), text: text.into() });
        }
    }

    fn cell(&self, field: Field) -> Option<&Cell> {
        self.cells.iter().find(|cell| cell.field == field)
    }

    /// Empty where the row says nothing.
    pub fn text(&self, field: Field) -> &str {
        self.cell(field).map_or("", |cell| &cell.text)
    }

    /// "Line 4, column 3 (ttl)"
    pub fn place(&self, field: Field) -> String {
        let column = self.cell(field).map(|cell| format!(", {}", cell.place));
        format!("Line {}{}", self.line, column.unwrap_or_default())
    }

    pub fn fault(&mut self, field: Field, message: &str) {
        self.errors.push(format!("{}: {message}", self.place(field)));
    }
}
