//! Every request that this browser has sent to create or delete a client, as a state machine.
//!
//! Events go in through the `&mut self` methods, and the `&self` methods answer questions. The
//! ledger does no I/O: `state::writes` connects it to the server, the storage and the other tabs.

mod delete;
mod guard;
mod notices;
mod record;
mod review;
#[cfg(test)]
mod run_tests;
mod search;
mod stored;
#[cfg(test)]
mod tab_tests;
mod tabs;
#[cfg(test)]
mod tests;

use std::collections::HashMap;
use std::sync::Arc;

pub use delete::Deleted;
pub use guard::{
    MissingReplacement, UnconfirmedReplacement, check_replacements, narrowed, replacements_kept,
};
pub use record::{Origin, Outcome, Record};
pub use search::SKEW_SECONDS;
pub use stored::{KEY, LEGACY_KEYS};
pub use tabs::Report;

use self::delete::DeleteRecord;
use self::record::Sender;
use self::search::Search;
use crate::model::client::Client;
use crate::model::client::draft::NewClient;
use crate::model::client::response::Response;
use crate::model::fleet::replacement::CreatedHere;
use crate::model::fleet::{Fleet, Snapshot};

/// A record's position in the ledger. Records are never removed while the page is open.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct RecordId(usize);

pub struct CreateRequest<'a> {
    pub client: &'a NewClient,
    pub replaces: Option<&'a Arc<Client>>,
    pub origin: Origin,
    /// The previous attempt, if this is a retry.
    pub retries: Option<RecordId>,
}

#[derive(Clone, Debug, Default)]
pub struct Ledger {
    /// Differs for each page load, and starts the key of each record.
    page: String,
    records: Vec<Record>,
    /// By the client's ID.
    deletes: HashMap<String, DeleteRecord>,
    /// Each request of the current user, with the old client that it replaces, if any.
    of_current_user: HashMap<RecordId, Option<Arc<Client>>>,
    /// The records that the other tabs have not been told about yet.
    changed: Vec<RecordId>,
    last_list: Option<Snapshot>,
}

impl Ledger {
    /// `before` is the list from before the request, so none of its clients can be the new one.
    pub fn create_sent(
        &mut self,
        request: &CreateRequest,
        before: &Fleet,
        now_ms: i64,
    ) -> RecordId {
        if let Some(previous) = request.retries {
            self.dismiss(previous);
        }
        let id = RecordId(self.records.len());
        self.records.push(Record {
            key: format!("{}-{}", self.page, id.0),
            name: request.client.name.clone(),
            origin: request.origin,
            outcome: Outcome::Pending,
            replaces: request.replaces.map(|old| old.id.clone()),
            ended_at_ms: now_ms,
            search: Some(Box::new(Search::new(request.client, before, now_ms))),
            sender: Sender::ThisPage,
            ..Record::default()
        });
        self.of_current_user.insert(id, request.replaces.cloned());
        self.changed.push(id);
        id
    }

    /// `client_id` is the ID that arrived with the secret, if the response had one.
    pub fn create_answered(
        &mut self,
        id: RecordId,
        response: Response,
        client_id: Option<&str>,
        now_ms: i64,
    ) {
        let Some(record) = self.records.get_mut(id.0) else { return };
        record.ended_at_ms = now_ms;
        record.received_id = client_id.map(str::to_owned);
        record.outcome = if client_id.is_some() {
            Outcome::Created
        } else if response.is_refusal() {
            Outcome::Refused
        } else {
            Outcome::Unknown
        };
        record.may_retry = record.outcome == Outcome::Refused;
        // Even after a success or a refusal, the browser may have sent the request twice.
        if let Some(search) = &mut record.search {
            search.may_take_effect_late = record.outcome == Outcome::Unknown;
        }
        if response == Response::NotSent {
            record.search = None;
            record.is_dismissed = true;
        }
        self.exclude_client_from_searches(id);
        self.changed.push(id);
    }

    /// The user has confirmed that they have the secret.
    pub fn secret_saved(&mut self, id: RecordId) {
        if let Some(record) = self.records.get_mut(id.0) {
            record.is_saved = true;
            self.changed.push(id);
        }
    }

    /// Allows a retry if the list lacks the client. Call this after "Check again", or after the
    /// list that follows a 503.
    pub fn allow_retry(&mut self, id: RecordId) {
        if let Some(record) = self.records.get_mut(id.0) {
            record.may_retry |= record.outcome == Outcome::NotListed;
        }
    }

    pub fn delete_answered(&mut self, client_id: &str, response: Response, now_ms: i64) {
        self.deletes.entry(client_id.into()).or_default().answered(response, now_ms);
    }

    /// Clears the previous user's deletions and failures, but keeps the warnings about secrets.
    pub fn user_changed(&mut self) {
        self.of_current_user.clear();
        self.deletes.clear();
        for record in &mut self.records {
            let has_failed = matches!(record.outcome, Outcome::Refused | Outcome::NotListed);
            record.is_dismissed |= has_failed;
        }
    }

    pub fn record(&self, id: RecordId) -> Option<&Record> {
        self.records.get(id.0)
    }

    pub fn deleted(&self, client_id: &str) -> Deleted {
        self.deletes.get(client_id).map_or(Deleted::Unconfirmed, |delete| delete.outcome)
    }

    pub fn created_here(&self) -> CreatedHere {
        let entry = |(id, old): (&RecordId, &Option<Arc<Client>>)| {
            Some((self.record(*id)?.received_id.clone()?, old.clone()))
        };
        self.of_current_user.iter().filter_map(entry).collect()
    }

    pub fn unsaved_secret_count(&self) -> usize {
        self.records.iter().filter(|record| record.is_on_screen()).count()
    }

    pub fn would_closing_lose_a_secret(&self) -> bool {
        self.records.iter().any(|record| record.is_on_screen() || record.is_pending_here())
    }

    fn with_ids(&self) -> impl Iterator<Item = (RecordId, &Record)> {
        self.records.iter().enumerate().map(|(position, record)| (RecordId(position), record))
    }

    /// A client whose secret one request received cannot be another request's lost client.
    fn exclude_client_from_searches(&mut self, id: RecordId) {
        let Some(Record { name, received_id: Some(client_id), .. }) = self.record(id) else {
            return;
        };
        let (name, client_id) = (name.clone(), client_id.clone());
        for record in self.records.iter_mut().filter(|other| other.name.eq_ignore_ascii_case(&name))
        {
            if let Some(search) = &mut record.search
                && !search.other_ids.contains(&client_id)
            {
                search.other_ids.push(client_id.clone());
            }
            record.lost_ids.retain(|lost| *lost != client_id);
            record.uncertain_ids.retain(|uncertain| *uncertain != client_id);
        }
    }
}
