//! The ledger in the tab's session storage. The format is in docs/security.md.

use serde::de::DeserializeOwned;
use serde::{Deserialize, Serialize};

use super::Ledger;
use super::record::{Origin, Outcome, Record, Sender};

pub const KEY: &str = "ledger";
/// Version 1 had these three keys, and no version number.
pub const LEGACY_KEYS: [&str; 3] = ["unsaved", "suspects", "check"];
const VERSION: u32 = 2;

#[derive(Default, Serialize, Deserialize)]
struct Stored {
    version: u32,
    records: Vec<Record>,
}

impl Ledger {
    /// `page` must differ for each page load. `read` gives the text that is stored under a key.
    pub fn page_loaded(page: String, read: impl Fn(&str) -> Option<String>) -> Self {
        let stored: Stored = parse(read(KEY));
        let mut records = stored.records;
        for record in records.iter_mut().filter(|record| record.outcome == Outcome::Pending) {
            // Unloading a page aborts its pending requests, so their outcome is unknown.
            record.outcome = Outcome::Unknown;
        }
        for (number, record) in from_version_1(LEGACY_KEYS.map(read)).into_iter().enumerate() {
            records.push(Record { key: format!("{page}-old-{number}"), ..record });
        }
        Self { page, records, ..Self::default() }
    }

    /// None if nothing needs to outlive this page.
    pub fn to_store(&self) -> Option<String> {
        let records: Vec<_> = self.records.iter().filter_map(Record::to_store).collect();
        if records.is_empty() {
            return None;
        }
        serde_json::to_string(&Stored { version: VERSION, records }).ok()
    }
}

impl Record {
    fn to_store(&self) -> Option<Self> {
        if self.sender == Sender::OtherTab {
            // The other tab gives the notices. This copy guards the old client if that tab is closed.
            let is_needed = self.is_unconfirmed() && self.replaces.is_some();
            return is_needed.then(|| Self { search: None, is_dismissed: true, ..self.clone() });
        }
        // Omit `search` once the server has accepted or refused, so a large run is cheap to store.
        let search = self.search.as_ref().filter(|search| search.may_take_effect_late);
        let is_needed = self.is_unconfirmed() || self.has_found_clients() || search.is_some();
        // A secret that is on screen would be lost with the page, which needs a notice of its own.
        let is_dismissed = self.is_dismissed && !self.is_on_screen();
        is_needed.then(|| Self { search: search.cloned(), is_dismissed, ..self.clone() })
    }
}

/// Text that cannot be read counts as nothing stored.
fn parse<T: DeserializeOwned + Default>(json: Option<String>) -> T {
    json.and_then(|json| serde_json::from_str(&json).ok()).unwrap_or_default()
}

/// The fields of both `unsaved` and `suspects`.
#[derive(Default, Deserialize)]
#[serde(default)]
struct Version1 {
    ids: Vec<String>,
    unanswered: u16,
    replaced_ids: Vec<String>,
}

fn from_version_1([unsaved, suspects, check]: [Option<String>; 3]) -> Vec<Record> {
    let unsaved: Version1 = parse(unsaved);
    let suspects: Version1 = parse(suspects);
    let test_client_ids: Vec<String> = parse(check);
    let created = |id: &String| Record {
        outcome: Outcome::Created,
        received_id: Some(id.clone()),
        ..Record::default()
    };

    let mut records: Vec<_> = unsaved.ids.iter().map(created).collect();
    records.extend((0..unsaved.unanswered).map(|_| Record::default()));
    for id in suspects.ids.iter().filter(|id| !unsaved.ids.contains(id)) {
        records.push(Record { is_dismissed: true, ..created(id) });
    }
    for old_id in suspects.replaced_ids {
        records.push(Record { replaces: Some(old_id), is_dismissed: true, ..Record::default() });
    }
    records
        .extend(test_client_ids.iter().map(|id| Record { origin: Origin::Check, ..created(id) }));
    records
}
