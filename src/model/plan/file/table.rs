//! CSV and TSV. The delimiter is whichever one finds the header.

use csv::{Reader, ReaderBuilder, StringRecord};

use super::{Field, FileError, MAX_ROWS, Record, Sheet};
use crate::model::plan::row::Row;
use crate::model::text::csv::unguard;
use crate::model::text::{is_blank, one_line};

const DELIMITERS: [u8; 4] = [b'|', b'\t', b';', b','];
/// How far down the header may stand, below a title and notes.
const MAX_ROWS_ABOVE: usize = 50;

/// A row of cells, with where it starts.
struct Line {
    number: usize,
    cells: StringRecord,
    has_open_quote: bool,
}

/// Without the empty ones. `text` ends each line with a line feed.
fn lines(text: &str, delimiter: u8) -> impl Iterator<Item = Line> {
    let mut reader: Reader<&[u8]> = ReaderBuilder::new()
        .delimiter(delimiter)
        .has_headers(false)
        .flexible(true)
        .from_reader(text.as_bytes());
    let next = move || {
        let (start, mut cells) = (reader.position().clone(), StringRecord::new());
        reader.read_record(&mut cells).ok().filter(|has_more| *has_more)?;
        let source = text.get(start.byte() as usize..reader.position().byte() as usize)?;
        let empty_lines = source.len() - source.trim_start_matches('\n').len();
        let has_open_quote =
            cells.as_slice().contains('\n') && source.matches('"').count() % 2 == 1;
        Some(Line { number: start.line() as usize + empty_lines, cells, has_open_quote })
    };
    std::iter::from_fn(next).filter(|line| !line.cells.as_slice().chars().all(is_blank))
}

struct Header {
    delimiter: u8,
    line: Line,
    fields: Vec<Option<Field>>,
}

impl Header {
    fn find(text: &str) -> Result<Self, FileError> {
        let candidates = DELIMITERS.into_iter().flat_map(|delimiter| {
            lines(text, delimiter).take(MAX_ROWS_ABOVE).map(move |line| Self {
                delimiter,
                fields: line.cells.iter().map(Field::named).collect(),
                line,
            })
        });
        let known = |header: &Self| header.fields.iter().flatten().count();
        let best = candidates.max_by_key(|header| {
            (header.missing().is_none(), known(header), usize::MAX - header.line.number)
        });
        let header = best.filter(|header| known(header) > 0).ok_or(FileError::NoHeader)?;
        let Some(missing) = header.missing() else { return Ok(header) };
        let found = one_line(&header.line.cells.iter().collect::<Vec<_>>().join(", "), 200);
        Err(FileError::MissingColumn { line: header.line.number, missing, found })
    }

    fn missing(&self) -> Option<&'static str> {
        let has = |field| self.fields.contains(&Some(field));
        if !has(Field::Name) {
            Some("“name”")
        } else {
            (!has(Field::Role) && !has(Field::Purpose)).then_some("“role” or “purpose”")
        }
    }
}

pub fn read(text: &str) -> Result<Sheet, FileError> {
    let header = Header::find(text)?;
    let headings: Vec<_> = header.line.cells.iter().map(|heading| one_line(heading, 40)).collect();
    let places: Vec<_> = headings
        .iter()
        .zip(1..)
        .map(|(heading, number)| format!("column {number} ({heading})"))
        .collect();
    let mut sheet = Sheet::default();
    let unknown = headings
        .iter()
        .zip(&header.fields)
        .filter(|(heading, field)| field.is_none() && !heading.is_empty());
    unknown.for_each(|(heading, _)| sheet.note_unknown(heading.clone()));
    // Files that were joined repeat their header.
    let below = lines(text, header.delimiter).filter(|line| {
        line.number > header.line.number && !line.cells.iter().eq(&header.line.cells)
    });
    for line in below {
        if sheet.rows.len() == MAX_ROWS {
            return Err(FileError::TooManyRows);
        }
        let mut record = Record::at(line.number);
        for (column, (field, place)) in header.fields.iter().zip(&places).enumerate() {
            let cell = line.cells.get(column).map_or("", plain);
            match field {
                Some(field) => record.add(*field, place, cell),
                None if !cell.is_empty() && headings.get(column).is_some_and(String::is_empty) => {
                    sheet.note_unknown(format!("column {}, with no heading", column + 1));
                }
                None => {}
            }
        }
        record.errors.extend(damage(&line, places.len()));
        sheet.rows.push(Row::new(record));
    }
    Ok(sheet)
}

/// The CSV reader keeps the quotes of a cell that has a space before them.
fn plain(cell: &str) -> &str {
    let padded =
        cell.strip_prefix(' ').and_then(|cell| cell.trim().strip_prefix('"')?.strip_suffix('"'));
    if cell.chars().all(is_blank) { "" } else { unguard(padded.unwrap_or(cell)) }
}

fn damage(line: &Line, width: usize) -> Option<String> {
    let (column, what) = if line.has_open_quote {
        (
            line.cells.iter().position(|cell| cell.contains('\n'))?,
            "A quote is not closed, so the lines below it were read as a part of this cell.",
        )
    } else {
        let beyond = line.cells.iter().skip(width).position(|cell| !plain(cell).is_empty())?;
        (
            width + beyond,
            "The row has more cells than the header. Put quotes around a value that holds the separator.",
        )
    };
    Some(format!("Line {}, column {}: {what}", line.number, column + 1))
}
