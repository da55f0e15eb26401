//! Compares the wanted clients with the fleet. A plan is plain data, shown before any request is
//! sent.

pub mod file;
mod history;
mod lookalike;
mod matching;
mod mentions;
mod of_file;
mod placement;
#[cfg(test)]
mod placement_tests;
pub mod reason;
pub mod report;
pub mod restore;
#[cfg(test)]
mod restore_tests;
mod rotation;
mod row_result;
mod settings;
mod step;
#[cfg(test)]
pub mod tests;

use std::collections::HashSet;
use std::sync::Arc;

pub use rotation::Rotation;
pub use row_result::RowResult;
pub use step::{Action, Step};

use self::file::Doubt;
use crate::model::Timestamp;
use crate::model::fleet::Fleet;
use crate::model::fleet::to_delete::ToDelete;
use crate::model::handover::PlannedClient;
use crate::model::handover::certificates::Certificates;
use crate::model::instance::Instance;
use crate::model::instance::user::User;
use crate::model::instance::version::Version;

/// Limits how many clients one plan creates, because their secrets exist only in memory until
/// saved.
pub const MAX_CREATES: usize = 1000;

/// Everything that a plan depends on, other than the file.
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
    /// The clients to replace even though they match their rows.
    pub ids_to_replace: &'a HashSet<String>,
}

#[derive(Clone, Debug, Default, PartialEq)]
pub struct Plan {
    /// The file's rows in order, then the clients that no row matches.
    pub steps: Vec<Arc<Step>>,
    pub doubt: Option<Doubt>,
    /// The file seems to come from another instance.
    pub is_foreign: bool,
}

impl Plan {
    pub fn count(&self, action: Action) -> usize {
        self.steps.iter().filter(|step| step.action == action).count()
    }

    pub fn creates(&self) -> impl Iterator<Item = &PlannedClient> {
        self.steps.iter().filter_map(|step| step.planned.as_deref())
    }

    /// Returns the step's client if it may be offered for deletion. No client is offered while the
    /// file has a `Doubt`.
    pub fn deletable(&self, step: &Step) -> Option<ToDelete> {
        if self.doubt.is_some() { None } else { step.to_delete() }
    }

    /// Whether the two plans look the same to the user.
    pub fn reads_as(&self, other: &Self) -> bool {
        self.steps.len() == other.steps.len()
            && self.steps.iter().zip(&other.steps).all(|(own, other)| own.reads_as(other))
    }
}
