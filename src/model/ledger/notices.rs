//! Which records the user is told about.

use std::collections::HashSet;

use super::record::{Origin, Outcome, Record};
use super::{Ledger, RecordId};

impl Ledger {
    /// Allows notices for the ended requests of this origin. Call this after trying to read the list.
    pub fn announce(&mut self, origin: Origin) {
        for record in self.records.values_mut() {
            record.is_announced |= record.outcome != Outcome::Pending && record.origin == origin;
        }
    }

    pub fn dismiss(&mut self, id: RecordId) {
        self.change(id, |record| {
            record.dismissed_ids = Some(record.reported_ids().cloned().collect())
        });
    }

    /// Dismisses the form's notices with one of these outcomes, unless the list has shown a client
    /// from that request.
    pub fn dismiss_form_notices(&mut self, outcomes: &[Outcome]) {
        self.dismiss_where(|record| {
            let is_from_form =
                record.is_own && record.origin == Origin::Form && record.is_announced;
            is_from_form && !record.has_found_clients() && outcomes.contains(&record.outcome)
        });
    }

    pub(super) fn dismiss_where(&mut self, is_wanted: impl Fn(&Record) -> bool) {
        let ids: Vec<_> = self
            .records
            .iter()
            .filter(|(_, record)| is_wanted(record))
            .map(|(id, _)| *id)
            .collect();
        ids.into_iter().for_each(|id| self.dismiss(id));
    }

    /// The requests that failed, have an unknown outcome, or created a duplicate. A run's refusals
    /// are left out, because its results already show them.
    pub fn problems(&self) -> Vec<(RecordId, Record)> {
        self.notices(|record| match record.outcome {
            _ if !record.is_own => {
                let is_open = record.is_unconfirmed()
                    || (record.outcome == Outcome::NotListed && record.search.is_some());
                is_open && record.received_id.is_none() && record.lost_ids.is_empty()
            }
            Outcome::Pending => false,
            Outcome::Refused => record.origin == Origin::Form,
            Outcome::Created | Outcome::SecretLost => record.has_found_clients(),
            Outcome::NotListed | Outcome::Unknown => true,
        })
    }

    /// The requests of other pages that created a client whose secret is not confirmed as saved.
    pub fn unsaved_elsewhere(&self) -> Vec<(RecordId, Record)> {
        self.notices(|record| {
            let is_test_client = record.origin == Origin::Check && record.received_id.is_some();
            !record.is_own && !is_test_client && record.ids_without_secret().next().is_some()
        })
    }

    /// The ID and name of each test client that may still exist, unless its check is running here.
    pub fn left_test_clients(&self) -> impl Iterator<Item = (&String, &String)> {
        let of_checks = self
            .records
            .values()
            .filter(|record| record.origin == Origin::Check && may_show(record));
        of_checks.filter_map(|record| Some((record.received_id.as_ref()?, &record.name)))
    }

    /// The clients whose secret may be lost, whether or not their notice was dismissed.
    pub fn ids_with_unconfirmed_secret(&self) -> HashSet<String> {
        let unsettled = self
            .records
            .values()
            .filter(|record| record.is_unconfirmed() || record.received_id.is_some());
        unsettled.flat_map(Record::reported_ids).cloned().collect()
    }

    fn notices(&self, is_notable: impl Fn(&Record) -> bool) -> Vec<(RecordId, Record)> {
        let shown = self
            .records
            .iter()
            .filter(|(_, record)| may_show(record) && !record.is_dismissed() && is_notable(record));
        shown.map(|(id, record)| (*id, record.clone())).collect()
    }
}

fn may_show(record: &Record) -> bool {
    record.is_announced || !record.is_own
}
