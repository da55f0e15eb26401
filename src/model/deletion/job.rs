//! One client of a deletion. Only a list confirms that it is gone, because a response may come from
//! a gateway and not from Turbonomic.

use std::collections::HashSet;
use std::sync::Arc;

use crate::model::client::Client;
use crate::model::client::response::Response;
use crate::model::fleet::Snapshot;
use crate::model::fleet::replacement::Replacement;
use crate::model::fleet::to_delete::ToDelete;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Deleted {
    Yes,
    AlreadyGone,
    StillListed,
    Unconfirmed,
    /// No request was sent, or the only ones were turned away before they could take effect.
    NotAttempted,
}

impl Deleted {
    pub fn is_gone(self) -> bool {
        matches!(self, Self::Yes | Self::AlreadyGone)
    }

    pub fn has_failed(self) -> bool {
        matches!(self, Self::StillListed | Self::Unconfirmed)
    }
}

#[derive(Clone, Debug, PartialEq)]
pub struct Job {
    pub client: Arc<Client>,
    /// The replacements that must exist for the client to be deleted.
    pub kept_replacements: Vec<Replacement>,
    /// The replacements that the user chose to delete too.
    pub deleted_replacements: Vec<Replacement>,
    pub outcome: Deleted,
    /// When the latest request ended. None before that, and while a request is in flight.
    pub ended_at_ms: Option<i64>,
    may_have_taken_effect: bool,
}

impl Job {
    pub(super) fn all_for(to_delete: &[ToDelete]) -> Vec<Self> {
        let ids: HashSet<_> = to_delete.iter().map(|old| &old.client.id).collect();
        let job = |old: &ToDelete| {
            let replacements = old.replacements.iter().cloned();
            let (deleted_replacements, kept_replacements) =
                replacements.partition(|new| ids.contains(&new.client.id));
            Self {
                client: old.client.clone(),
                kept_replacements,
                deleted_replacements,
                outcome: Deleted::NotAttempted,
                ended_at_ms: None,
                may_have_taken_effect: false,
            }
        };
        to_delete.iter().map(job).collect()
    }

    pub(super) fn sent(&mut self) {
        self.may_have_taken_effect &= self.outcome != Deleted::StillListed;
        self.outcome = Deleted::Unconfirmed;
        self.ended_at_ms = None;
    }

    pub(super) fn ended(&mut self, response: Response, will_be_repeated: bool, now_ms: i64) {
        self.may_have_taken_effect |= !response.is_refusal();
        if will_be_repeated && !self.may_have_taken_effect {
            self.outcome = Deleted::NotAttempted;
        } else {
            self.ended_at_ms = Some(now_ms);
        }
    }

    pub(super) fn list_read(&mut self, list: &Snapshot) {
        if self.outcome.is_gone()
            || self.ended_at_ms.is_none_or(|ended| list.requested_at_ms < ended)
        {
            return;
        }
        if list.fleet.get(&self.client.id).is_some() {
            self.outcome = Deleted::StillListed;
        } else if list.is_whole {
            self.outcome =
                if self.may_have_taken_effect { Deleted::Yes } else { Deleted::AlreadyGone };
        }
    }
}
