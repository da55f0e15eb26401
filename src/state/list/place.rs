//! Where the user was in the list, so that every way back to it finds it unchanged.

use std::collections::HashSet;

use leptos::prelude::*;

use crate::model::fleet::query::Query;

#[derive(Clone, Copy, Default)]
pub struct Place {
    pub selected_ids: RwSignal<HashSet<String>>,
    pub shows_settings: RwSignal<bool>,
    pub shows_chart: RwSignal<bool>,
    /// The scroll position applies only to the query that it was noted for.
    scroll: StoredValue<(Query, f64)>,
}

impl Place {
    pub fn note_scroll(self, query: Query, position: f64) {
        self.scroll.set_value((query, position));
    }

    pub fn scroll_for(self, query: &Query) -> f64 {
        self.scroll.with_value(|(own, position)| if own == query { *position } else { 0.0 })
    }

    pub(in crate::state) fn clear(self) {
        self.selected_ids.write().clear();
        self.shows_settings.set(false);
        self.note_scroll(Query::default(), 0.0);
    }
}
