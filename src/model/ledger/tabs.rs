//! What the tabs of one browser tell each other.
//!
//! A duplicated tab starts with a copy of the first tab's storage, exactly as a reloaded tab does.
//! Only the first tab can tell the two cases apart, by claiming its records.

use serde::{Deserialize, Serialize};

use super::record::{Outcome, Record, Sender};
use super::{Ledger, RecordId};

#[derive(Clone, Debug, Serialize, Deserialize)]
#[serde(rename_all = "camelCase")]
pub struct Report {
    record: Record,
    /// The reporting page sent this request, so its record is the authoritative one.
    is_from_sender: bool,
}

impl Report {
    fn of(record: &Record) -> Self {
        let is_from_sender = record.sender == Sender::ThisPage;
        Self { record: record.clone(), is_from_sender }
    }
}

impl Ledger {
    /// The answer to another tab's question.
    pub fn report_all(&self) -> Vec<Report> {
        self.records.iter().map(Report::of).collect()
    }

    /// What has changed since the last call.
    pub fn report_changes(&mut self) -> Vec<Report> {
        let changed = std::mem::take(&mut self.changed);
        changed.into_iter().filter_map(|id| self.record(id)).map(Report::of).collect()
    }

    pub fn reports_heard(&mut self, reports: Vec<Report>) {
        reports.into_iter().for_each(|report| self.merge(report));
        // This tab's list may be newer than the one that the other tab has read.
        if let Some(list) = self.last_list.take() {
            self.list_read(&list);
        }
    }

    fn merge(&mut self, report: Report) {
        let heard = Record { sender: Sender::OtherTab, ..report.record };
        let position = self.records.iter().rposition(|record| record.key == heard.key);
        let id = RecordId(position.unwrap_or(self.records.len()));
        match self.records.get_mut(id.0) {
            Some(own) => own.merge(heard, report.is_from_sender),
            None => self.records.push(heard),
        }
        self.exclude_client_from_searches(id);
    }
}

impl Record {
    fn merge(&mut self, heard: Self, is_from_sender: bool) {
        // The sender may not have read a list since its client appeared.
        let is_outdated = self.sender == Sender::OtherTab
            && self.has_found_clients()
            && !heard.has_found_clients()
            && matches!(heard.outcome, Outcome::Unknown | Outcome::NotListed);
        if self.sender == Sender::ThisPage || is_outdated {
            return;
        }
        // A confirmation holds only for the outcome and the client that the user saw.
        let is_same_result = self.outcome == heard.outcome && self.received_id == heard.received_id;
        let is_saved = is_same_result && (self.is_saved || heard.is_saved);
        let is_report_more_complete = self.sender == Sender::OtherTab
            && (self.outcome == Outcome::Pending
                || (self.outcome != Outcome::Created && heard.client_ids().next().is_some()));
        if is_from_sender || is_report_more_complete {
            *self = heard;
        }
        self.is_saved |= is_saved;
    }
}
