//! Why a whole file is refused, and the limits behind that.

pub const MAX_BYTES: usize = 20 * 1024 * 1024;
pub const MAX_ROWS: usize = 100_000;
/// More than a spreadsheet has, which may save all of its empty ones.
pub const MAX_COLUMNS: usize = 20_000;

#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
pub enum FileError {
    #[error("{}", tr!(
        "The browser could not read that. It may be a folder, or have been moved: choose the file \
         again."
    ))]
    Unopened,
    #[error("{}", tr!(
        "That is over 20 MB, the most that the panel reads. Split it into smaller files."
    ))]
    TooLarge,
    #[error("{}", tr!(
        "That has over 100,000 rows, the most that the panel reads. Split it into smaller files."
    ))]
    TooManyRows,
    #[error("{}", tr!(
        "That has over 20,000 columns, or keys in one object, the most that the panel reads."
    ))]
    TooManyColumns,
    #[error("{}", tr!(
        "That is a workbook or an archive. Save the sheet as CSV, or copy its rows and paste them \
         here."
    ))]
    Workbook,
    #[error("{}", tr!(
        "That is not text in an encoding that the panel reads. Save it as CSV in UTF-8."
    ))]
    NotText,
    #[error("{}", tr!(
        "No header row was found. One of the first lines must name the columns: at least “name”, \
         and “role” or “purpose”. The template shows how."
    ))]
    NoHeader,
    #[error("{}", missing.message(*line, found))]
    MissingColumn { line: usize, missing: Required, found: String },
    #[error("{}", tr!("A quote on line {line} is not closed, so no header row was found.", line))]
    QuoteBeforeHeader { line: usize },
    #[error("{}", tr!(
        "The JSON cannot be read at line {line} column {column}. Look there for a missing or \
         stray comma, quote or bracket.",
        line,
        column
    ))]
    Json { line: usize, column: usize },
    #[error("{}", tr!(
        "The JSON has a comment that the panel cannot skip. Remove it, or put it on a line of its \
         own that starts with //."
    ))]
    Comment,
    #[error("{}", tr!(
        "That has a Markdown fence with other text around it. Give only what is inside the fence."
    ))]
    Fence,
    #[error("{}", tr!("That holds no clients. Add a row for each one."))]
    Empty,
}

/// What no header can do without.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Required {
    Name,
    RoleOrPurpose,
}

impl Required {
    fn message(self, line: usize, found: &str) -> String {
        match self {
            Self::Name => tr!(
                "The header on line {line} has no column “name”. Its columns are: {found}.",
                line,
                found
            ),
            Self::RoleOrPurpose => tr!(
                "The header on line {line} has no column “role” or “purpose”. Its columns are: \
                 {found}.",
                line,
                found
            ),
        }
    }
}
