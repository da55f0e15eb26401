//! Which records the user is told about.

use std::collections::HashSet;

use super::record::{Origin, Outcome, Record, Sender};
use super::{Ledger, RecordId};

impl Ledger {
    /// Allows notices for the ended requests of this origin. Call this after trying to read the list.
    pub fn announce(&mut self, origin: Origin) {
        for record in &mut self.records {
            let has_ended = record.sender == Sender::ThisPage && record.outcome != Outcome::Pending;
            record.is_announced |= has_ended && record.origin == origin;
        }
    }

    /// The other tabs have had time to claim the records that came from storage.
    pub fn announce_earlier_pages(&mut self) {
        for record in &mut self.records {
            record.is_announced |= record.sender == Sender::EarlierPage;
        }
    }

    /// The notice returns if a later list shows another client from this request.
    pub fn dismiss(&mut self, id: RecordId) {
        if let Some(record) = self.records.get_mut(id.0) {
            record.is_dismissed = true;
        }
    }

    /// Dismisses the form's notices with one of these outcomes, unless the list has shown a client
    /// from that request.
    pub fn dismiss_form_notices(&mut self, outcomes: &[Outcome]) {
        for record in &mut self.records {
            record.is_dismissed |= record.sender == Sender::ThisPage
                && record.origin == Origin::Form
                && record.is_announced
                && !record.has_found_clients()
                && outcomes.contains(&record.outcome);
        }
    }

    /// This page's requests that failed, have an unknown outcome, or created a duplicate. A run's
    /// refusals are left out, because its results already show them.
    pub fn problems(&self) -> Vec<(RecordId, Record)> {
        self.notices(Sender::ThisPage, |record| match record.outcome {
            Outcome::Pending => false,
            Outcome::Refused => record.origin == Origin::Form,
            Outcome::Created | Outcome::SecretLost => record.has_found_clients(),
            Outcome::NotListed | Outcome::Unknown => true,
        })
    }

    /// The requests of earlier pages whose secrets were never confirmed as saved.
    pub fn left_by_earlier_pages(&self) -> Vec<(RecordId, Record)> {
        self.notices(Sender::EarlierPage, |record| {
            let is_test_client = record.origin == Origin::Check && record.received_id.is_some();
            !is_test_client && (record.is_unconfirmed() || !record.lost_ids.is_empty())
        })
    }

    /// The ID and name of each test client that still exists after its instance check has ended.
    pub fn left_test_clients(&self) -> impl Iterator<Item = (&String, &String)> {
        let of_ended_checks = self.records.iter().filter(|record| {
            record.origin == Origin::Check && record.is_announced && record.is_unconfirmed()
        });
        of_ended_checks.filter_map(|record| Some((record.received_id.as_ref()?, &record.name)))
    }

    /// The clients whose secret may be lost, whether or not their notice was dismissed.
    pub fn ids_with_unconfirmed_secret(&self) -> HashSet<String> {
        let mut ids = HashSet::new();
        for record in &self.records {
            ids.extend(record.lost_ids.iter().cloned());
            if record.is_unconfirmed() && !record.is_on_screen() {
                ids.extend(record.client_ids().cloned());
            }
        }
        ids
    }

    fn notices(
        &self,
        sender: Sender,
        is_notable: impl Fn(&Record) -> bool,
    ) -> Vec<(RecordId, Record)> {
        let is_shown = |record: &Record| {
            record.sender == sender
                && record.is_announced
                && !record.is_dismissed
                && is_notable(record)
        };
        let shown = self.with_ids().filter(|(_, record)| is_shown(record));
        shown.map(|(id, record)| (id, record.clone())).collect()
    }
}
