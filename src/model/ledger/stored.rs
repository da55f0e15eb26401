//! The ledger in `localStorage`, where every tab reads it. The format is in docs/security.md.
//!
//! That storage has no locking. So each record has a key of its own, which only one page writes. What
//! the user confirms or dismisses, in any tab, goes under two further keys.

use std::collections::HashMap;

use serde::de::DeserializeOwned;
use serde::{Deserialize, Serialize};
use serde_json::value::RawValue;

use super::search::LATE_SECONDS;
use super::{Ledger, Record, RecordId};
use crate::model::client::lifetime::DAY;

const VERSION: u32 = 3;
const MAX_AGE_MS: i64 = 30 * DAY as i64 * 1000;
const RECORD: &str = "record";
const SAVED: &str = "saved";
const DISMISSED: &str = "dismissed";

/// The text under each of this instance's keys.
pub type Entries = HashMap<String, String>;

#[derive(Serialize, Deserialize)]
#[serde(rename_all = "camelCase")]
struct Stored<'a> {
    version: u32,
    stored_at_ms: i64,
    #[serde(borrow)]
    value: &'a RawValue,
}

impl<'a> Stored<'a> {
    /// None for an entry that is damaged or has a later version. Such an entry is never changed.
    fn parse(text: &'a str) -> Option<Self> {
        serde_json::from_str::<Self>(text).ok().filter(|stored| stored.version == VERSION)
    }
}

impl RecordId {
    fn key(self, kind: &str) -> String {
        format!("{kind}.{}-{}", self.page, self.number)
    }

    fn in_key(key: &str) -> Option<Self> {
        let (page, number) = key.split_once('.')?.1.split_once('-')?;
        Some(Self { page: page.parse().ok()?, number: number.parse().ok()? })
    }
}

fn value_of<T: DeserializeOwned>(entries: &Entries, key: &str) -> Option<T> {
    serde_json::from_str(Stored::parse(entries.get(key)?)?.value.get()).ok()
}

/// The records that can be read, each with what the user has confirmed or dismissed.
pub fn records_in(entries: &Entries) -> impl Iterator<Item = (RecordId, Record)> {
    entries.keys().filter(|key| key.starts_with(RECORD)).filter_map(|key| {
        let id = RecordId::in_key(key)?;
        let saved_ids = value_of(entries, &id.key(SAVED));
        let dismissed_ids = value_of(entries, &id.key(DISMISSED));
        Some((id, Record { saved_ids, dismissed_ids, ..value_of(entries, key)? }))
    })
}

impl Ledger {
    pub fn has_read(&self, entries: &Entries) -> bool {
        self.stored == *entries
    }

    /// Replaces the records of other pages. This page's own stay, even if the storage was cleared.
    pub fn storage_read(&mut self, entries: Entries) {
        let before = self.records.clone();
        self.records.retain(|id, _| id.page == self.page);
        for (id, record) in &mut self.records {
            let saved_elsewhere = value_of(&entries, &id.key(SAVED)).filter(|_| !record.is_saved());
            record.saved_ids = saved_elsewhere.or(record.saved_ids.take());
            // Restore it only once, because another tab may have removed it on a newer list's evidence.
            if entries.contains_key(&id.key(RECORD))
                || !std::mem::replace(&mut record.is_restored, true)
            {
                self.changed.push(*id);
            }
        }
        for (id, mut record) in records_in(&entries).filter(|(id, _)| id.page != self.page) {
            // A full storage lacks what the user has confirmed or dismissed in this page.
            if let Some(known) = before.get(&id) {
                record.saved_ids = record.saved_ids.or_else(|| known.saved_ids.clone());
                record.dismissed_ids = record.dismissed_ids.or_else(|| known.dismissed_ids.clone());
            }
            self.records.insert(id, record);
            self.changed.push(id);
        }
        self.stored = entries;
        self.review();
    }

    /// The writes that bring the storage up to date. None removes a key.
    pub fn take_writes(&mut self, now_ms: i64) -> Vec<(String, Option<String>)> {
        let mut values = Vec::new();
        for id in std::mem::take(&mut self.changed) {
            let is_writer = id.page == self.page;
            let record = self.records.get(&id);
            let needed = record.filter(|record| self.is_needed(record));
            if is_writer || needed.is_none() {
                values.push((id.key(RECORD), needed.and_then(json)));
            }
            // The page that has the secret may be open, and must learn that it has been saved.
            let saved_ids = if is_writer { needed } else { record }
                .and_then(|record| record.saved_ids.as_ref());
            values.push((id.key(SAVED), saved_ids.and_then(json)));
            let dismissed_ids = needed.and_then(|record| record.dismissed_ids.as_ref());
            if dismissed_ids.is_some() || needed.is_none() {
                values.push((id.key(DISMISSED), dismissed_ids.and_then(json)));
            }
        }
        values
            .into_iter()
            .filter_map(|(key, value)| self.write(key, value.as_deref(), now_ms))
            .collect()
    }

    /// None if the storage has this value already.
    fn write(
        &mut self,
        key: String,
        value: Option<&RawValue>,
        now_ms: i64,
    ) -> Option<(String, Option<String>)> {
        let before = match self.stored.get(&key) {
            Some(text) => Some(Stored::parse(text)?.value.get()),
            None => None,
        };
        if before == value.map(RawValue::get) {
            return None;
        }
        let stored = value.map(|value| Stored { version: VERSION, stored_at_ms: now_ms, value });
        let text = stored.and_then(|stored| serde_json::to_string(&stored).ok());
        match text.clone() {
            Some(text) => self.stored.insert(key.clone(), text),
            None => self.stored.remove(&key),
        };
        Some((key, text))
    }

    fn is_needed(&self, record: &Record) -> bool {
        // Without this record, an open request of the same name would claim its client as lost.
        let is_rival = |other: &Record| {
            other.search.is_some() && other.name.eq_ignore_ascii_case(&record.name)
        };
        record.is_unconfirmed()
            || record.search.is_some()
            || record.ids_without_secret().next().is_some()
            || (record.client_ids().next().is_some() && self.records.values().any(is_rival))
    }

    /// The keys that have passed their age. A confirmation outlives its record only briefly.
    pub fn expired_keys(entries: &Entries, now_ms: i64) -> Vec<String> {
        let has_expired = |(key, text): (&String, &String)| {
            let has_record = entries.contains_key(&RecordId::in_key(key)?.key(RECORD));
            let max_age_ms = if has_record { MAX_AGE_MS } else { LATE_SECONDS * 1000 };
            (now_ms - Stored::parse(text)?.stored_at_ms > max_age_ms).then(|| key.clone())
        };
        entries.iter().filter_map(has_expired).collect()
    }
}

fn json(value: &impl Serialize) -> Option<Box<RawValue>> {
    serde_json::value::to_raw_value(value).ok()
}
