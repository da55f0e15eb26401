//! What a list shows about the requests that ended before it was read.

use std::collections::HashSet;

use super::Ledger;
use super::record::{Origin, Outcome, Record, Sender};
use super::search::{Creator, LATE_SECONDS, named};
use crate::model::fleet::Snapshot;

impl Ledger {
    pub fn list_read(&mut self, list: &Snapshot) {
        if self.last_list.as_ref().is_none_or(|last| last.requested_at_ms <= list.requested_at_ms) {
            self.last_list = Some(list.clone());
        }
        for (client_id, delete) in &mut self.deletes {
            delete.list_read(client_id, list);
        }
        // A client of the same name could come from a request whose response is still on its way.
        // Another tab may have been closed, so its request is not awaited indefinitely.
        let awaited = self.records.iter().filter(|record| {
            record.is_pending_here()
                || (record.outcome == Outcome::Pending
                    && record.ended_at_ms > list.requested_at_ms - LATE_SECONDS * 1000)
        });
        let awaited: Vec<_> = awaited.map(|record| list.fleet.name(&record.name)).collect();
        let mut attributed_ids: HashSet<String> = HashSet::new();
        for record in &self.records {
            attributed_ids.extend(record.received_id.clone());
            if record.sender != Sender::OtherTab {
                attributed_ids.extend(record.lost_ids.iter().cloned());
            }
        }

        let is_older_than_list = |record: &&mut Record| {
            let known_since = record.found_at_ms.unwrap_or(record.ended_at_ms);
            record.outcome != Outcome::Pending && known_since <= list.requested_at_ms
        };
        let mut ended: Vec<_> = self.records.iter_mut().rev().filter(is_older_than_list).collect();
        // If two requests could have created a client, prefer the one without a clear response.
        // Then prefer this tab's request, because only this tab's records produce notices.
        ended.sort_by_key(|record| {
            (
                matches!(record.outcome, Outcome::Created | Outcome::Refused),
                record.sender == Sender::OtherTab,
            )
        });
        let mut searching = Vec::new();
        for record in ended {
            record.forget_deleted_clients(list);
            record.adopt_replacement(list);
            if record.search.is_none() || awaited.contains(&list.fleet.name(&record.name)) {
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
    fn forget_deleted_clients(&mut self, list: &Snapshot) {
        let had_lost_clients = !self.lost_ids.is_empty();
        self.lost_ids.retain(|id| !list.lacks(id));
        self.uncertain_ids.retain(|id| !list.lacks(id));
        if had_lost_clients && self.lost_ids.is_empty() {
            self.search = None;
            self.may_retry = self.outcome == Outcome::SecretLost;
        }
        // A secret that is on screen stays protected, even if the list is slow to show its client.
        let is_shown_here = self.sender == Sender::ThisPage && self.origin != Origin::Check;
        let is_saved_with_duplicate = self.is_saved && self.has_found_clients();
        if self
            .received_id
            .take_if(|id| (!is_shown_here || is_saved_with_duplicate) && list.lacks(id))
            .is_some()
        {
            // The saved secret belonged to the deleted client, and not to any duplicate that remains.
            self.is_saved = false;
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
            .filter(|client| {
                !attributed_ids.contains(&client.id) && !self.lost_ids.contains(&client.id)
            })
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
            self.is_dismissed = false;
            self.is_saved &= self.outcome == Outcome::Created;
            self.may_retry = false;
        }
        self.uncertain_ids.retain(|id| !lost_ids.contains(id));
        self.lost_ids.extend(lost_ids);
        self.uncertain_ids.extend(uncertain_ids);

        let was_answered = self.search.as_ref().is_some_and(|search| !search.may_take_effect_late);
        self.outcome = match self.outcome {
            Outcome::Created => Outcome::Created,
            _ if !self.lost_ids.is_empty() => Outcome::SecretLost,
            _ if !self.uncertain_ids.is_empty() => Outcome::Unknown,
            _ if was_answered => Outcome::Refused,
            _ if list.is_whole => Outcome::NotListed,
            unchanged => unchanged,
        };
        let is_too_late = list.requested_at_ms - self.ended_at_ms > LATE_SECONDS * 1000;
        if list.is_whole && (was_answered || is_too_late) && self.outcome != Outcome::Unknown {
            self.search = None;
        }
    }
}
