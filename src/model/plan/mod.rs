//! Wanted clients, compared with the fleet. A plan is a plain value, shown before anything is sent.

pub mod bundle;
pub mod file;
mod matching;
mod of_file;
mod planned;
mod reason;
pub mod report;
mod rotation;
mod settings;
mod step;
#[cfg(test)]
mod tests;

use std::sync::Arc;

pub use planned::PlannedClient;
pub use step::{Action, Step};

use self::file::Doubt;
use crate::model::fleet::retirement::Retiree;

/// Their secrets are only in memory.
pub const MAX_CREATES: usize = 1000;

#[derive(Clone, Debug, Default, PartialEq)]
pub struct Plan {
    /// The file's rows in its order, then the clients that no row claims.
    pub steps: Vec<Arc<Step>>,
    pub doubt: Option<Doubt>,
}

impl Plan {
    pub fn count(&self, action: Action) -> usize {
        self.steps.iter().filter(|step| step.action == action).count()
    }

    pub fn creates(&self) -> impl Iterator<Item = &PlannedClient> {
        self.steps.iter().filter_map(|step| step.planned.as_deref())
    }

    /// The step's client, if it may be offered for deletion. None may while the file is in doubt.
    pub fn deletable(&self, step: &Step) -> Option<Retiree> {
        if self.doubt.is_some() { None } else { step.retiree() }
    }

    /// Whether a user who has read one of the two has read the other.
    pub fn reads_as(&self, other: &Self) -> bool {
        self.steps.len() == other.steps.len()
            && self.steps.iter().zip(&other.steps).all(|(own, other)| own.reads_as(other))
    }
}
