use std::collections::HashSet;

use leptos::prelude::*;

/// The IDs of the ticked clients.
#[derive(Clone, Copy, Default)]
pub struct Ticks(RwSignal<HashSet<String>>);

impl Ticks {
    pub fn has(self, id: &str) -> bool {
        self.0.read().contains(id)
    }

    pub fn is_empty(self) -> bool {
        self.0.read().is_empty()
    }

    pub fn set<'a>(self, ids: impl IntoIterator<Item = &'a String>, is_ticked: bool) {
        let mut ticked = self.0.write();
        for id in ids {
            if is_ticked {
                ticked.insert(id.clone());
            } else {
                ticked.remove(id);
            }
        }
    }

    pub fn clear(self) {
        self.0.write().clear();
    }
}
