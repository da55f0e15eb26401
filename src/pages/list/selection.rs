//! Ticked rows. Only those that match the current filters can be acted on.

use std::collections::HashSet;
use std::sync::Arc;

use leptos::prelude::*;

use super::{Entries, long_list};
use crate::model::fleet::Entry;
use crate::model::fleet::query::Subset;
use crate::state::State;

#[derive(Clone, Copy)]
pub struct Selection {
    ids: RwSignal<HashSet<String>>,
    /// Ticked, and matching the filters.
    pub visible: Entries,
    /// How many are ticked but hidden by a filter.
    pub hidden_count: Signal<usize>,
}

impl Selection {
    pub fn new(matching: Memo<Subset>) -> Self {
        let fleet = State::get().clients.fleet;
        let ids = RwSignal::new(HashSet::<String>::new());
        let ticked = move |among: &[Arc<Entry>]| {
            let ids = ids.read();
            among.iter().filter(|entry| ids.contains(&entry.client.id)).cloned().collect::<Vec<_>>()
        };
        // With nothing ticked, a keystroke need not go through the list.
        let visible = long_list(move || {
            if ids.read().is_empty() { Vec::new() } else { ticked(&matching.read().entries()) }
        });
        let listed = long_list(move || ticked(fleet.get().entries()));
        Self {
            ids,
            visible,
            hidden_count: Signal::derive(move || {
                listed.read().len().saturating_sub(visible.read().len())
            }),
        }
    }

    pub fn has(self, entry: &Entry) -> bool {
        self.ids.read().contains(&entry.client.id)
    }

    pub fn set(self, entries: &[Arc<Entry>], is_ticked: bool) {
        let mut ids = self.ids.write();
        for entry in entries {
            if is_ticked {
                ids.insert(entry.client.id.clone());
            } else {
                ids.remove(&entry.client.id);
            }
        }
    }

    pub fn clear(self) {
        self.ids.write().clear();
    }
}
