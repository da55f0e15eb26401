//! Parses JSON: one client or an array of clients, in the API's shape or with column names as keys.

use serde_json::value::RawValue;

use super::column::{Column, Heading, LIFETIME};
use super::contents::{ClientsFile, UnknownColumn};
use super::error::{FileError, MAX_COLUMNS, MAX_ROWS};
use super::problem::{Position, Problem, Source};
use super::record::Record;
use crate::model::text::{one_line, raw_json};

/// The depth of `tokenSettings.accessToken.ttlSeconds`. Anything deeper is skipped.
const MAX_DEPTH: usize = 3;
const MAX_KEY_CHARACTERS: usize = 60;

pub fn read(text: &str) -> Result<ClientsFile, FileError> {
    let entries = entries(text)?;
    let mut entry_lines = LineCounter::new(text);
    let lines: Vec<_> = entries.iter().map(|entry| entry_lines.line_of(entry)).collect();
    let shares_lines = lines.iter().zip(lines.iter().skip(1)).any(|(line, next)| line == next);
    let mut file = ClientsFile::default();
    for (index, (entry, line)) in entries.into_iter().zip(lines).enumerate() {
        let position = if shares_lines { Position::Entry(index + 1) } else { Position::Line(line) };
        let mut reader = EntryReader { file: &mut file, record: Record::new(position, line) };
        if !reader.read_object(entry, "", 1)? {
            reader.record.fault_at(None, Problem::NotAnObject);
        }
        let record = reader.record;
        file.add_row(record)?;
    }
    Ok(file)
}

fn entries(text: &str) -> Result<Vec<&RawValue>, FileError> {
    if !text.trim_start().starts_with('[') {
        return Ok(vec![serde_json::from_str(text).map_err(|error| syntax_error(text, &error))?]);
    }
    let array = raw_json::elements(text, MAX_ROWS).map_err(|error| syntax_error(text, &error))?;
    if array.is_cut { Err(FileError::TooManyRows) } else { Ok(array.items) }
}

fn syntax_error(text: &str, error: &serde_json::Error) -> FileError {
    let line = text.lines().nth(error.line().saturating_sub(1)).unwrap_or_default();
    match line.as_bytes().get(error.column().saturating_sub(1)) {
        Some(b'/' | b'#') => FileError::Comment,
        Some(b'`') => FileError::Fence,
        _ => FileError::Json { line: error.line(), column: error.column() },
    }
}

struct LineCounter<'a> {
    rest: &'a str,
    line: usize,
}

impl<'a> LineCounter<'a> {
    fn new(text: &'a str) -> Self {
        Self { rest: text, line: 1 }
    }

    /// The line on which `value` starts. The values must be slices of the text, in their order.
    fn line_of(&mut self, value: &RawValue) -> usize {
        let start = value.get().as_ptr().addr() - self.rest.as_ptr().addr();
        let (passed, rest) = self.rest.split_at(start);
        self.rest = rest;
        self.line += passed.matches('\n').count();
        self.line
    }
}

struct EntryReader<'a> {
    file: &'a mut ClientsFile,
    record: Record,
}

impl EntryReader<'_> {
    /// Returns false if `value` is not an object.
    fn read_object(
        &mut self,
        value: &RawValue,
        prefix: &str,
        depth: usize,
    ) -> Result<bool, FileError> {
        if !value.get().starts_with('{') || depth > MAX_DEPTH {
            return Ok(false);
        }
        let Ok(object) = raw_json::members(value.get(), MAX_COLUMNS) else { return Ok(false) };
        if object.is_cut {
            return Err(FileError::TooManyColumns);
        }
        for (key, value) in object.items {
            let path = one_line(&format!("{prefix}{key}"), MAX_KEY_CHARACTERS);
            self.read_member(path, value, depth)?;
        }
        Ok(true)
    }

    fn read_member(
        &mut self,
        path: String,
        value: &RawValue,
        depth: usize,
    ) -> Result<(), FileError> {
        let heading = Heading::of(&path);
        if let Heading::Column(column) = heading {
            let source = Source::Key(path.into());
            match text_of(value, column) {
                Some(text) => self.record.add(column, source, text),
                None if column.is_remark() => self.record.add(column, source, value.get().into()),
                None => self.record.add_unreadable(column, source, Problem::NotText),
            }
            return Ok(());
        }
        if heading == Heading::LifetimeInOtherUnit && !raw_json::is_null(value) {
            self.record.add_unreadable(&LIFETIME, Source::Key(path.into()), Problem::UnitInHeading);
            return Ok(());
        }
        self.record.is_from_download |= heading == Heading::OfDownload;
        if matches!(heading, Heading::Informative | Heading::OfDownload)
            || self.read_object(value, &format!("{path}."), depth + 1)?
        {
            return Ok(());
        }
        if heading == Heading::Unknown {
            self.file.note_unknown(UnknownColumn::Named(path));
        } else if !raw_json::is_null(value) {
            let source = Source::Key(path.into());
            self.record.add_unreadable(&LIFETIME, source, Problem::FlattenedSettings);
        }
        Ok(())
    }
}

/// Converts a JSON value to the text that a table cell would contain.
fn text_of(value: &RawValue, column: &Column) -> Option<String> {
    let cell =
        |value| if raw_json::is_null(value) { Some(String::new()) } else { raw_json::text(value) };
    if !column.takes_list || !value.get().starts_with('[') {
        return cell(value);
    }
    let list = raw_json::elements(value.get(), MAX_COLUMNS).ok().filter(|list| !list.is_cut)?;
    Some(list.items.into_iter().map(cell).collect::<Option<Vec<_>>>()?.join(", "))
}
