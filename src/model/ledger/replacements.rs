//! Which requests concern the replacement of a client that is about to be deleted.

use std::collections::{HashMap, HashSet};

use super::record::{Record, Records};
use crate::model::fleet::Entry;
use crate::model::fleet::to_delete::ToDelete;
use crate::model::inventory::RequestId;
use crate::model::text::short_name;

#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub struct UnsavedSecret {
    pub request: RequestId,
    pub client_id: String,
}

/// A request to create a replacement, whose client or secret is still in question.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub struct ReplacementRequest {
    /// None if no client from the request is known to need a confirmation.
    pub unsaved: Option<UnsavedSecret>,
    pub name: String,
    /// This page is still waiting for the secret, so the user cannot have saved it.
    pub is_awaited: bool,
}

impl ReplacementRequest {
    pub fn is_unconfirmed(&self) -> bool {
        self.unsaved.is_some() || self.is_awaited
    }
}

impl Records<'_> {
    /// By the ID of the old client. Also finds replacements that the list does not have yet.
    pub fn requests_to_replace(
        self,
        to_delete: &[ToDelete],
    ) -> HashMap<String, Vec<ReplacementRequest>> {
        let ids_to_delete: HashSet<_> = to_delete.iter().map(|old| &old.client.id).collect();
        let (mut by_old_id, mut by_new_id) = (HashMap::<_, Vec<_>>::new(), HashMap::new());
        for (id, record) in self.all() {
            let client_ids: Vec<_> = record.unsaved_ids().chain(&record.uncertain_ids).collect();
            let mut requests = Vec::new();
            for client_id in
                client_ids.iter().filter(|id| !ids_to_delete.contains(*id) && self.needs_secret(id))
            {
                let unsaved = UnsavedSecret { request: id, client_id: (*client_id).clone() };
                let request = self.describe(&record, Some(unsaved));
                by_new_id.insert((*client_id).clone(), request.clone());
                requests.push(request);
            }
            // A request that seemed to fail may have created a replacement since.
            if client_ids.is_empty() && !record.name.is_empty() {
                requests.push(self.describe(&record, None));
            }
            let old_id = self.request(id).map(|request| &request.facts.replaces);
            by_old_id.entry(old_id).or_default().extend(requests);
        }
        let requests_for = |old: &ToDelete| {
            let listed =
                self.entry(&old.client.id).into_iter().flat_map(|entry| &entry.replacements);
            let named = old
                .replacements
                .iter()
                .chain(listed)
                .filter_map(|new| by_new_id.get(&new.client.id));
            let recorded = by_old_id.get(&Some(&old.client.id)).into_iter().flatten();
            (old.client.id.clone(), recorded.chain(named).cloned().collect())
        };
        to_delete.iter().filter(|old| old.is_guarded).map(requests_for).collect()
    }

    /// Empty if no request has left this client's secret unsaved.
    pub fn unsaved_secret_of(self, client_id: &str) -> Vec<UnsavedSecret> {
        let own = self
            .all()
            .into_iter()
            .filter(|(_, record)| record.unsaved_ids().any(|id| id == client_id));
        own.map(|(request, _)| UnsavedSecret { request, client_id: client_id.into() }).collect()
    }

    fn entry(&self, client_id: &str) -> Option<&Entry> {
        Some(self.ledger.newest_list.as_ref()?.fleet.get(client_id)?)
    }

    /// Nobody needs the secret of a replacement whose own place has been taken, and a probe that has
    /// connected with a client has its secret.
    pub(super) fn needs_secret(self, client_id: &str) -> bool {
        self.entry(client_id).is_none_or(|Entry { standing, .. }| {
            standing.overtaken_by.is_none()
                && !standing.is_connected
                && !standing.replacements.iter().any(|new| self.inventory.is_saved(&new.id))
        })
    }

    fn describe(self, record: &Record, unsaved: Option<UnsavedSecret>) -> ReplacementRequest {
        let listed = unsaved.as_ref().and_then(|secret| self.entry(&secret.client_id));
        let name = short_name(listed.map_or(&record.name, |entry| entry.client.label()));
        ReplacementRequest { unsaved, name, is_awaited: record.is_pending_here() }
    }
}
