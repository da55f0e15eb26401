//! Every request that this browser has sent to create a client, as a state machine.
//!
//! Events go in through the `&mut self` methods, and the `&self` methods answer questions. The
//! ledger does no I/O: `state::writes` connects it to the server and to the storage.

mod migration;
mod notices;
mod record;
mod replacements;
mod review;
#[cfg(test)]
mod run_tests;
mod search;
mod stored;
#[cfg(test)]
mod stored_tests;
#[cfg(test)]
mod tab_tests;
#[cfg(test)]
mod tests;

use std::collections::{BTreeMap, HashMap, HashSet};
use std::sync::Arc;

pub use migration::{TAB_KEYS, migrate};
pub use record::{Origin, Outcome, Record};
pub use replacements::ReplacementRequest;
pub use search::SKEW_SECONDS;
use search::Search;
pub use stored::{Entries, records_in};

use super::client::Client;
use super::client::draft::NewClient;
use super::client::response::Response;
use super::fleet::replacement::CreatedHere;
use super::fleet::{Fleet, Snapshot};

/// Unique among all tabs. Later requests sort after earlier ones.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub struct RecordId {
    /// The page that writes the record to storage.
    page: u64,
    number: usize,
}

pub struct CreateRequest<'a> {
    pub client: &'a NewClient,
    pub replaces: Option<&'a Arc<Client>>,
    pub origin: Origin,
    /// The previous attempt, if this is a retry.
    pub retries: Option<RecordId>,
}

#[derive(Clone, Debug, Default)]
pub struct Ledger {
    page: u64,
    next_number: usize,
    records: BTreeMap<RecordId, Record>,
    /// The clients that this page has deleted.
    deleted_ids: HashSet<String>,
    /// Each request of the current user, with the old client that it replaces, if any.
    of_current_user: HashMap<RecordId, Option<Arc<Client>>>,
    newest_list: Option<Snapshot>,
    /// What the storage held when it was last read, with this page's writes since then.
    stored: Entries,
    /// The records that may differ from what is stored.
    changed: Vec<RecordId>,
}

impl Ledger {
    /// `page` must be higher for each page load.
    pub fn new(page: u64) -> Self {
        Self { page, ..Self::default() }
    }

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
        let id = self.add(Record {
            name: request.client.name.clone(),
            origin: request.origin,
            outcome: Outcome::Pending,
            replaces: request.replaces.map(|old| old.id.clone()),
            ended_at_ms: now_ms,
            search: Some(Box::new(Search::new(request.client, before, now_ms))),
            is_own: true,
            ..Record::default()
        });
        self.of_current_user.insert(id, request.replaces.cloned());
        id
    }

    pub fn add(&mut self, record: Record) -> RecordId {
        let id = RecordId { page: self.page, number: self.next_number };
        self.next_number += 1;
        self.records.insert(id, record);
        self.changed.push(id);
        id
    }

    /// `client_id` is the ID that arrived with the secret, if the response had one.
    pub fn create_ended(
        &mut self,
        id: RecordId,
        response: Response,
        client_id: Option<&str>,
        now_ms: i64,
    ) {
        self.change(id, |record| {
            record.ended_at_ms = now_ms;
            record.received_id = client_id.map(str::to_owned);
            record.outcome = match client_id {
                Some(_) => Outcome::Created,
                None if response.is_refusal() => Outcome::Refused,
                None => Outcome::Unknown,
            };
            record.may_retry = record.outcome == Outcome::Refused;
            // Even after a success or a refusal, the browser may have sent the request twice.
            if let Some(search) = &mut record.search {
                search.may_take_effect_late = record.outcome == Outcome::Unknown;
            }
        });
        if response == Response::NotSent {
            self.forget(id);
        }
    }

    /// For a request that is known to have created nothing, and that needs no notice.
    pub fn forget(&mut self, id: RecordId) {
        self.records.remove(&id);
        self.changed.push(id);
    }

    /// The user has confirmed that they have the secret.
    pub fn secret_saved(&mut self, id: RecordId) {
        self.change(id, |record| record.saved_ids = Some(record.secret_ids().cloned().collect()));
    }

    /// Allows a retry if the request has no client. Call this after reading a whole list for "Check
    /// again", or after a 503.
    pub fn allow_retry(&mut self, id: RecordId) {
        self.change(id, |record| record.may_retry |= record.is_not_listed());
    }

    pub fn client_deleted(&mut self, client_id: &str) {
        self.deleted_ids.insert(client_id.into());
    }

    /// Clears the previous user's deletions and failures, but keeps the warnings about secrets.
    pub fn user_changed(&mut self) {
        self.of_current_user.clear();
        self.deleted_ids.clear();
        self.dismiss_where(|record| {
            record.is_own && matches!(record.outcome, Outcome::Refused | Outcome::NotListed)
        });
    }

    fn change(&mut self, id: RecordId, change: impl FnOnce(&mut Record)) {
        if let Some(record) = self.records.get_mut(&id) {
            change(record);
            self.changed.push(id);
        }
    }

    pub fn record(&self, id: RecordId) -> Option<&Record> {
        self.records.get(&id)
    }

    pub fn deleted_here(&self) -> &HashSet<String> {
        &self.deleted_ids
    }

    pub fn created_here(&self) -> CreatedHere {
        let entry = |(id, old): (&RecordId, &Option<Arc<Client>>)| {
            Some((self.record(*id)?.received_id.clone()?, old.clone()))
        };
        self.of_current_user.iter().filter_map(entry).collect()
    }
}
