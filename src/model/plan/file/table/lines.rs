//! A table's rows of cells, with the text that each came from.

use csv_core::{ReadFieldResult, Reader, ReaderBuilder};

use crate::model::plan::file::error::MAX_COLUMNS;

use crate::model::text::csv::{CURLY_QUOTES, unguard};
use crate::model::text::is_blank;

/// It spans several lines of the text where a cell holds a line break.
pub struct Line<'a> {
    pub number: usize,
    /// Stops at one more than `MAX_COLUMNS`, which is enough to refuse the line.
    pub cells: Vec<String>,
    pub source: &'a str,
}

/// Without the empty ones. `text` ends each line with a line feed.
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
            // A quote by itself leaves no text, but may be the other half of one above.
            if !line.cells.iter().all(|cell| cell.chars().all(is_blank)) || line.has_odd_quote() {
                return Some(line);
            }
        }
    })
}

/// Returns the cells of the next row, and the number of bytes that they took.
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
    /// Quotes come in pairs, however a cell is written.
    pub fn has_odd_quote(&self) -> bool {
        self.source.matches('"').count() % 2 == 1
    }

    /// The first, from 1.
    pub fn cell_with_line_break(&self) -> Option<usize> {
        Some(self.cells.iter().position(|cell| cell.contains('\n'))? + 1)
    }
}

/// A cell without the quotes that the CSV reader leaves on, and without our exports' guards.
pub fn value_of(cell: &str) -> String {
    let trimmed = cell.trim();
    let after_space = if cell.starts_with(' ') { between(trimmed, &['"']) } else { None };
    unguard(after_space.or_else(|| between(trimmed, &CURLY_QUOTES)).unwrap_or(cell))
}

fn between<'a>(text: &'a str, quotes: &[char]) -> Option<&'a str> {
    text.strip_prefix(quotes)?.strip_suffix(quotes)
}
