//! Problems inside a file that was otherwise readable, and their locations.

use std::fmt;
use std::sync::Arc;

use super::column::ValueError;

/// How a message identifies a row.
#[derive(Clone, Copy, Debug, PartialEq, Eq, thiserror::Error)]
pub enum Position {
    #[error("{}", tr!("Line {number}", number = _0))]
    Line(usize),
    /// Counted from 1. Used for JSON that has several entries on one line.
    #[error("{}", tr!("Entry {number}", number = _0))]
    Entry(usize),
}

/// The location of a value within its row. Columns count from 1.
#[derive(Clone, Debug, PartialEq, thiserror::Error)]
pub enum Source {
    #[error("{}", tr!("column {number} ({heading})", number, heading))]
    Column { number: usize, heading: Arc<str> },
    #[error("{}", tr!("column {number}", number = _0))]
    Cell(usize),
    #[error("{}", tr!("key {key}", key = _0))]
    Key(Arc<str>),
}

#[derive(Clone, Debug, PartialEq, thiserror::Error)]
pub enum Problem {
    #[error("{}", tr!("The name is missing."))]
    NoName,
    #[error("{}", tr!("The row needs a role or a purpose, or the name of an existing client."))]
    NoRole,
    #[error("{}", tr!("“{value}” is not valid. {reason}", value, reason))]
    BadValue { value: String, reason: ValueError },
    #[error("{}", tr!(
        "This value conflicts with {other}. Remove one of the two values.",
        other = _0
    ))]
    Contradicts(Source),
    #[error("{}", tr!("This value is longer than the limit of 10,000 characters. Shorten it."))]
    TooLong,
    #[error("{}", tr!(
        "This value has characters that could not be read. Choose the file's “Encoding”, or \
         correct the value."
    ))]
    Damaged,
    #[error("{}", tr!("This value must be text or a number."))]
    NotText,
    #[error("{}", tr!(
        "The token lifetime cannot be read from this value. If PowerShell wrote the file, run \
         ConvertTo-Json with -Depth 5."
    ))]
    FlattenedSettings,
    #[error("{}", tr!(
        "Rename this column to “lifetime”, and add the unit to each value, such as “90 min”."
    ))]
    UnitInHeading,
    #[error("{}", tr!(
        "This cell contains a spreadsheet error. Replace it with the client's name."
    ))]
    SpreadsheetError,
    #[error("{}", tr!("Each client must be an object, with at least a name and a role."))]
    NotAnObject,
    #[error("{}", tr!(
        "A quote is not closed, so the following lines were read as part of this cell. Close or \
         remove the quote."
    ))]
    OpenQuote,
    #[error("{}", tr!(
        "The quotes around this cell seem to enclose other rows. Remove any extra quote or ditto \
         mark."
    ))]
    RowsInCell,
    #[error("{}", tr!(
        "The row has more cells than the header. Put quotes around any value that contains the \
         separator."
    ))]
    TooManyCells,
    #[error("{}", tr!("A table cannot have comments. Remove the line, or put quotes around the name."))]
    Comment,
}

#[derive(Clone, Debug, PartialEq)]
pub struct RowError {
    pub row: Position,
    pub source: Option<Source>,
    pub problem: Problem,
    /// The cell has the name or a setting, which an export copies from the server.
    pub is_about_settings: bool,
}

impl fmt::Display for RowError {
    fn fmt(&self, formatter: &mut fmt::Formatter) -> fmt::Result {
        let Self { row, source, problem, .. } = self;
        formatter.write_str(&match source {
            Some(cell) => tr!("{row}, {cell}: {problem}", row, cell, problem),
            None => tr!("{row}: {problem}", row, problem),
        })
    }
}
