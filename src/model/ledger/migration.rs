//! Converts the records of earlier releases. Versions 1 and 2 were in a tab's `sessionStorage`, and
//! version 3 in `localStorage`. Their times are by the computer's clock, so each function takes how
//! far the server's clock is ahead of that.

use std::collections::HashMap;

use serde::de::DeserializeOwned;
use serde::{Deserialize, Serialize};
use serde_json::value::RawValue;

use super::Ledger;
use crate::model::inventory::{Facts, Inventory, Origin, Reply, Request, RequestId, Search};

/// Version 1 had the first three keys, and version 2 the last.
pub const TAB_KEYS: [&str; 4] = ["unsaved", "suspects", "check", "ledger"];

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

#[derive(Deserialize)]
struct Version3<T> {
    version: u32,
    value: T,
}

/// A record of version 2 or 3.
#[derive(Clone, Default, Deserialize)]
#[serde(default, rename_all = "camelCase")]
struct OldRecord {
    name: String,
    origin: Origin,
    outcome: String,
    replaces: String,
    received_id: Option<String>,
    lost_ids: Vec<String>,
    uncertain_ids: Vec<String>,
    ended_at_ms: Option<i64>,
    search: Option<Search>,
    is_saved: bool,
    is_dismissed: bool,
}

impl Ledger {
    /// Returns what stays under the key, because it cannot be read or could not be stored.
    pub fn migrate_tab(
        &mut self,
        inventory: &mut Inventory,
        key: &str,
        text: &str,
        now_ms: i64,
        lead_ms: i64,
    ) -> Option<String> {
        let Some((records, rest)) = read_tab(key, text) else { return Some(text.into()) };
        for record in records {
            let ids: Vec<_> = record
                .received_id
                .iter()
                .chain(&record.lost_ids)
                .chain(&record.uncertain_ids)
                .cloned()
                .collect();
            let secret_count = if record.received_id.is_some() { 1 } else { ids.len() };
            let saved_ids =
                ids.iter().take(if record.is_saved { secret_count } else { 0 }).cloned().collect();
            let dismissed_ids = record.is_dismissed.then_some(ids);
            let record = OldRecord { ended_at_ms: record.ended_at_ms.or(Some(now_ms)), ..record };
            convert(inventory, self.next_id(), record, saved_ids, dismissed_ids, lead_ms);
        }
        if inventory.unstored().requests == 0 { rest } else { Some(text.into()) }
    }

    pub fn needs_migration(inventory: &Inventory) -> bool {
        inventory.entries().any(|(key, _)| key.starts_with("record."))
    }

    /// An entry that cannot be read is left alone.
    pub fn migrate_browser(inventory: &mut Inventory, lead_ms: i64) {
        let old = inventory.entries().filter(|(key, _)| !key.starts_with('v'));
        let entries: HashMap<_, _> = old.map(|(key, text)| (key.clone(), text.clone())).collect();
        for id in entries.keys().filter_map(|key| RequestId::parse(key.strip_prefix("record.")?)) {
            let keys = ["record", "saved", "dismissed"].map(|kind| format!("{kind}.{id}"));
            let [record, saved, dismissed] = keys.each_ref().map(|key| entries.get(key));
            let Some(record) = version_3(record) else { continue };
            convert(
                inventory,
                id,
                record,
                version_3(saved).unwrap_or_default(),
                version_3(dismissed),
                lead_ms,
            );
            if inventory.unstored() == Default::default() {
                keys.iter().for_each(|key| inventory.write(key, None));
            }
        }
    }
}

fn version_3<T: DeserializeOwned>(text: Option<&String>) -> Option<T> {
    let stored: Version3<T> = serde_json::from_str(text?).ok()?;
    (stored.version == 3).then_some(stored.value)
}

fn read_tab(key: &str, text: &str) -> Option<(Vec<OldRecord>, Option<String>)> {
    if key == "ledger" {
        let mut stored =
            serde_json::from_str::<Version2>(text).ok().filter(|stored| stored.version == 2)?;
        let read = |json: &RawValue| serde_json::from_str::<OldRecord>(json.get()).ok();
        let records = stored.records.iter().filter_map(|json| read(json)).collect();
        stored.records.retain(|json| read(json).is_none());
        return Some((
            records,
            serde_json::to_string(&stored).ok().filter(|_| !stored.records.is_empty()),
        ));
    }
    let (Version1 { ids, unanswered, replaced_ids }, origin) = match key {
        "check" => (
            Version1 { ids: serde_json::from_str(text).ok()?, ..Version1::default() },
            Origin::Check,
        ),
        _ => (serde_json::from_str(text).ok()?, Origin::Run),
    };
    let blank = OldRecord { origin, is_dismissed: key == "suspects", ..OldRecord::default() };
    let created = ids.into_iter().map(|id| OldRecord {
        outcome: "Created".into(),
        received_id: Some(id),
        ..blank.clone()
    });
    let replacing =
        replaced_ids.into_iter().map(|replaces| OldRecord { replaces, ..blank.clone() });
    Some((created.chain(vec![blank.clone(); unanswered.into()]).chain(replacing).collect(), None))
}

fn convert(
    inventory: &mut Inventory,
    id: RequestId,
    old: OldRecord,
    saved_ids: Vec<String>,
    dismissed_ids: Option<Vec<String>>,
    lead_ms: i64,
) {
    let request = Request {
        name: old.name,
        origin: old.origin,
        facts: Facts { replaces: old.replaces, ..Facts::default() },
        search: old.search.map(|search| Search {
            sent_at_ms: search.sent_at_ms.saturating_add(lead_ms),
            ..search
        }),
        reply: match old.outcome.as_str() {
            "Pending" => Reply::Pending,
            "Created" => Reply::Created,
            "Refused" => Reply::Refused,
            _ => Reply::Unclear,
        },
        ended_at_ms: old.ended_at_ms.unwrap_or_default().saturating_add(lead_ms),
        received_id: old.received_id,
        lost_ids: old.lost_ids,
        uncertain_ids: old.uncertain_ids,
    };
    inventory.set_request(id, &request);
    for client_id in &saved_ids {
        inventory.edit_client(client_id, &request.facts, |facts| {
            facts.saved_at = Some(request.ended_at_ms / 1000)
        });
    }
    if let Some(ids) = dismissed_ids.or((!saved_ids.is_empty()).then(Vec::new)) {
        inventory.dismiss(id, &ids);
    }
}
