//! Parses a clients file, in the forms that people and spreadsheets produce.
//!
//! `table` and `json` split the file into one `record` of raw text for each client. Each `column`
//! then parses its own cell, which gives a `row`. An `error` rejects the whole file, while a
//! `problem` affects only part of it.

mod column;
mod contents;
mod error;
mod json;
mod problem;
mod record;
mod row;
pub mod table;
#[cfg(test)]
mod tests;
mod wrapping;

pub use column::COLUMNS;
pub use contents::ClientsFile;
pub use error::{FileError, MAX_BYTES, MAX_ROWS};
pub use problem::{Position, Problem, RowError};

use crate::model::text::is_blank;

/// How a ZIP file and an old Excel file start, when they are read as UTF-8.
const WORKBOOK_STARTS: [&str; 2] = ["PK\x03\x04", "\u{fffd}\u{fffd}\x11"];

impl ClientsFile {
    pub fn from_text(text: &str) -> Result<Self, FileError> {
        let text = plain_text(text)?;
        let file = match wrapping::as_json(&text) {
            // A table's title may start with a bracket too.
            Some(json) => {
                json::read(&json).or_else(|error| table::read(&text).map_err(|_| error))?
            }
            None => table::read(&text).map_err(|error| wrapping::blame(&text, error))?,
        };
        if file.rows.is_empty() { Err(FileError::Empty) } else { Ok(file) }
    }
}

/// The text as `table::lines` needs it.
pub fn plain_text(text: &str) -> Result<String, FileError> {
    if WORKBOOK_STARTS.iter().any(|start| text.starts_with(start)) {
        return Err(FileError::Workbook);
    }
    let text = wrapping::plain_lines(text);
    if let Some(index) = text.lines().position(|line| line.contains('\0')) {
        return Err(FileError::Nul { line: index + 1 });
    }
    if text.chars().all(is_blank) { Err(FileError::Empty) } else { Ok(text) }
}
