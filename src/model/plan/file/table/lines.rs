//! Splits a table into rows of cells, and keeps the source text of each row.

use csv_core::{ReadFieldResult, Reader, ReaderBuilder};

use crate::model::plan::file::error::MAX_COLUMNS;
use crate::model::text::csv::{CURLY_QUOTES, unguard};
use crate::model::text::is_blank;

/// One row of the table. It spans several lines of text if a cell contains a line break.
pub struct Line<'a> {
    pub number: usize,
    /// Stops at one more than `MAX_COLUMNS`, which is enough to refuse the line.
    pub cells: Vec<String>,
    pub source: &'a str,
}

/// Returns the rows that are not empty. Every line of `text` must end with a line feed.
pub fn lines(text: &str, delimiter: u8) -> impl Iterator<Item = Line<'_>> {
    let mut reader = ReaderBuilder::new().delimiter(delimiter).build();
    let mut rest = text;
    std::iter::from_fn(move || {
        loop {
            let first_number = reader.line() as usize;
            let (cells, length) = read_cells(&mut reader, rest.as_bytes())?;
            let (read, after) = rest.split_at_checked(length)?;
            rest = after;
            let source = read.trim_start_matches('\n');
            let line = Line { number: first_number + read.len() - source.len(), cells, source };
            // Keep a line with only a quote: its cells are empty, but it may close an earlier
            // quote.
            if !line.cells.iter().all(|cell| cell.chars().all(is_blank)) || line.has_odd_quote() {
                return Some(line);
            }
        }
    })
}

/// Returns the cells of the next row, and the number of bytes read.
fn read_cells(reader: &mut Reader, input: &[u8]) -> Option<(Vec<String>, usize)> {
    let mut cells = Vec::new();
    let mut cell = Vec::new();
    let mut buffer = [0; 256];
    let mut length = 0;
    loop {
        let (result, read, written) = reader.read_field(input.get(length..)?, &mut buffer);
        length += read;
        cell.extend_from_slice(buffer.get(..written)?);
        match result {
            ReadFieldResult::InputEmpty | ReadFieldResult::OutputFull => {}
            ReadFieldResult::End => return None,
            ReadFieldResult::Field { record_end } => {
                let bytes = std::mem::take(&mut cell);
                if cells.len() <= MAX_COLUMNS {
                    cells.push(String::from_utf8(bytes).ok()?);
                }
                if record_end {
                    return Some((cells, length));
                }
            }
        }
    }
}

impl Line<'_> {
    /// A well-formed row always has an even number of quotes.
    pub fn has_odd_quote(&self) -> bool {
        self.source.matches('"').count() % 2 == 1
    }

    /// The number of the first cell that contains a line break, counted from 1.
    pub fn cell_with_line_break(&self) -> Option<usize> {
        Some(self.cells.iter().position(|cell| cell.contains('\n'))? + 1)
    }
}

/// Removes the quotes that the CSV reader leaves on a cell, and the apostrophes that exports add.
pub fn value_of(cell: &str) -> String {
    let trimmed = cell.trim();
    let after_space = if cell.starts_with(' ') { between(trimmed, &['"']) } else { None };
    unguard(after_space.or_else(|| between(trimmed, &CURLY_QUOTES)).unwrap_or(cell))
}

fn between<'a>(text: &'a str, quotes: &[char]) -> Option<&'a str> {
    text.strip_prefix(quotes)?.strip_suffix(quotes)
}
