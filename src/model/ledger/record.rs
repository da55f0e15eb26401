//! What this browser knows about one request to create a client. A record never holds a secret.
//!
//! Records are stored as JSON, so renaming a field or a variant needs a new version in `stored`.

use serde::{Deserialize, Serialize};

use super::search::Search;

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
pub enum Origin {
    Form,
    #[default]
    Run,
    /// The instance check. Its test client is meant to be deleted, and its secret is never shown.
    Check,
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
pub enum Outcome {
    Pending,
    /// The response contained the secret.
    Created,
    /// The list has the client, but its secret never arrived.
    SecretLost,
    Refused,
    /// A whole list lacks the client. A slow server may still create it.
    NotListed,
    #[default]
    Unknown,
}

/// Which page sent a request. Only that page can receive the response and show the secret.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Sender {
    ThisPage,
    /// The record came from this tab's storage, and no open tab has claimed it.
    #[default]
    EarlierPage,
    OtherTab,
}

#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
#[serde(default, rename_all = "camelCase")]
pub struct Record {
    /// Unique among all tabs.
    pub(super) key: String,
    pub name: String,
    pub origin: Origin,
    pub outcome: Outcome,
    /// The ID of the old client, if the new one is its replacement.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub(super) replaces: Option<String>,
    /// The ID that arrived with the secret.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub(super) received_id: Option<String>,
    /// Clients that this request created without delivering their secret.
    #[serde(skip_serializing_if = "Vec::is_empty")]
    pub lost_ids: Vec<String>,
    /// New clients of this name that may come from this request, or from someone else.
    #[serde(skip_serializing_if = "Vec::is_empty")]
    pub uncertain_ids: Vec<String>,
    /// The user has confirmed that the secret is saved.
    #[serde(skip_serializing_if = "std::ops::Not::not")]
    pub(super) is_saved: bool,
    #[serde(skip_serializing_if = "std::ops::Not::not")]
    pub(super) is_dismissed: bool,
    /// By this computer's clock. While the request is pending, this is when it was sent.
    pub(super) ended_at_ms: i64,
    /// When a list last revealed a client of this request. A list requested earlier may lack it.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub(super) found_at_ms: Option<i64>,
    /// Present for as long as a list could still show a client from this request.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub(super) search: Option<Box<Search>>,
    #[serde(skip)]
    pub(super) sender: Sender,
    /// Whether the notice may be shown. It waits for the next list, or for the other tabs' replies.
    #[serde(skip)]
    pub(super) is_announced: bool,
    /// Sending the same request again is not expected to create a second client.
    #[serde(skip)]
    pub may_retry: bool,
}

impl Record {
    /// Every existing client that this request created, or may have created.
    pub(super) fn client_ids(&self) -> impl Iterator<Item = &String> {
        self.received_id.iter().chain(&self.lost_ids).chain(&self.uncertain_ids)
    }

    /// The clients that are known to come from this request, and whose secret nobody has confirmed.
    pub fn ids_without_secret(&self) -> impl Iterator<Item = &String> {
        self.received_id.iter().filter(|_| !self.is_saved).chain(&self.lost_ids)
    }

    /// Whether the list has shown clients that arrived without a secret.
    pub fn has_found_clients(&self) -> bool {
        !self.lost_ids.is_empty() || !self.uncertain_ids.is_empty()
    }

    /// Whether a client from this request may exist while its secret is not confirmed as saved.
    pub(super) fn is_unconfirmed(&self) -> bool {
        let may_exist = matches!(self.outcome, Outcome::Pending | Outcome::Unknown);
        !self.is_saved && (may_exist || self.client_ids().next().is_some())
    }

    /// Whether a secret arrived, and is not confirmed as saved.
    pub fn has_unsaved_secret(&self) -> bool {
        self.received_id.is_some() && !self.is_saved
    }

    /// Whether the secret is on screen in this page, and not yet saved.
    pub(super) fn is_on_screen(&self) -> bool {
        self.sender == Sender::ThisPage && self.origin != Origin::Check && self.has_unsaved_secret()
    }

    pub(super) fn is_pending_here(&self) -> bool {
        self.sender == Sender::ThisPage && self.outcome == Outcome::Pending
    }
}
