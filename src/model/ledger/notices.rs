//! Which requests the user is told about.

use super::record::{Outcome, Record, Records};
use super::{Ledger, Own};
use crate::model::inventory::{Inventory, Origin, Reply, RequestId};

impl Ledger {
    /// Allows notices for the ended requests of this origin.
    pub fn announce(&mut self, origin: Origin) {
        for Own { request, is_announced, .. } in self.own.values_mut() {
            *is_announced |= request.reply != Reply::Pending && request.origin == origin;
        }
    }

    pub fn dismiss(&mut self, inventory: &mut Inventory, id: RequestId) {
        if let Some(record) = self.records(inventory).get(id) {
            self.set_dismissed(inventory, id, record.reported_ids().cloned().collect());
        }
    }

    /// The notice returns if a later list shows a client that is not among `client_ids`.
    pub(super) fn set_dismissed(
        &mut self,
        inventory: &mut Inventory,
        id: RequestId,
        client_ids: Vec<String>,
    ) {
        inventory.dismiss(id, &client_ids);
        if let Some(own) = self.own.get_mut(&id) {
            own.dismissed_ids = Some(client_ids);
        }
    }

    /// Dismisses the form's notices with one of these outcomes, unless the list has shown a client
    /// from that request.
    pub fn dismiss_form_notices(&mut self, inventory: &mut Inventory, outcomes: &[Outcome]) {
        self.dismiss_where(inventory, |record, own| {
            let is_from_form = record.origin == Origin::Form && own.is_announced;
            is_from_form && !record.has_found_clients() && outcomes.contains(&record.outcome)
        });
    }

    /// Considers only this page's requests.
    pub(super) fn dismiss_where(
        &mut self,
        inventory: &mut Inventory,
        is_wanted: impl Fn(&Record, &Own) -> bool,
    ) {
        let records = self.records(inventory);
        let wanted =
            |(id, own): (&RequestId, &Own)| is_wanted(&records.get(*id)?, own).then_some(*id);
        let ids: Vec<_> = self.own.iter().filter_map(wanted).collect();
        ids.into_iter().for_each(|id| self.dismiss(inventory, id));
    }
}

impl Records<'_> {
    /// The requests that failed, have an unknown outcome, or created a duplicate. A run's refusals
    /// are left out, because its results already show them.
    pub fn problems(self) -> Vec<(RequestId, Record)> {
        self.notices(|record| match record.outcome {
            Outcome::Unknown | Outcome::Pending => !record.is_pending_here(),
            Outcome::NotListed => record.is_own || !record.is_searched,
            _ if !record.is_own || record.origin == Origin::Check => false,
            Outcome::Refused => record.origin == Origin::Form,
            Outcome::Created | Outcome::SecretLost => record.has_found_clients(),
        })
    }

    /// The requests of other pages that created a client whose secret is not confirmed as saved.
    pub fn unsaved_elsewhere(self) -> Vec<(RequestId, Record)> {
        self.notices(|record| {
            let is_test_client = record.origin == Origin::Check;
            let is_duplicate = record.outcome == Outcome::Created && !record.lost_ids.is_empty();
            let is_needed = is_duplicate || record.unsaved_ids().any(|id| self.needs_secret(id));
            !record.is_own && !is_test_client && is_needed
        })
    }

    /// The ID and name of each test client that may still exist, unless its check is running here.
    pub fn left_test_clients(self) -> Vec<(String, String)> {
        let stored =
            self.inventory.requests().filter(|(_, request)| request.origin == Origin::Check);
        let shown =
            self.in_order(stored.map(|(id, _)| id).filter(|id| self.may_show(*id)).collect());
        let records = shown.iter().map(|(_, record)| record);
        records
            .flat_map(|record| record.unsaved_ids().map(|id| (id.clone(), record.name.clone())))
            .collect()
    }

    fn may_show(self, id: RequestId) -> bool {
        self.ledger.own.get(&id).is_none_or(|own| own.is_announced)
    }

    fn notices(self, is_notable: impl Fn(&Record) -> bool) -> Vec<(RequestId, Record)> {
        let own = &self.ledger.own;
        let of_others =
            self.inventory.requests().map(|(id, _)| id).filter(|id| !own.contains_key(id));
        let announced = own.iter().filter(|(_, own)| own.is_announced).map(|(id, _)| *id);
        let mut records = self.in_order(of_others.chain(announced).collect());
        records.retain(|(id, record)| is_notable(record) && !self.is_dismissed(*id, record));
        records
    }

    fn is_dismissed(self, id: RequestId, record: &Record) -> bool {
        let own = self.ledger.own.get(&id).and_then(|own| own.dismissed_ids.clone());
        own.or_else(|| self.inventory.dismissed_ids(id))
            .is_some_and(|seen| record.reported_ids().all(|id| seen.contains(id)))
    }
}
