//! Finds a table's header. Every delimiter is tried, and the one that gives the best header wins.

use std::cmp::Reverse;

use super::lines::{Line, lines};
use crate::i18n::list;
use crate::model::client::role;
use crate::model::handover::Purpose;
use crate::model::plan::file::column::{Column, Heading, NAME, NOTE, OWNER, PURPOSE, ROLE};
use crate::model::plan::file::error::{FileError, MAX_COLUMNS};
use crate::model::text::one_line;

pub const DELIMITERS: [u8; 4] = [b'|', b'\t', b';', b','];
/// How many lines are searched for the header, which may be below a title and notes.
const MAX_LINES_ABOVE: usize = 50;

pub struct Header<'a> {
    pub delimiter: u8,
    pub line: Line<'a>,
    pub headings: Vec<Heading>,
    /// Each recognised column, with the index of its first occurrence.
    pub columns: Vec<(&'static Column, usize)>,
}

impl<'a> Header<'a> {
    pub fn find(text: &'a str) -> Result<Self, FileError> {
        let candidates = DELIMITERS.into_iter().flat_map(|delimiter| {
            lines(text, delimiter).take(MAX_LINES_ABOVE).map(move |line| Self::new(line, delimiter))
        });
        let best = candidates.max_by_key(|header| {
            let first_whole = header.is_whole().then_some(Reverse(header.line.number));
            (first_whole, header.known_count(), Reverse(header.line.number))
        });
        let header = best.ok_or(FileError::NoHeader)?;
        if header.line.cells.len() > MAX_COLUMNS {
            return Err(FileError::TooManyColumns);
        }
        if let Some(heading) = header.mixed_heading() {
            return Err(FileError::MixedSeparators { line: header.line.number, heading });
        }
        if header.is_whole() {
            return Ok(header);
        }
        if header.line.has_odd_quote() && header.line.cell_with_line_break().is_some() {
            return Err(FileError::QuoteBeforeHeader { line: header.line.number });
        }
        if header.known_count() == 0 {
            return Err(FileError::NoHeader);
        }
        let (line, found) = (header.line.number, one_line(&list(&header.line.cells), 200));
        Err(match header.index_of(&NAME) {
            None => FileError::NoNameColumn { line, found },
            Some(_) => FileError::NoRoleColumn { line, found },
        })
    }

    fn new(line: Line<'a>, delimiter: u8) -> Self {
        let headings: Vec<_> =
            line.cells.iter().take(MAX_COLUMNS).map(|cell| Heading::of(cell)).collect();
        let mut columns = Vec::new();
        for (index, heading) in headings.iter().enumerate() {
            if let Heading::Column(column) = *heading
                && !columns.iter().any(|(earlier, _)| *earlier == column)
            {
                columns.push((column, index));
            }
        }
        Self { delimiter, line, headings, columns }
    }

    /// A spreadsheet that uses semicolons reads all of a CSV line as one cell, and adds to its end.
    fn mixed_heading(&self) -> Option<String> {
        let is_column = |part: &str| matches!(Heading::of(part), Heading::Column(_));
        let is_mixed = |cell: &&String| {
            !is_column(cell) && cell.split([';', ',', '\t']).skip(1).any(is_column)
        };
        let mixed = self.line.cells.iter().find(is_mixed).filter(|_| self.known_count() > 0)?;
        Some(one_line(mixed, 80))
    }

    fn known_count(&self) -> usize {
        self.headings.iter().filter(|heading| **heading != Heading::Unknown).count()
    }

    pub fn index_of(&self, column: &Column) -> Option<usize> {
        self.columns.iter().find(|(own, _)| *own == column).map(|(_, index)| *index)
    }

    fn is_whole(&self) -> bool {
        let has = |column| self.index_of(column).is_some();
        has(&NAME) && [&ROLE, &PURPOSE, &OWNER, &NOTE].into_iter().any(has)
    }

    /// Whether one line of text, with its quotes ignored, looks like a data row. Such a line has a
    /// role or a purpose in the right column, or is as wide as the header and has a ditto mark.
    pub fn looks_like_row(&self, text: &str) -> bool {
        let cell = |column| {
            let cell = text.split(char::from(self.delimiter)).nth(self.index_of(column)?)?;
            Some(cell.trim())
        };
        let is_ditto_mark = |cell: &str| cell == "\"";
        let is_role = |cell: &str| {
            let cell = cell.trim_matches('"');
            role::parse(cell).is_ok_and(|name| role::is_known(&name) || name == cell)
        };
        let cells = || text.split(char::from(self.delimiter));
        if cells().count() == self.headings.len() && cells().any(is_ditto_mark) {
            return true;
        }
        cell(&ROLE).is_some_and(|cell| is_ditto_mark(cell) || is_role(cell))
            || cell(&PURPOSE)
                .is_some_and(|cell| is_ditto_mark(cell) || Purpose::named(cell).is_some())
    }

    /// Whether the line is a Markdown table's separator, such as `| --- | --- |`.
    pub fn is_markdown_rule(&self, line: &Line) -> bool {
        self.delimiter == b'|' && line.source.chars().all(|next| "|-: \n".contains(next))
    }

    /// Whether the line could itself be a header.
    pub fn is_rivalled_by(&self, line: &Line) -> bool {
        // Looking up every cell of every row would be slow.
        let name = self.index_of(&NAME).and_then(|index| line.cells.get(index));
        if name
            .into_iter()
            .chain(line.cells.first())
            .all(|cell| Heading::of(cell) == Heading::Unknown)
        {
            return false;
        }
        let has =
            |column| line.cells.iter().any(|cell| Heading::of(cell) == Heading::Column(column));
        has(&NAME) && (has(&ROLE) || has(&PURPOSE))
    }
}
