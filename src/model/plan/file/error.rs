//! The reasons for rejecting a whole file, and the size limits.

pub const MAX_BYTES: usize = 20 * 1024 * 1024;
pub const MAX_ROWS: usize = 100_000;
/// More columns than a spreadsheet has, because a spreadsheet may save all its empty columns.
pub const MAX_COLUMNS: usize = 20_000;

#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
pub enum FileError {
    #[error("{}", tr!(
        "The browser could not read the file. The file may have moved, or may be a folder. Choose \
         the file again."
    ))]
    Unopened,
    #[error("{}", tr!(
        "The data is larger than the 20 MB limit. Split it into smaller files."
    ))]
    TooLarge,
    #[error("{}", tr!(
        "The data has more than 100,000 rows, which is the limit. Split it into smaller files."
    ))]
    TooManyRows,
    #[error("{}", tr!(
        "The data has more than 20,000 columns, or more than 20,000 keys in one object. Remove the \
         ones that you do not need."
    ))]
    TooManyColumns,
    #[error("{}", tr!(
        "This file is a workbook or an archive. Save the sheet as CSV, or copy its rows and paste \
         them here."
    ))]
    Workbook,
    #[error("{}", tr!(
        "Line {line} has a NUL character. Remove it. If the file is UTF-16, choose that in \
         “Encoding” instead.",
        line
    ))]
    Nul { line: usize },
    #[error("{}", tr!(
        "No header row was found. Add a first line that names the columns: at least “name”, and \
         either “role” or “purpose”. See the template for an example."
    ))]
    NoHeader,
    #[error("{}", tr!(
        "The header on line {line} has no “name” column. Add one. The columns found are: {found}.",
        line,
        found
    ))]
    NoNameColumn { line: usize, found: String },
    #[error("{}", tr!(
        "The header on line {line} has no “role” or “purpose” column. Add one. The columns found \
         are: {found}.",
        line,
        found
    ))]
    NoRoleColumn { line: usize, found: String },
    #[error("{}", tr!(
        "No header row was found, because a quote on line {line} is not closed. Close or remove \
         the quote.",
        line
    ))]
    QuoteBeforeHeader { line: usize },
    #[error("{}", tr!("Line {line} is a second header that differs from the first. Use only one header in the file.", line))]
    SecondHeader { line: usize },
    #[error("{}", tr!(
        "The header on line {line} mixes separators, in “{heading}”. Open the file with its own \
         separator, so that each value has a cell, and then add your columns.",
        line,
        heading
    ))]
    MixedSeparators { line: usize, heading: String },
    #[error("{}", tr!(
        "The JSON is not valid at line {line}, column {column}. Check for a missing or extra \
         comma, quote or bracket.",
        line,
        column
    ))]
    Json { line: usize, column: usize },
    #[error("{}", tr!(
        "The JSON has a comment that Turbokeys cannot skip. Remove the comment, or put it on its \
         own line, starting with //."
    ))]
    Comment,
    #[error("{}", tr!(
        "The data has text outside a Markdown code block. Keep only what is inside the code block."
    ))]
    Fence,
    #[error("{}", tr!("No clients were found in the data. Add a row for each client."))]
    Empty,
}
