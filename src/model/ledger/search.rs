//! Recognising, in the list, a client that a request created without delivering its secret.

use std::sync::Arc;

use serde::{Deserialize, Serialize};

use crate::model::client::draft::NewClient;
use crate::model::client::{Client, Method};
use crate::model::fleet::name::Name;
use crate::model::fleet::{Fleet, Snapshot};

/// `Date` and `createdAt` are both in whole seconds.
pub(super) const ROUNDING_SECONDS: i64 = 2;
/// How far the clock of a gateway, which may write `Date`, can be from Turbonomic's.
pub const SKEW_SECONDS: i64 = 300;
/// How long a server may keep working on a request after the browser has lost track of it.
pub(super) const LATE_SECONDS: i64 = 300;

/// What a request asked for, apart from the name.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(rename_all = "camelCase")]
pub struct Search {
    role: String,
    /// For each of `Method::ALL`.
    methods: [bool; 2],
    ttl_seconds: u64,
    sent_at_ms: i64,
    /// The clients that had the name before the request was sent.
    other_ids: Vec<String>,
    /// False once the server has accepted or refused the request.
    pub may_take_effect_late: bool,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Creator {
    ThisRequest,
    Uncertain,
    SomeoneElse,
}

pub fn named<'a>(name: &str, fleet: &'a Fleet) -> impl Iterator<Item = &'a Arc<Client>> + use<'a> {
    fleet.named(&Name::new(name)).map(|entry| &entry.client)
}

impl Search {
    pub fn new(asked: &NewClient, before: &Fleet, sent_at_ms: i64) -> Self {
        Self {
            role: asked.role.clone(),
            methods: Method::ALL.map(|method| asked.methods.contains(&method)),
            ttl_seconds: asked.ttl_seconds,
            sent_at_ms,
            other_ids: named(&asked.name, before).map(|client| client.id.clone()).collect(),
            may_take_effect_late: true,
        }
    }

    /// Decides who created `client`, whose name resembles the `name` that was asked for.
    pub fn creator_of(
        &self,
        client: &Client,
        name: &str,
        ended_at_ms: i64,
        list: &Snapshot,
    ) -> Creator {
        if self.other_ids.contains(&client.id)
            || client.role().is_some_and(|role| role != self.role)
        {
            return Creator::SomeoneElse;
        }
        let (Some(created_at), Some(lead_ms)) = (client.created_at, list.server_lead_ms) else {
            return Creator::Uncertain;
        };
        let start = (self.sent_at_ms + lead_ms) / 1000;
        let end = (ended_at_ms + lead_ms) / 1000;
        if !(start - SKEW_SECONDS..=end + LATE_SECONDS + SKEW_SECONDS).contains(&created_at) {
            return Creator::SomeoneElse;
        }
        let slack = if self.may_take_effect_late { LATE_SECONDS } else { ROUNDING_SECONDS };
        let is_in_time = (start - ROUNDING_SECONDS..=end + slack).contains(&created_at);
        if is_in_time && client.name == name && self.has_same_settings(client) {
            Creator::ThisRequest
        } else {
            Creator::Uncertain
        }
    }

    /// A lifetime or methods that the list leaves out count as the same.
    fn has_same_settings(&self, client: &Client) -> bool {
        let methods = Method::ALL.map(|method| client.allows(method));
        client.role().is_some()
            && client.ttl_seconds.is_none_or(|seconds| seconds == self.ttl_seconds)
            && (client.methods.is_empty() || methods == self.methods)
    }
}
