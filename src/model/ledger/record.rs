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
    /// No response has arrived. If another page sent the request, that page may have been closed.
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

#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
#[serde(default, rename_all = "camelCase")]
pub struct Record {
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
    /// By this computer's clock. While the request is pending, this is when it was sent.
    pub(super) ended_at_ms: i64,
    /// When a list last revealed a client of this request. Only a later list shows that it is gone.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub(super) found_at_ms: Option<i64>,
    /// Present for as long as a list could still show a client from this request.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub(super) search: Option<Box<Search>>,
    /// The `secret_ids` at the time when the user confirmed that the secret is saved.
    #[serde(skip)]
    pub(super) saved_ids: Option<Vec<String>>,
    /// The `reported_ids` at the time when the user dismissed the notice.
    #[serde(skip)]
    pub(super) dismissed_ids: Option<Vec<String>>,
    /// This page sent the request, so only this page can receive the response and show the secret.
    #[serde(skip)]
    pub(super) is_own: bool,
    /// Whether the notice of an own request may be shown. It waits for the next list.
    #[serde(skip)]
    pub(super) is_announced: bool,
    /// The record had gone from the storage, and has been written again since the last list.
    #[serde(skip)]
    pub(super) is_restored: bool,
    /// Sending the same request again is not expected to create a second client.
    #[serde(skip)]
    pub may_retry: bool,
}

impl Record {
    /// Every existing client that this request created, or may have created.
    pub(super) fn client_ids(&self) -> impl Iterator<Item = &String> {
        self.received_id.iter().chain(&self.lost_ids).chain(&self.uncertain_ids)
    }

    /// The clients that "I have saved the secret" is about. The secret of a duplicate never arrived.
    pub(super) fn secret_ids(&self) -> impl Iterator<Item = &String> {
        self.client_ids().take(if self.received_id.is_some() { 1 } else { usize::MAX })
    }

    /// The clients that a notice names. A secret that this page received is in its dialog instead.
    pub(super) fn reported_ids(&self) -> impl Iterator<Item = &String> {
        let is_reported = |id: &&String| {
            self.received_id.as_ref() != Some(id) || !(self.is_own || self.is_saved())
        };
        self.client_ids().filter(is_reported)
    }

    /// A confirmation holds only for the clients that the user saw.
    pub(super) fn is_saved(&self) -> bool {
        self.saved_ids.as_ref().is_some_and(|saved| self.secret_ids().all(|id| saved.contains(id)))
    }

    /// A notice returns if a later list shows another client from its request.
    pub(super) fn is_dismissed(&self) -> bool {
        self.dismissed_ids
            .as_ref()
            .is_some_and(|seen| self.reported_ids().all(|id| seen.contains(id)))
    }

    /// The clients that are known to come from this request, and whose secret nobody has confirmed.
    pub fn ids_without_secret(&self) -> impl Iterator<Item = &String> {
        let is_saved = self.is_saved();
        let known = self.received_id.iter().chain(&self.lost_ids);
        known.filter(move |id| !(is_saved && self.secret_ids().any(|saved| saved == *id)))
    }

    /// Whether the list has shown clients that arrived without a secret.
    pub fn has_found_clients(&self) -> bool {
        !self.lost_ids.is_empty() || !self.uncertain_ids.is_empty()
    }

    /// Whether a client from this request may exist while its secret is not confirmed as saved.
    pub fn is_unconfirmed(&self) -> bool {
        let may_exist = matches!(self.outcome, Outcome::Pending | Outcome::Unknown);
        !self.is_saved() && (may_exist || self.client_ids().next().is_some())
    }

    /// Whether no list has shown a client from this request, though one may still appear.
    pub fn is_not_listed(&self) -> bool {
        self.outcome == Outcome::NotListed || (self.outcome == Outcome::Pending && !self.is_own)
    }

    pub(super) fn is_pending_here(&self) -> bool {
        self.is_own && self.outcome == Outcome::Pending
    }
}
