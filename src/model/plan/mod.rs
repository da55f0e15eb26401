//! Compares rows of wanted clients with the fleet. A plan is plain data, shown before any request is
//! sent. It creates only what is selected, and deletes nothing.

mod build;
pub mod file;
mod matching;
mod note;
mod placement;
#[cfg(test)]
mod placement_tests;
pub mod report;
pub mod restore;
#[cfg(test)]
mod restore_tests;
mod rotation;
mod row;
mod row_result;
mod settings;
mod step;
#[cfg(test)]
pub mod tests;

use std::collections::HashMap;
use std::sync::Arc;

pub use note::{Note, Severity};
pub use row::Row;
pub use row_result::RowResult;
pub use step::{Action, Step};

use self::file::Position;
use crate::model::Timestamp;
use crate::model::fleet::Fleet;
use crate::model::handover::Format;
use crate::model::handover::certificates::Certificates;
use crate::model::instance::Instance;
use crate::model::instance::user::User;
use crate::model::instance::version::Version;

/// Limits how many clients one plan creates, because their secrets exist only in memory until
/// saved.
pub const MAX_CREATES: usize = 1000;

/// What the user has changed in a plan. Rows are known by their `Step::number`.
#[derive(Clone, Debug, Default)]
pub struct Choices {
    pub selected: HashMap<usize, bool>,
    /// For each row, the text typed for some of `Facts::SHARED`.
    pub edits: HashMap<usize, HashMap<&'static str, String>>,
    /// For the rows that state none.
    pub format: Option<&'static Format>,
}

impl Choices {
    pub fn edit(&mut self, number: usize, column: &'static str, text: String) {
        self.edits.entry(number).or_default().insert(column, text);
    }

    /// An applied row that stayed selected would get another client from the next click.
    pub fn note_applied(&mut self, steps: &[Arc<Step>]) {
        steps.iter().for_each(|step| _ = self.selected.remove(&step.number));
    }
}

/// Everything that a plan depends on, other than its rows.
#[derive(Clone, Copy)]
pub struct Context<'a> {
    pub fleet: &'a Fleet,
    /// Only a complete list can show that a client does not exist.
    pub is_fleet_whole: bool,
    pub user: &'a User,
    pub instance: &'a Instance,
    pub version: Option<&'a Version>,
    /// By the server's clock.
    pub now: Timestamp,
    pub certificates: &'a Certificates,
    pub choices: &'a Choices,
}

#[derive(Clone, Debug, Default, PartialEq)]
pub struct Plan {
    /// The rows in order. For a file, the clients that no row matches follow.
    pub steps: Vec<Arc<Step>>,
}

impl Plan {
    /// A row that could not be read may have been meant for any client.
    pub fn first_unread_row(&self) -> Option<Position> {
        self.steps.iter().flat_map(|step| &step.notes).find_map(|note| match note {
            Note::Unreadable(error) => Some(error.row),
            _ => None,
        })
    }
}
