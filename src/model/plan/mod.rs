//! Wanted clients, compared with the fleet. A plan is a plain value, shown before anything is sent.

pub mod file;
mod matching;
pub mod report;
mod rotation;
mod row;
mod step;
#[cfg(test)]
mod tests;

use std::sync::Arc;

pub use row::Order;
pub use step::{Action, Step};

/// Their secrets are only in memory.
pub const MAX_CREATES: usize = 1000;

#[derive(Clone, Debug, Default, PartialEq)]
pub struct Plan {
    /// The file's rows in its order, then the clients that no row claims.
    pub steps: Vec<Arc<Step>>,
}

impl Plan {
    pub fn count(&self, action: Action) -> usize {
        self.steps.iter().filter(|step| step.action == action).count()
    }

    pub fn orders(&self) -> impl Iterator<Item = &Order> {
        self.steps.iter().filter_map(|step| step.order.as_ref())
    }

    /// Whether a user who has read one of the two has read the other.
    pub fn reads_as(&self, other: &Self) -> bool {
        self.steps
            .iter()
            .map(|step| step.essence())
            .eq(other.steps.iter().map(|step| step.essence()))
    }
}
