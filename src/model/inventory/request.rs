//! One request to create a client: what was sent, and what came back. It never holds a secret.
//! Renaming a field or a variant needs a new version of the stored format.

use std::fmt;

use serde::{Deserialize, Serialize};

use super::Facts;
use crate::model::client::{Client, Method};

/// `Date` and `createdAt` are both in whole seconds.
const ROUNDING_SECONDS: i64 = 2;
/// How far the clock of a gateway, which may write `Date`, can be from Turbonomic's.
pub const SKEW_SECONDS: i64 = 300;
/// How long a server may keep working on a request after the browser has lost track of it.
pub const LATE_MS: i64 = 300_000;

/// Unique among all tabs.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub struct RequestId {
    pub page: u64,
    pub number: usize,
}

impl RequestId {
    pub fn parse(text: &str) -> Option<Self> {
        let (page, number) = text.split_once('-')?;
        Some(Self { page: page.parse().ok()?, number: number.parse().ok()? })
    }
}

impl fmt::Display for RequestId {
    fn fmt(&self, formatter: &mut fmt::Formatter) -> fmt::Result {
        write!(formatter, "{}-{}", self.page, self.number)
    }
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
pub enum Origin {
    Form,
    #[default]
    Run,
    /// The instance check. Its test client is meant to be deleted, and its secret is never shown.
    Check,
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
pub enum Reply {
    /// If another page sent the request, that page may have been closed.
    #[default]
    Pending,
    /// The request may or may not have taken effect.
    Unclear,
    Refused,
    Created,
}

/// Times are by the server's clock.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
#[serde(default, rename_all = "camelCase")]
pub struct Request {
    pub name: String,
    pub origin: Origin,
    /// What the inventory will know about the new client.
    pub facts: Facts,
    /// None only for a request that an earlier version recorded.
    pub search: Option<Search>,
    pub reply: Reply,
    /// While the request is pending, this is when it was sent.
    pub ended_at_ms: i64,
    /// The ID that arrived with the secret.
    pub received_id: Option<String>,
    /// The clients that an earlier version had traced to this request, for certain or possibly.
    #[serde(skip_serializing_if = "Vec::is_empty")]
    pub lost_ids: Vec<String>,
    #[serde(skip_serializing_if = "Vec::is_empty")]
    pub uncertain_ids: Vec<String>,
}

/// How to recognise the request's client in a list, apart from its name.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(rename_all = "camelCase")]
pub struct Search {
    pub role: String,
    /// For each of `Method::ALL`.
    pub methods: [bool; 2],
    pub ttl_seconds: u64,
    pub sent_at_ms: i64,
    /// The clients that had the name before the request was sent.
    pub other_ids: Vec<String>,
}

/// From the most likely to the least.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Creator {
    ThisRequest,
    Uncertain,
    SomeoneElse,
}

impl Request {
    pub fn is_answered(&self) -> bool {
        matches!(self.reply, Reply::Refused | Reply::Created)
    }

    /// Decides who created `client`, whose name resembles the one that was asked for. Even after a
    /// success or a refusal, the browser may have sent the request twice.
    pub fn creator_of(&self, client: &Client, knows_server_time: bool) -> Creator {
        if self.lost_ids.contains(&client.id) {
            return Creator::ThisRequest;
        }
        // Version 1 recorded only the old client of a request, and no name.
        if self.uncertain_ids.contains(&client.id) || self.name.is_empty() {
            return Creator::Uncertain;
        }
        let Some(search) = self.search.as_ref().filter(|search| search.admits(client)) else {
            return Creator::SomeoneElse;
        };
        let Some(created_at) = client.created_at.filter(|_| knows_server_time) else {
            return Creator::Uncertain;
        };
        let (start, end, late) =
            (search.sent_at_ms / 1000, self.ended_at_ms / 1000, LATE_MS / 1000);
        if !(start - SKEW_SECONDS..=end + late + SKEW_SECONDS).contains(&created_at) {
            return Creator::SomeoneElse;
        }
        let slack = if self.is_answered() { ROUNDING_SECONDS } else { late };
        let is_in_time = (start - ROUNDING_SECONDS..=end + slack).contains(&created_at);
        if is_in_time && client.name == self.name && search.has_same_settings(client) {
            Creator::ThisRequest
        } else {
            Creator::Uncertain
        }
    }
}

impl Search {
    fn admits(&self, client: &Client) -> bool {
        !self.other_ids.contains(&client.id) && client.role().is_none_or(|role| role == self.role)
    }

    /// A lifetime or methods that the list leaves out count as the same.
    fn has_same_settings(&self, client: &Client) -> bool {
        let methods = Method::ALL.map(|method| client.allows(method));
        client.role().is_some()
            && client.ttl_seconds.is_none_or(|seconds| seconds == self.ttl_seconds)
            && (client.methods.is_empty() || methods == self.methods)
    }
}
