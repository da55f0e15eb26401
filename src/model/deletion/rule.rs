//! The one rule for whether a client may be deleted now.

use std::collections::HashMap;
use std::sync::Arc;

use super::Job;
use crate::model::fleet::Fleet;
use crate::model::ledger::ReplacementRequest;
use crate::model::run::{Step, WAIT};

/// The newest read of the list. An older read is never evidence, even if it succeeded.
#[derive(Clone, Debug, Default)]
pub enum NewestList {
    /// No read has started since the user confirmed, or since the deletion last had to wait.
    #[default]
    Unread,
    Reading {
        number: Option<u32>,
    },
    /// The read failed, or gave only a part of the list.
    Unusable {
        retry_at_ms: i64,
    },
    Whole(Arc<Fleet>),
}

#[derive(Clone, Debug, Default)]
pub struct Evidence {
    pub list: NewestList,
    /// How many reads in a row have failed. The pause doubles after each.
    pub failed_reads: u32,
    /// By the ID of the old client.
    pub requests: HashMap<String, Vec<ReplacementRequest>>,
}

impl Evidence {
    /// The step that leads to a whole list.
    pub fn ask_for_list(&mut self, now_ms: i64) -> Step {
        match self.list {
            NewestList::Reading { .. } | NewestList::Whole(_) => WAIT,
            NewestList::Unusable { retry_at_ms } if now_ms < retry_at_ms => {
                Step::Wait { until_ms: Some(retry_at_ms) }
            }
            _ => {
                self.list = NewestList::Reading { number: None };
                Step::ReadList
            }
        }
    }
}

/// Each variant has the name of the replacement.
#[derive(Clone, Debug, PartialEq, thiserror::Error)]
pub enum Obstacle {
    #[error("{}", tr!("The replacement “{name}” is no longer in the list.", name = _0))]
    ReplacementGone(String),
    #[error("{}", tr!("The secret of the replacement “{name}” is not confirmed as saved.", name = _0))]
    SecretUnconfirmed(String),
    #[error("{}", tr!(
        "The list could not be read in full, so Turbokeys cannot tell whether the replacement \
         “{name}” exists.",
        name = _0
    ))]
    NoList(String),
}

pub fn may_delete(job: &Job, evidence: &Evidence) -> Result<(), Obstacle> {
    let requests = evidence.requests.get(&job.client.id).map_or(&[][..], Vec::as_slice);
    let mut needed = job.kept_replacements.iter().map(|replacement| &replacement.client);
    if let NewestList::Whole(fleet) = &evidence.list
        && let Some(gone) = needed.clone().find(|new| fleet.get(&new.id).is_none())
    {
        return Err(Obstacle::ReplacementGone(gone.short_label()));
    }
    if let Some(request) = requests.iter().find(|request| request.is_unconfirmed()) {
        return Err(Obstacle::SecretUnconfirmed(request.name.clone()));
    }
    // A request that seemed to fail may have created a replacement since, so it needs a list too.
    let requested = || Some(requests.first()?.name.clone());
    match needed.next().map(|new| new.short_label()).or_else(requested) {
        Some(name) if !matches!(evidence.list, NewestList::Whole(_)) => Err(Obstacle::NoList(name)),
        _ => Ok(()),
    }
}
