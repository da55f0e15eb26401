//! The raw text of one row's cells, before they are parsed.

use super::column::{Column, LIFETIME, METHODS, NAME, ROLE};
use super::problem::{Position, Problem, RowError, Source};
use crate::model::client::role;
use crate::model::text::is_blank;

const MAX_VALUE_CHARACTERS: usize = 10_000;
/// The limit for each row. Further errors appear once these are fixed.
const MAX_ERRORS: usize = 10;
/// Every real role is far shorter than this.
const MAX_ROLE_BYTES: usize = 200;

#[derive(Debug)]
pub struct Record {
    pub position: Position,
    pub line: usize,
    /// One cell for each column that the row has.
    cells: Vec<Cell>,
    pub errors: Vec<RowError>,
    /// The row has a column that only our own downloads have.
    pub is_from_download: bool,
}

#[derive(Debug)]
struct Cell {
    column: &'static Column,
    source: Source,
    text: String,
}

impl Record {
    pub fn new(position: Position, line: usize) -> Self {
        Self { position, line, cells: Vec::new(), errors: Vec::new(), is_from_download: false }
    }

    /// A column may appear twice if one value is empty or both values mean the same.
    pub fn add(&mut self, column: &'static Column, source: Source, mut text: String) {
        if text.chars().nth(MAX_VALUE_CHARACTERS).is_some() {
            return self.add_unreadable(column, source, Problem::TooLong);
        }
        if text.chars().all(is_blank) {
            text.clear();
        }
        let Some(earlier) = self.cells.iter_mut().find(|cell| cell.column == column) else {
            return self.cells.push(Cell { column, source, text });
        };
        if text.is_empty() || means_the_same(column, &earlier.text, &text) {
            return;
        }
        if earlier.text.is_empty() {
            earlier.source = source;
            earlier.text = text;
        } else if column.is_remark() {
            earlier.text.extend([" ", &text]);
        } else {
            self.fault_in(column, Problem::Contradicts(source));
        }
    }

    pub fn add_unreadable(&mut self, column: &'static Column, source: Source, problem: Problem) {
        self.add(column, source.clone(), String::new());
        self.fault_at(Some(source), problem);
    }

    pub fn fault_in(&mut self, column: &Column, problem: Problem) {
        self.fault_at(self.cell(column).map(|cell| cell.source.clone()), problem);
        if let Some(error) = self.errors.last_mut() {
            error.is_about_settings = [&NAME, &ROLE, &METHODS, &LIFETIME].contains(&column);
        }
    }

    pub fn fault_at(&mut self, source: Option<Source>, problem: Problem) {
        if self.errors.len() < MAX_ERRORS {
            let row = self.position;
            self.errors.push(RowError { row, source, problem, is_about_settings: false });
        }
    }

    /// Returns an empty string if the row has no value in this column.
    pub fn text(&self, column: &Column) -> &str {
        self.cell(column).map_or("", |cell| &cell.text)
    }

    fn cell(&self, column: &Column) -> Option<&Cell> {
        self.cells.iter().find(|cell| cell.column == column)
    }
}

fn means_the_same(column: &Column, first: &str, second: &str) -> bool {
    let is_role = *column == ROLE && first.len() < MAX_ROLE_BYTES;
    first == second
        || (is_role && role::parse(first).is_ok_and(|own| role::parse(second) == Ok(own)))
}
