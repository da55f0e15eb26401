//! The selected rows of a table.

use std::collections::HashSet;

use crate::pages::prelude::*;

/// The keys of the selected rows.
#[derive(Clone, Copy)]
pub struct Selection(pub RwSignal<HashSet<String>>);

impl Default for Selection {
    fn default() -> Self {
        Self(kept_signal(HashSet::new()))
    }
}

impl Selection {
    pub fn has(self, key: &str) -> bool {
        self.0.read().contains(key)
    }

    pub fn is_empty(self) -> bool {
        self.0.read().is_empty()
    }

    pub fn set<'a>(self, keys: impl IntoIterator<Item = &'a String>, is_selected: bool) {
        let mut selected = self.0.write();
        for key in keys {
            if is_selected {
                selected.insert(key.clone());
            } else {
                selected.remove(key);
            }
        }
    }

    pub fn clear(self) {
        self.0.write().clear();
    }
}

pub fn selection_summary(visible: usize, hidden: usize) -> String {
    if hidden > 0 {
        tr!(
            "{number} selected. The filters hide {hidden} more, which will not be deleted or \
             replaced.",
            number = number(visible),
            hidden = number(hidden)
        )
    } else if visible > 0 {
        tr!("{number} selected", number = number(visible))
    } else {
        String::new()
    }
}
