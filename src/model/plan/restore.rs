//! "Save to inventory": takes owners, notes, periods, replacements and destinations from a file.

use std::collections::HashSet;
use std::sync::Arc;

use super::file::{ClientsFile, Position};
use super::matching::match_rows;
use crate::model::fleet::{Entry, Fleet};
use crate::model::inventory::{Facts, InstanceSettings, Inventory, Period, parse_remark};

const SETTINGS_COLUMNS: [&str; 2] = ["instanceLabel", "instanceRotateAfter"];

#[derive(Clone, Debug)]
pub struct Change {
    /// None for a setting of the instance.
    pub entry: Option<Arc<Entry>>,
    pub column: &'static str,
    /// Empty if the change only fills a gap.
    pub old: String,
    pub new: String,
}

#[derive(Clone, Debug, Default)]
pub struct Restore {
    pub changes: Vec<Change>,
    /// The rows that have no client of their own on this instance.
    pub unmatched_rows: Vec<Position>,
    /// The values that are too long, or contain a token.
    pub refused_values: usize,
}

impl Restore {
    /// A row with an ID matches only that client, so another instance's file changes nothing.
    pub fn new(file: &ClientsFile, fleet: &Fleet, settings: &InstanceSettings) -> Self {
        let mut restore = Self::default();
        let mut seen_ids = HashSet::new();
        let mut stated_settings = None;
        for found in match_rows(&file.rows, fleet) {
            let by_id =
                found.start.filter(|_| found.row.id.is_some() && found.rows_with_start == 1);
            let by_name =
                found.client.filter(|_| found.row.id.is_none() && found.ambiguity.is_none());
            let entry = by_id.or(by_name);
            let Some(entry) = entry.filter(|entry| seen_ids.insert(&entry.client.id)) else {
                restore.unmatched_rows.push(found.row.position());
                continue;
            };
            let mut stated = Facts::clone(&found.row.facts);
            let old = fleet.get(&stated.replaces);
            if old.is_some_and(|old| {
                old.client.id == entry.client.id || old.client.is_newer_than(&entry.client)
            }) {
                stated.replaces.clear();
            }
            restore.compare(Some(entry), Facts::SHARED, entry.facts.texts(), stated.texts());
            stated_settings = stated_settings.or(by_id.map(|_| &found.row.instance));
        }
        if let Some(stated) = stated_settings {
            restore.compare(None, SETTINGS_COLUMNS, settings.texts(), stated.texts());
        }
        restore
    }

    /// A blank never erases a value.
    fn compare<const N: usize>(
        &mut self,
        entry: Option<&Arc<Entry>>,
        columns: [&'static str; N],
        old: [String; N],
        new: [String; N],
    ) {
        for ((column, old), new) in columns.into_iter().zip(old).zip(new) {
            match parse_remark(&new) {
                Ok(new) if new.is_empty() || new == old => {}
                Ok(new) => self.changes.push(Change { entry: entry.cloned(), column, old, new }),
                Err(_) => self.refused_values += 1,
            }
        }
    }

    pub fn conflicts(&self) -> impl Iterator<Item = &Change> {
        self.changes.iter().filter(|change| !change.old.is_empty())
    }

    /// Returns how many values were saved.
    pub fn save(&self, inventory: &mut Inventory, overwrites: bool) -> usize {
        let changes: Vec<_> =
            self.changes.iter().filter(|change| overwrites || change.old.is_empty()).collect();
        let id = |change: &Change| change.entry.as_ref().map(Arc::as_ptr);
        for own in changes.chunk_by(|first, next| id(first) == id(next)) {
            match own.first().and_then(|change| change.entry.as_ref()) {
                Some(entry) => inventory.edit_client(&entry.client.id, &entry.facts, |facts| {
                    own.iter().for_each(|change| facts.set(change.column, change.new.clone()))
                }),
                None => inventory
                    .edit_settings(|settings| own.iter().for_each(|change| set(settings, change))),
            }
        }
        changes.len()
    }
}

fn set(settings: &mut InstanceSettings, change: &Change) {
    match change.column {
        "instanceLabel" => settings.label.clone_from(&change.new),
        _ => settings.rotate_after = Period::parse(&change.new).ok(),
    }
}
