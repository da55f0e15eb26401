//! Reads what earlier releases kept in a tab's `sessionStorage`.

use serde::{Deserialize, Serialize};
use serde_json::value::RawValue;

use super::{Origin, Outcome, Record};

/// Version 1 had the first three keys, and version 2 the last.
pub const TAB_KEYS: [&str; 4] = ["unsaved", "suspects", "check", "ledger"];

pub struct Migration {
    pub records: Vec<Record>,
    /// What could not be read, and so stays under the key.
    pub rest: Option<String>,
}

/// None if nothing in `text` can be read, for example because it has a later version.
pub fn migrate(key: &str, text: &str) -> Option<Migration> {
    let created = |id: String| Record {
        outcome: Outcome::Created,
        received_id: Some(id),
        ..Record::default()
    };
    let records = match key {
        "ledger" => return from_version_2(text),
        "check" => {
            let ids: Vec<String> = serde_json::from_str(text).ok()?;
            ids.into_iter().map(|id| Record { origin: Origin::Check, ..created(id) }).collect()
        }
        _ => {
            let Version1 { ids, unanswered, replaced_ids } = serde_json::from_str(text).ok()?;
            let unknown = (0..unanswered).map(|_| Record::default());
            let replacing = replaced_ids
                .into_iter()
                .map(|id| Record { replaces: Some(id), ..Record::default() });
            let records = ids.into_iter().map(created).chain(unknown).chain(replacing);
            records
                .map(|record| {
                    with_flags(record, Flags { is_saved: false, is_dismissed: key == "suspects" })
                })
                .collect()
        }
    };
    Some(Migration { records, rest: None })
}

/// The fields of both `unsaved` and `suspects`.
#[derive(Default, Deserialize)]
#[serde(default)]
struct Version1 {
    ids: Vec<String>,
    unanswered: u16,
    replaced_ids: Vec<String>,
}

#[derive(Serialize, Deserialize)]
struct Version2<'a> {
    version: u32,
    #[serde(borrow)]
    records: Vec<&'a RawValue>,
}

/// The fields that a record of version 2 has beyond today's.
#[derive(Default, Deserialize)]
#[serde(default, rename_all = "camelCase")]
struct Flags {
    is_saved: bool,
    is_dismissed: bool,
}

fn from_version_2(text: &str) -> Option<Migration> {
    let mut stored =
        serde_json::from_str::<Version2>(text).ok().filter(|stored| stored.version == 2)?;
    let read = |json: &str| {
        Some(with_flags(serde_json::from_str(json).ok()?, serde_json::from_str(json).ok()?))
    };
    let records = stored.records.iter().filter_map(|json| read(json.get())).collect();
    stored.records.retain(|json| read(json.get()).is_none());
    let rest = serde_json::to_string(&stored).ok().filter(|_| !stored.records.is_empty());
    Some(Migration { records, rest })
}

fn with_flags(record: Record, flags: Flags) -> Record {
    Record {
        saved_ids: flags.is_saved.then(|| record.secret_ids().cloned().collect()),
        dismissed_ids: flags.is_dismissed.then(|| record.client_ids().cloned().collect()),
        ..record
    }
}
