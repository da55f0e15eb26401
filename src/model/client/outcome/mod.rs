//! What became of a write: done, refused or unknown. Only a list that was read after the reply
//! settles an unknown or confirms a delete. Single and bulk work both decide it here.

#[cfg(test)]
mod tests;

use std::ops::RangeInclusive;
use std::sync::Arc;

use super::draft::NewClient;
use super::{Client, Method};
use crate::model::Timestamp;
use crate::model::fleet::Fleet;

/// `Date` and `createdAt` are both in whole seconds.
const ROUNDING_SECONDS: i64 = 2;
/// How far the clock of a gateway, which may write `Date`, can be from Turbonomic's.
const SKEW_SECONDS: i64 = 300;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Reply {
    Accepted,
    Refused,
    NotFound,
    SessionEnded,
    /// 429: a refusal, for now.
    TooManyRequests,
    /// 503: a rate limiter's refusal, or a failure after the work was done.
    Overloaded,
    /// Any other failure, or no reply. The work may have been done.
    Unclear,
}

impl Reply {
    pub fn of_status(status: u16) -> Self {
        match status {
            200..=299 => Self::Accepted,
            404 => Self::NotFound,
            429 => Self::TooManyRequests,
            // A proxy's word for giving up.
            408 | 499 => Self::Unclear,
            400..=498 => Self::Refused,
            503 => Self::Overloaded,
            _ => Self::Unclear,
        }
    }

    fn is_refusal(self) -> bool {
        !matches!(self, Self::Accepted | Self::Overloaded | Self::Unclear)
    }
}

/// A reply, and how to tell of it.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Answer {
    pub reply: Reply,
    /// Empty for a success.
    pub words: String,
    pub retry_after_seconds: Option<u32>,
}

impl From<Reply> for Answer {
    fn from(reply: Reply) -> Self {
        Self { reply, words: String::new(), retry_after_seconds: None }
    }
}

/// One read of the list. What it holds is there; what it lacks is absent only if it is whole.
#[derive(Clone, Debug)]
pub struct Snapshot {
    pub fleet: Arc<Fleet>,
    pub is_whole: bool,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Deleted {
    Yes,
    AlreadyGone,
    StillListed,
    Unconfirmed,
}

impl Deleted {
    pub fn judge(id: &str, reply: Reply, after: Option<&Snapshot>) -> Self {
        match after {
            Some(list) if list.fleet.get(id).is_some() => Self::StillListed,
            Some(list) if list.is_whole && reply.is_refusal() => Self::AlreadyGone,
            Some(list) if list.is_whole => Self::Yes,
            _ => Self::Unconfirmed,
        }
    }

    pub fn is_gone(self) -> bool {
        matches!(self, Self::Yes | Self::AlreadyGone)
    }

    /// Why the client is not known to be gone.
    pub fn trouble(self, answer: &Answer) -> Option<String> {
        let consequence = match self {
            Self::Yes | Self::AlreadyGone => return None,
            Self::StillListed => "The client is still listed, so it still works.",
            Self::Unconfirmed => {
                "The list could not be read in full, so the client may still work. Deleting again is safe."
            }
        };
        let is_accepted = answer.reply == Reply::Accepted;
        let words =
            if is_accepted { "The request was answered with success." } else { &answer.words };
        Some(format!("{words} {consequence}"))
    }
}

/// A create that has ended.
#[derive(Clone, Debug)]
pub struct Attempt {
    pub asked: NewClient,
    pub reply: Reply,
    /// The list as it was known at the start. None of these can be the new client.
    pub before: Arc<Fleet>,
    /// From the sending to the end, by the server's clock. None if the server tells no time.
    pub during: Option<RangeInclusive<Timestamp>>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Created {
    /// With its secret.
    Yes,
    SecretLost,
    Refused,
    /// A whole list lacks it. A slow server may still be at work.
    NotListed,
    Unknown,
}

#[derive(Clone, Debug, PartialEq)]
pub struct Aftermath {
    pub created: Created,
    /// What the request made and brought no secret for, as when the browser sent it twice.
    /// Only these may be offered for deletion.
    pub orphans: Vec<Arc<Client>>,
    /// New clients of that name which may be from the request, or someone else's.
    pub doubtful: Vec<Arc<Client>>,
}

impl Aftermath {
    pub fn names_clients(&self) -> bool {
        !self.orphans.is_empty() || !self.doubtful.is_empty()
    }
}

enum Maker {
    Request,
    Unknown,
    Other,
}

impl Attempt {
    /// `has_secret` tells the IDs whose secret some create of this page has brought.
    pub fn judge(&self, after: Option<&Snapshot>, has_secret: &dyn Fn(&str) -> bool) -> Aftermath {
        let (mut orphans, mut doubtful) = (Vec::new(), Vec::new());
        let fleet = after.map(|list| &list.fleet);
        for entry in fleet.iter().flat_map(|fleet| fleet.named(&fleet.name(&self.asked.name))) {
            let client = &entry.client;
            if self.before.get(&client.id).is_none() && !has_secret(&client.id) {
                match self.maker_of(client) {
                    Maker::Request => orphans.push(client.clone()),
                    Maker::Unknown => doubtful.push(client.clone()),
                    Maker::Other => {}
                }
            }
        }
        let created = match self.reply {
            Reply::Accepted => Created::Yes,
            // Even after a refusal, which may have answered the browser's second try.
            _ if !orphans.is_empty() => Created::SecretLost,
            _ if !doubtful.is_empty() => Created::Unknown,
            reply if reply.is_refusal() => Created::Refused,
            _ if after.is_some_and(|list| list.is_whole) => Created::NotListed,
            _ => Created::Unknown,
        };
        Aftermath { created, orphans, doubtful }
    }

    fn maker_of(&self, client: &Client) -> Maker {
        let asked = &self.asked;
        let times = client.created_at.zip(self.during.as_ref());
        let is_earlier = times.is_some_and(|(at, during)| at < during.start() - SKEW_SECONDS);
        if is_earlier || client.role().is_some_and(|role| role != asked.role) {
            return Maker::Other;
        }
        let is_in_time = times.is_some_and(|(at, during)| {
            (during.start() - ROUNDING_SECONDS..=during.end() + ROUNDING_SECONDS).contains(&at)
        });
        let is_as_asked = client.name == asked.name
            && client.role().is_some()
            && client.ttl_seconds.is_none_or(|seconds| seconds == asked.ttl_seconds)
            && (client.methods.is_empty()
                || Method::ALL.iter().all(|m| client.allows(*m) == asked.methods.contains(m)));
        if is_in_time && is_as_asked { Maker::Request } else { Maker::Unknown }
    }
}

impl Created {
    /// What follows the client's name, and what to do.
    pub fn wording(self) -> (&'static str, &'static str) {
        match self {
            Self::Yes => ("was created", ""),
            Self::SecretLost => (
                "was created, but its secret is lost",
                "The list has a client with these settings, made while the request was under way. \
                 A secret is given only once: delete the client, then create it again.",
            ),
            Self::Refused => ("was not created", ""),
            Self::NotListed => (
                "seems not to have been created",
                "The list has no client from this request. A slow server may still make it, so \
                 check again before you retry.",
            ),
            Self::Unknown => (
                "may or may not have been created",
                "The list does not settle it. Look there for a new client of this name before you retry.",
            ),
        }
    }
}
