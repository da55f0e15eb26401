//! What is wrong within a file that could be read, and where.

use std::fmt;
use std::sync::Arc;

use super::column::ValueError;

/// What a message calls a row.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Position {
    Line(usize),
    /// From 1, in JSON whose entries share lines.
    Entry(usize),
}

impl fmt::Display for Position {
    fn fmt(&self, formatter: &mut fmt::Formatter) -> fmt::Result {
        formatter.write_str(&match self {
            Self::Line(number) => tr!("Line {number}", number),
            Self::Entry(number) => tr!("Entry {number}", number),
        })
    }
}

/// Where in its row a value stands. Columns count from 1.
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
    #[error("{}", tr!("A role or a purpose is needed."))]
    NoRole,
    #[error("{}", tr!("“{value}”. {reason}", value, reason))]
    BadValue { value: String, reason: ValueError },
    #[error("{}", tr!("It contradicts {other}. Keep one of the two.", other = _0))]
    Contradicts(Source),
    #[error("{}", tr!("That is over 10,000 characters, the most that the panel reads of a value."))]
    TooLong,
    #[error("{}", tr!(
        "It holds bytes that are no character in this encoding. Choose another encoding, or save \
         the file in UTF-8."
    ))]
    Garbled,
    #[error("{}", tr!("This must be text or a number."))]
    NotText,
    #[error("{}", tr!(
        "The lifetime in it cannot be read. If PowerShell wrote the file, give ConvertTo-Json the \
         option -Depth 5."
    ))]
    FlattenedSettings,
    #[error("{}", tr!("Call this column lifetime, and give each value its unit, as in 90 min."))]
    UnitInHeading,
    #[error("{}", tr!("That is a spreadsheet's error, and no name."))]
    SpreadsheetError,
    #[error("{}", tr!("Each client must be an object, with at least a name and a role."))]
    NotAnObject,
    #[error("{}", tr!("A quote is not closed, so the lines below it were read as a part of this cell."))]
    OpenQuote,
    #[error("{}", tr!(
        "The quotes around this cell enclose what look like other rows. Remove any stray quote or \
         ditto mark."
    ))]
    RowsInCell,
    #[error("{}", tr!(
        "The row has more cells than the header. Put quotes around a value that holds the separator."
    ))]
    TooManyCells,
    #[error("{}", tr!("This is a header that differs from the first. Give the file one header."))]
    SecondHeader,
    #[error("{}", crate::model::client::draft::ADMINISTRATOR_ONLY)]
    AdministratorOnly,
}

#[derive(Clone, Debug, PartialEq)]
pub struct RowError {
    pub row: Position,
    pub source: Option<Source>,
    pub problem: Problem,
}

impl fmt::Display for RowError {
    fn fmt(&self, formatter: &mut fmt::Formatter) -> fmt::Result {
        let Self { row, source, problem } = self;
        formatter.write_str(&match source {
            Some(cell) => tr!("{row}, {cell}: {problem}", row, cell, problem),
            None => tr!("{row}: {problem}", row, problem),
        })
    }
}

/// A fault that can garble a name, so that searching the text would miss it. No client is offered
/// for deletion until the file is fixed.
#[derive(Clone, Copy, Debug, PartialEq, Eq, thiserror::Error)]
pub enum Doubt {
    #[error("{}", tr!("{row} has a stray or unclosed quote, so rows may have been misread.", row = _0))]
    Quote(Position),
    #[error("{}", tr!("{row} has no readable name or ID, so it could mean any client.", row = _0))]
    Nameless(Position),
}
