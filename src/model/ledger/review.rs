//! What the newest list shows about the requests that ended before it was read.

use std::collections::HashSet;

use super::Ledger;
use super::record::{Outcome, Record};
use super::search::{Creator, LATE_SECONDS, named};
use crate::model::fleet::Snapshot;
use crate::model::fleet::name::Name;
use crate::model::order::OrderBy;

impl Ledger {
    pub fn list_read(&mut self, list: &Snapshot) {
        if self
            .newest_list
            .as_ref()
            .is_none_or(|newest| newest.requested_at_ms <= list.requested_at_ms)
        {
            self.newest_list = Some(list.clone());
            self.records.values_mut().for_each(|record| record.is_restored = false);
            self.changed.extend(self.records.keys());
            self.review();
        }
    }

    pub(super) fn review(&mut self) {
        let Some(list) = &self.newest_list else { return };
        // A client of the same name could come from a request whose response is still on its way.
        let awaited = self.records.values().filter(|record| record.is_pending_here());
        let awaited: Vec<_> = awaited.map(|record| Name::new(&record.name)).collect();
        let mut attributed_ids: HashSet<_> =
            self.records.values().filter_map(|record| record.received_id.clone()).collect();
        for record in self.records.values_mut() {
            // A client whose secret one request received cannot be another request's lost client.
            record.lost_ids.retain(|id| !attributed_ids.contains(id));
            record.uncertain_ids.retain(|id| !attributed_ids.contains(id));
        }
        attributed_ids.extend(self.records.values().flat_map(|record| record.lost_ids.clone()));

        let is_older_than_list = |record: &&mut Record| {
            !record.is_pending_here()
                && record.found_at_ms.unwrap_or(record.ended_at_ms) <= list.requested_at_ms
        };
        let mut ended: Vec<_> =
            self.records.values_mut().rev().filter(is_older_than_list).collect();
        // If two requests could have created a client, prefer the one without a clear response.
        // Then prefer this page's request, whose notice the user is waiting for.
        ended.order_by(|record| {
            (matches!(record.outcome, Outcome::Created | Outcome::Refused), !record.is_own)
        });
        let mut searching = Vec::new();
        for record in ended {
            record.forget_deleted_clients(list, &self.deleted_ids);
            record.adopt_replacement(list);
            if record.search.is_none() || awaited.contains(&Name::new(&record.name)) {
                continue;
            }
            let lost_ids = record.find(Creator::ThisRequest, list, &attributed_ids);
            attributed_ids.extend(lost_ids.iter().cloned());
            searching.push((record, lost_ids));
        }
        for (record, lost_ids) in searching {
            let uncertain_ids = record.find(Creator::Uncertain, list, &attributed_ids);
            record.conclude(lost_ids, uncertain_ids, list);
        }
    }
}

impl Record {
    fn is_too_late(&self, list: &Snapshot) -> bool {
        list.requested_at_ms - self.ended_at_ms > LATE_SECONDS * 1000
    }

    fn forget_deleted_clients(&mut self, list: &Snapshot, deleted_ids: &HashSet<String>) {
        let had_lost_clients = !self.lost_ids.is_empty();
        self.lost_ids.retain(|id| !list.lacks(id));
        self.uncertain_ids.retain(|id| !list.lacks(id));
        if had_lost_clients && self.lost_ids.is_empty() {
            self.search = None;
            self.may_retry = self.outcome == Outcome::SecretLost;
        }
        let Some(id) = &self.received_id else { return };
        // A list can lag behind a new client, so one that never showed it is no proof that it is gone.
        let was_due =
            self.found_at_ms.is_some() || deleted_ids.contains(id) || self.is_too_late(list);
        if list.fleet.get(id).is_some() {
            self.found_at_ms.get_or_insert(list.received_at_ms);
        } else if list.is_whole && was_due {
            self.received_id = None;
        }
    }

    /// Version 1 of the storage kept only the old client's ID, so this looks up its replacement.
    fn adopt_replacement(&mut self, list: &Snapshot) {
        if self.name.is_empty()
            && let Some(old) = self.replaces.as_ref().and_then(|id| list.fleet.get(id))
            && let Some(replacement) = old.replacements.first().map(|new| &new.client)
        {
            self.name.clone_from(&replacement.name);
            self.uncertain_ids.push(replacement.id.clone());
        }
    }

    fn find(
        &self,
        creator: Creator,
        list: &Snapshot,
        attributed_ids: &HashSet<String>,
    ) -> Vec<String> {
        let Some(search) = &self.search else { return Vec::new() };
        named(&self.name, &list.fleet)
            .filter(|client| !attributed_ids.contains(&client.id))
            .filter(|client| {
                search.creator_of(client, &self.name, self.ended_at_ms, list) == creator
            })
            .map(|client| client.id.clone())
            .collect()
    }

    fn conclude(&mut self, lost_ids: Vec<String>, mut uncertain_ids: Vec<String>, list: &Snapshot) {
        uncertain_ids.retain(|id| !self.uncertain_ids.contains(id));
        if !lost_ids.is_empty() || !uncertain_ids.is_empty() {
            self.found_at_ms = Some(list.received_at_ms);
            self.may_retry = false;
        }
        self.uncertain_ids.retain(|id| !lost_ids.contains(id));
        self.lost_ids.extend(lost_ids);
        self.uncertain_ids.extend(uncertain_ids);

        let had_response = self.search.as_ref().is_some_and(|search| !search.may_take_effect_late);
        let is_over = list.is_whole && (had_response || self.is_too_late(list));
        self.outcome = match self.outcome {
            Outcome::Created => Outcome::Created,
            _ if !self.lost_ids.is_empty() => Outcome::SecretLost,
            _ if !self.uncertain_ids.is_empty() => Outcome::Unknown,
            _ if had_response => Outcome::Refused,
            // The page that sent the request may still be waiting for a slow server.
            Outcome::Pending if !is_over => Outcome::Pending,
            _ if list.is_whole => Outcome::NotListed,
            unchanged => unchanged,
        };
        if is_over && self.outcome != Outcome::Unknown {
            self.search = None;
        }
    }
}
