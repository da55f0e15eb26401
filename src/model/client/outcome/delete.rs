use super::{Reply, Snapshot};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Deleted {
    Yes,
    AlreadyGone,
    StillListed,
    Unconfirmed,
}

impl Deleted {
    /// `after` is None if the list could not be read.
    pub fn according_to(after: Option<&Snapshot>, id: &str, reply: Reply) -> Self {
        let Some(list) = after else { return Self::Unconfirmed };
        if list.fleet.get(id).is_some() {
            Self::StillListed
        } else if !list.is_whole {
            Self::Unconfirmed
        } else if reply.is_refusal() {
            Self::AlreadyGone
        } else {
            Self::Yes
        }
    }

    pub fn is_gone(self) -> bool {
        matches!(self, Self::Yes | Self::AlreadyGone)
    }
}
