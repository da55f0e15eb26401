//! The outcome of deleting one client. Only a list confirms it, because the response may come from
//! a gateway and not from Turbonomic.

use crate::model::client::response::Response;
use crate::model::fleet::Snapshot;

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Deleted {
    Yes,
    AlreadyGone,
    StillListed,
    #[default]
    Unconfirmed,
}

impl Deleted {
    pub fn is_gone(self) -> bool {
        matches!(self, Self::Yes | Self::AlreadyGone)
    }
}

/// Covers every attempt to delete the client.
#[derive(Clone, Debug, Default)]
pub struct DeleteRecord {
    pub outcome: Deleted,
    may_have_taken_effect: bool,
    ended_at_ms: i64,
}

impl DeleteRecord {
    pub fn answered(&mut self, response: Response, now_ms: i64) {
        if self.outcome == Deleted::StillListed {
            *self = Self::default();
        }
        self.may_have_taken_effect |= !response.is_refusal();
        self.ended_at_ms = now_ms;
    }

    pub fn list_read(&mut self, id: &str, list: &Snapshot) {
        if self.outcome.is_gone() || list.requested_at_ms < self.ended_at_ms {
            return;
        }
        if list.fleet.get(id).is_some() {
            self.outcome = Deleted::StillListed;
        } else if list.is_whole {
            self.outcome =
                if self.may_have_taken_effect { Deleted::Yes } else { Deleted::AlreadyGone };
        }
    }
}
