//! Keeps the ledger and `localStorage` in step.

use leptos::prelude::*;
use leptos::task::spawn_local;

use super::Writes;
use crate::browser::storage::{self, Area};
use crate::browser::{clock, page};
use crate::model::ledger::{Ledger, TAB_KEYS, migrate};
use crate::state::records::{full_key, read_entries};

/// A run in another tab writes thousands of times, so the writes within this time are read together.
const BATCH_MS: u32 = 100;

impl Writes {
    pub(super) fn follow_storage(self) {
        self.migrate_tab();
        self.read_storage();
        page::on_return(move || self.read_storage());
        let is_due = StoredValue::new(false);
        storage::on_change(move || {
            if !std::mem::replace(&mut *is_due.write_value(), true) {
                spawn_local(async move {
                    clock::sleep(BATCH_MS).await;
                    is_due.set_value(false);
                    self.read_storage();
                });
            }
        });
    }

    /// Whether a reload could leave no record of a secret, because the storage is full or blocked.
    pub fn has_storage_failed(self) -> bool {
        self.has_storage_failed.get()
    }

    pub(super) fn read_storage(self) {
        let instance = self.state.session.instance();
        let mut entries = read_entries(&instance);
        for key in Ledger::expired_keys(&entries, clock::now_ms()) {
            Area::Browser.write(&full_key(&key, &instance), None);
            entries.remove(&key);
        }
        if !self.ledger.read_untracked().has_read(&entries) {
            self.update_ledger(|ledger| ledger.storage_read(entries));
        }
    }

    pub(super) fn store(self) {
        let instance = self.state.session.instance();
        for (key, text) in self.ledger.write_untracked().take_writes(clock::now_ms()) {
            if !Area::Browser.write(&full_key(&key, &instance), text.as_deref()) {
                self.has_storage_failed.set(true);
            }
        }
    }

    fn migrate_tab(self) {
        for key in TAB_KEYS {
            let full_key = full_key(key, &self.state.session.instance());
            let Some(migration) = Area::Tab.read(&full_key).and_then(|text| migrate(key, &text))
            else {
                continue;
            };
            self.update_ledger(|ledger| {
                migration.records.into_iter().for_each(|record| _ = ledger.add(record))
            });
            if !self.has_storage_failed.get_untracked() {
                Area::Tab.write(&full_key, migration.rest.as_deref());
            }
        }
    }
}
