//! CSV, TSV and cells that were pasted from a spreadsheet.

mod header;
mod lines;

pub use self::header::DELIMITERS;
use self::header::Header;
pub use self::lines::{Line, lines, value_of};
use super::column::{Heading, ID, LIFETIME};
use super::contents::{ClientsFile, UnknownColumn};
use super::error::{FileError, MAX_COLUMNS};
use super::problem::{Position, Problem, Source};
use super::record::Record;
use crate::model::text::{is_blank, one_line};

pub fn read(text: &str) -> Result<ClientsFile, FileError> {
    let mut reader = TableReader::new(Header::find(text)?);
    for line in lines(text, reader.header.delimiter) {
        reader.read_line(&line)?;
    }
    Ok(reader.file)
}

struct TableReader<'a> {
    header: Header<'a>,
    /// How messages identify each column.
    sources: Vec<Source>,
    is_download: bool,
    file: ClientsFile,
}

impl<'a> TableReader<'a> {
    fn new(header: Header<'a>) -> Self {
        let mut file = ClientsFile::default();
        let mut sources = Vec::new();
        for (index, (text, heading)) in header.line.cells.iter().zip(&header.headings).enumerate() {
            let text = one_line(text, 40);
            if text.is_empty() {
                sources.push(Source::Cell(index + 1));
                continue;
            }
            sources.push(Source::Column { number: index + 1, heading: text.as_str().into() });
            if *heading == Heading::Unknown {
                file.note_unknown(UnknownColumn::Named(text));
            }
        }
        Self { is_download: header.headings.contains(&Heading::OfDownload), header, sources, file }
    }

    fn read_line(&mut self, line: &Line) -> Result<(), FileError> {
        if line.number <= self.header.line.number || self.header.is_markdown_rule(line) {
            return Ok(());
        }
        // A file made by concatenating other files repeats the header.
        if self.header.is_rivalled_by(line) {
            let headings: Vec<_> = line.cells.iter().map(|cell| Heading::of(cell)).collect();
            let error = FileError::SecondHeader { line: line.number };
            return if headings == self.header.headings { Ok(()) } else { Err(error) };
        }
        if line.cells.len() > MAX_COLUMNS {
            return Err(FileError::TooManyColumns);
        }
        let mut record = self.record_of(line);
        self.check_quotes(line, &mut record);
        self.check_alignment(line, &mut record);
        let start = line.source.trim_start();
        if (start.starts_with('#') || start.starts_with("//")) && record.text(&ID).is_empty() {
            record.fault_at(None, Problem::Comment);
        }
        self.file.add_row(record)
    }

    /// Loops over the line's cells, which may be far fewer than the header's.
    fn record_of(&mut self, line: &Line) -> Record {
        let mut record = Record::new(Position::Line(line.number), line.number);
        record.is_from_download = self.is_download;
        let places = self.header.headings.iter().zip(&self.sources);
        for (cell, (heading, source)) in line.cells.iter().zip(places) {
            match (heading, source) {
                (Heading::Column(column), _) => record.add(column, source.clone(), value_of(cell)),
                _ if cell.chars().all(is_blank) => {}
                (Heading::LifetimeInOtherUnit, _) => {
                    record.add_unreadable(&LIFETIME, source.clone(), Problem::UnitInHeading);
                }
                (Heading::TokenSettings, _) => {
                    record.add_unreadable(&LIFETIME, source.clone(), Problem::FlattenedSettings);
                }
                (_, Source::Cell(number)) => {
                    self.file.note_unknown(UnknownColumn::Unnamed(*number))
                }
                _ => {}
            }
        }
        // Add empty cells to a short row, so that an error can name the column of a missing value.
        for (column, index) in &self.header.columns {
            if *index >= line.cells.len()
                && let Some(source) = self.sources.get(*index)
            {
                record.add(column, source.clone(), String::new());
            }
        }
        record
    }

    fn check_quotes(&self, line: &Line, record: &mut Record) {
        let Some(number) = line.cell_with_line_break() else { return };
        let mut rows_within = line.source.lines().filter(|text| self.header.looks_like_row(text));
        let problem = if line.has_odd_quote() {
            Problem::OpenQuote
        } else if rows_within.nth(1).is_some() {
            Problem::RowsInCell
        } else {
            return;
        };
        record.fault_at(Some(Source::Cell(number)), problem);
    }

    fn check_alignment(&self, line: &Line, record: &mut Record) {
        let width = self.sources.len();
        let has_text = |cell: &str| !cell.chars().all(|next| is_blank(next) || next == '"');
        if let Some(beyond) = line.cells.iter().skip(width).position(|cell| has_text(cell)) {
            record.fault_at(Some(Source::Cell(width + beyond + 1)), Problem::TooManyCells);
        }
    }
}
