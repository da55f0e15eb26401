//! Parses a clients file, in the forms that people and spreadsheets produce.
//!
//! `table` and `json` split the file into one `record` of raw text for each client. Each `column`
//! then parses its own cell, which gives a `row`. An `error` rejects the whole file, while a
//! `problem` affects only part of it.

mod column;
mod contents;
mod error;
mod guess;
mod json;
mod problem;
mod record;
mod row;
mod table;
#[cfg(test)]
mod tests;
mod wrapping;

pub use column::COLUMNS;
pub use contents::ClientsFile;
pub use error::{FileError, MAX_BYTES};
pub use guess::encoding_by_names;
pub use json::without_escapes;
pub use problem::{Doubt, Position, RowError};
pub use row::Row;

use crate::model::text::encoding::{self, Decode, Encoding};
use crate::model::text::is_blank;

/// Rejects data that cannot be a clients file in any encoding.
pub fn check_bytes(bytes: &[u8]) -> Result<(), FileError> {
    if bytes.len() > MAX_BYTES {
        return Err(FileError::TooLarge);
    }
    match bytes {
        [b'P', b'K', 3, 4, ..] | [0xd0, 0xcf, 0x11, 0xe0, ..] => Err(FileError::Workbook),
        _ => Ok(()),
    }
}

impl ClientsFile {
    /// `fallback` is the encoding to use if the bytes are not Unicode.
    pub fn from_bytes(
        bytes: &[u8],
        fallback: &Encoding,
        decode: Decode,
    ) -> Result<Self, FileError> {
        check_bytes(bytes)?;
        read(&encoding::to_text(bytes, fallback, decode))
    }

    pub fn from_text(text: &str) -> Result<Self, FileError> {
        if text.len() > MAX_BYTES { Err(FileError::TooLarge) } else { read(text) }
    }
}

fn read(text: &str) -> Result<ClientsFile, FileError> {
    let text = wrapping::plain_lines(text);
    if text.contains('\0') {
        return Err(FileError::NotText);
    }
    if text.chars().all(is_blank) {
        return Err(FileError::Empty);
    }
    let json = wrapping::as_json(&text);
    let file = match &json {
        // A table's title may start with a bracket too.
        Some(json) => json::read(json).or_else(|error| table::read(&text).map_err(|_| error))?,
        None => table::read(&text).map_err(|error| wrapping::blame(&text, error))?,
    };
    if file.rows.is_empty() {
        return Err(FileError::Empty);
    }
    Ok(ClientsFile { text, ..file })
}
