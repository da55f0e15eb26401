//! What has become of each request to create a client.
//!
//! The inventory stores what was sent, what came back and what the user confirmed, and `record`
//! derives the rest from the newest list. The ledger itself keeps only what ends with this page.

#[cfg(test)]
mod lifetime_tests;
mod migration;
mod notices;
mod record;
mod replacements;
#[cfg(test)]
mod run_tests;
#[cfg(test)]
mod stored_tests;
#[cfg(test)]
mod tests;

use std::collections::{HashMap, HashSet};
use std::sync::Arc;

pub use migration::TAB_KEYS;
pub use record::{Outcome, Record, Records};
pub use replacements::{ReplacementRequest, UnsavedSecret};

use super::Timestamp;
use super::client::Method;
use super::client::draft::NewClient;
use super::client::response::Response;
use super::fleet::claims::Unsaved;
use super::fleet::name::Name;
use super::fleet::{Fleet, Snapshot};
use super::inventory::{Facts, Inventory, Origin, Reply, Request, RequestId, Search};

/// A request that found no client is kept this long, because the list could be wrong.
const KEPT_MS: i64 = 30 * 86_400_000;

pub struct CreateRequest<'a> {
    pub client: &'a NewClient,
    pub facts: Facts,
    pub origin: Origin,
    /// The previous attempt, if this is a retry.
    pub retries: Option<RequestId>,
}

/// A request that this page sent. Only this page can receive the response and show the secret.
#[derive(Clone, Debug)]
struct Own {
    /// The screens still need it after the inventory has let it go.
    request: Request,
    /// Whether its notice may be shown. That waits for the next list.
    is_announced: bool,
    dismissed_ids: Option<Vec<String>>,
    /// A list that the user asked for has shown no client from it.
    is_rechecked: bool,
}

#[derive(Clone, Debug, Default)]
pub struct Ledger {
    page: u64,
    next_number: usize,
    own: HashMap<RequestId, Own>,
    /// The clients that lists have shown for each request. Only these can be known to have gone.
    listed_ids: HashMap<RequestId, Vec<String>>,
    /// The clients whose secret this page has received.
    created_ids: HashSet<String>,
    /// The clients that this page has deleted for the current user.
    deleted_ids: HashSet<String>,
    newest_list: Option<Snapshot>,
}

impl Ledger {
    /// `page` must differ for each page load.
    pub fn new(page: u64) -> Self {
        Self { page, ..Self::default() }
    }

    pub fn records<'a>(&'a self, inventory: &'a Inventory) -> Records<'a> {
        Records { ledger: self, inventory }
    }

    fn next_id(&mut self) -> RequestId {
        self.next_number += 1;
        RequestId { page: self.page, number: self.next_number }
    }

    /// `before` is the list from before the request, so none of its clients can be the new one.
    pub fn create_sent(
        &mut self,
        inventory: &mut Inventory,
        asked: CreateRequest,
        before: &Fleet,
        server_now_ms: i64,
    ) -> RequestId {
        let CreateRequest { client, facts, origin, retries } = asked;
        retries.inspect(|previous| self.dismiss(inventory, *previous));
        // The old client's facts may be only in its request, and its replacement will need them.
        if let Some(old) = before.get(&facts.replaces).filter(|old| old.unsaved.is_some()) {
            inventory.edit_client(&old.client.id, &old.facts, |_| {});
        }
        let search = Search {
            role: client.role.clone(),
            methods: Method::ALL.map(|method| client.methods.contains(&method)),
            ttl_seconds: client.ttl_seconds,
            sent_at_ms: server_now_ms,
            other_ids: before
                .named(&Name::new(&client.name))
                .map(|entry| entry.client.id.clone())
                .collect(),
        };
        let (name, search) = (client.name.clone(), Some(search));
        let request = Request {
            name,
            origin,
            facts,
            search,
            ended_at_ms: server_now_ms,
            ..Request::default()
        };
        let id = self.next_id();
        inventory.set_request(id, &request);
        let own = Own { request, is_announced: false, dismissed_ids: None, is_rechecked: false };
        self.own.insert(id, own);
        id
    }

    /// `client_id` is the ID that arrived with the secret, if the response had one.
    pub fn create_ended(
        &mut self,
        inventory: &mut Inventory,
        id: RequestId,
        response: Response,
        client_id: Option<&str>,
        server_now_ms: i64,
    ) {
        let Some(own) = self.own.get_mut(&id).filter(|_| response != Response::NotSent) else {
            return self.forget(inventory, id);
        };
        own.request.ended_at_ms = server_now_ms;
        own.request.received_id = client_id.map(str::to_owned);
        own.request.reply = match client_id {
            Some(_) => Reply::Created,
            None if response.is_refusal() => Reply::Refused,
            None => Reply::Unclear,
        };
        self.created_ids.extend(own.request.received_id.clone());
        inventory.set_request(id, &own.request);
    }

    /// For a request that is known to have created nothing, and that needs no notice.
    pub fn forget(&mut self, inventory: &mut Inventory, id: RequestId) {
        self.own.remove(&id);
        inventory.forget_request(id);
    }

    /// The user has confirmed that they have the secret. `deliver` notes where they have put it.
    pub fn secret_saved(
        &mut self,
        inventory: &mut Inventory,
        secret: &UnsavedSecret,
        now: Timestamp,
        deliver: impl FnOnce(&mut Facts),
    ) {
        let request = self.records(inventory).request(secret.request).cloned().unwrap_or_default();
        inventory.edit_client(&secret.client_id, &request.facts, |facts| {
            deliver(facts);
            facts.saved_at = Some(now);
        });
        if request.received_id.as_ref() != Some(&secret.client_id) {
            self.set_dismissed(inventory, secret.request, Vec::new());
        }
        self.forget_if_settled(inventory, secret.request);
    }

    /// Allows a retry if the request has no client. Call this after reading a whole list for "Check
    /// again", or after a 503.
    pub fn allow_retry(&mut self, inventory: &Inventory, id: RequestId) {
        let is_not_listed =
            self.records(inventory).get(id).is_some_and(|record| record.is_not_listed());
        if let Some(own) = self.own.get_mut(&id) {
            own.is_rechecked |= is_not_listed;
        }
    }

    pub fn list_read(&mut self, inventory: &mut Inventory, list: &Snapshot) {
        if self
            .newest_list
            .as_ref()
            .is_some_and(|newest| newest.requested_at_ms > list.requested_at_ms)
        {
            return;
        }
        self.newest_list = Some(list.clone());
        let ids: Vec<_> = inventory.requests().map(|(id, _)| id).collect();
        for id in ids {
            let certain = list
                .fleet
                .claimed_by(id)
                .iter()
                .filter(|(_, unsaved)| *unsaved != Unsaved::Uncertain);
            for (client_id, _) in certain {
                let listed = self.listed_ids.entry(id).or_default();
                if !listed.contains(client_id) {
                    listed.push(client_id.clone());
                }
            }
            self.forget_if_settled(inventory, id);
        }
    }

    /// `derive` gives the same clients' fleet for the inventory as it is now.
    pub fn inventory_changed(&mut self, derive: impl FnOnce(&Arc<Fleet>) -> Arc<Fleet>) {
        if let Some(list) = &mut self.newest_list {
            list.fleet = derive(&list.fleet);
        }
    }

    fn forget_if_settled(&mut self, inventory: &mut Inventory, id: RequestId) {
        let records = self.records(inventory);
        let (Some(list), Some(request), Some(record)) =
            (&self.newest_list, inventory.request(id), records.get(id))
        else {
            return;
        };
        if !record.is_searched
            || record.unsaved_ids().next().is_some()
            || record.has_found_clients()
        {
            return;
        }
        let is_accounted_for = match &request.received_id {
            Some(client_id) => {
                inventory.is_saved(client_id) || self.deleted_ids.contains(client_id)
            }
            // Without the server's time, every later client of this name would be in doubt.
            None => request.is_answered() || list.server_lead_ms.is_none(),
        };
        if is_accounted_for || list.requested_at_server_ms() > request.ended_at_ms + KEPT_MS {
            inventory.forget_request(id);
        }
    }

    /// Call this before `list_read`, with the clients that the list shows to be gone. Their facts go
    /// too, unless they are kept for a new client.
    pub fn clients_deleted(
        &mut self,
        inventory: &mut Inventory,
        mut ids: Vec<String>,
        keeps_facts: bool,
    ) {
        ids.retain(|id| self.deleted_ids.insert(id.clone()));
        if ids.is_empty() {
            return;
        }
        for (id, record) in self.records(inventory).all() {
            let deleted = |client_id: &&String| self.deleted_ids.contains(*client_id);
            let listed = self.listed_ids.get(&id).into_iter().flatten();
            if record.received_id.is_none() && listed.filter(deleted).count() > 0 {
                self.set_dismissed(inventory, id, Vec::new());
            }
        }
        if !keeps_facts {
            inventory.forget_clients(&ids);
        }
    }

    /// Clears the previous user's deletions and failures, but keeps the warnings about secrets.
    pub fn user_changed(&mut self, inventory: &mut Inventory) {
        self.dismiss_where(inventory, |record, _| {
            matches!(record.outcome, Outcome::Refused | Outcome::NotListed)
        });
        self.deleted_ids.clear();
    }

    pub fn deleted_here(&self) -> &HashSet<String> {
        &self.deleted_ids
    }
}
