//! Builds the plan that creates a replacement for each selected client.

use std::sync::Arc;

use super::reason::Reason;
use super::{Action, Plan, Step};
use crate::model::client::draft::Draft;
use crate::model::fleet::{Entry, Fleet};
use crate::model::handover::PlannedClient;
use crate::model::instance::user::User;

impl Plan {
    pub fn of_rotation(ids: &[String], fleet: &Fleet, user: &User) -> Self {
        let entries = ids.iter().filter_map(|id| fleet.get(id));
        let steps = entries.map(|entry| Arc::new(step(entry, fleet, user))).collect();
        Self { steps, ..Self::default() }
    }
}

fn step(entry: &Entry, fleet: &Fleet, user: &User) -> Step {
    let old = &entry.client;
    // Skip a client that already has a replacement, so that applying the plan twice is harmless.
    if !entry.replacements.is_empty() {
        return Step::left_over(old, entry.replacements.clone());
    }
    match Draft::replacement_of(old, fleet).validate(user) {
        Ok(replacement) => {
            let planned = PlannedClient::new(replacement, None).replacing(old, fleet);
            Step::creating(planned, old.label(), Vec::new(), fleet)
        }
        Err(errors) => {
            let mut reasons: Vec<_> = errors.into_iter().map(Reason::Invalid).collect();
            reasons.push(Reason::NeedsForm);
            Step { client: Some(old.clone()), ..Step::new(Action::Error, old.label(), reasons) }
        }
    }
}
