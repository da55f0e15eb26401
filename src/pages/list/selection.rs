//! Ticked rows. Only those that match the current filters can be acted on.

use std::sync::Arc;

use leptos::prelude::*;

use crate::model::fleet::Entry;
use crate::model::fleet::flag::Flag;
use crate::model::fleet::query::Subset;
use crate::model::navigation::Route;
use crate::model::text::grouped;
use crate::pages::shared::ticks::Ticks;
use crate::state::State;
use crate::state::deletion::Target;
use crate::ui::{Button, Icon, text};

#[derive(Clone, Copy)]
pub struct Selection {
    pub ticks: Ticks,
    /// Ticked, and matching the filters.
    visible: Memo<Vec<Arc<Entry>>>,
    /// How many are ticked, with those that a filter hides.
    total: Memo<usize>,
}

impl Selection {
    pub fn new(matching: Memo<Subset>) -> Self {
        let (fleet, ticks) = (State::get().clients.fleet, Ticks::default());
        let is_ticked = move |entry: &Arc<Entry>| ticks.has(&entry.client.id);
        // With nothing ticked, a keystroke need not go through the list.
        let visible = Memo::new(move |_| {
            if ticks.is_empty() {
                Vec::new()
            } else {
                matching.read().entries().into_iter().filter(is_ticked).collect()
            }
        });
        let total = Memo::new(move |_| {
            if ticks.is_empty() {
                0
            } else {
                fleet.read().entries().iter().filter(|entry| is_ticked(entry)).count()
            }
        });
        Self { ticks, visible, total }
    }
}

/// It stands under the table and sticks to the window, so that ticking a row moves no other row.
#[component]
pub fn SelectionBar(matching: Memo<Subset>, selection: Selection) -> impl IntoView {
    let State { deletion, planning, router, .. } = State::get();
    let Selection { ticks, visible, total } = selection;
    let count = move || visible.read().len();
    let summary = move || match (count(), total.get().saturating_sub(count())) {
        (0, 0) => String::new(),
        (count, 0) => format!("{} selected", grouped(count as u64)),
        (count, hidden) => format!(
            "{} selected. {} more, hidden by the filters, will not be deleted or replaced.",
            grouped(count as u64),
            grouped(hidden as u64)
        ),
    };
    let delete = move |()| {
        let entries = visible.get();
        let is_retirement = router.query.read().filter.flag == Some(Flag::HasSuccessor);
        let successors =
            entries.iter().filter_map(|entry| entry.successor.clone()).filter(|_| is_retirement);
        deletion.ask_to_retire(
            Target::Many(entries.iter().map(|entry| entry.client.clone()).collect()),
            successors.collect(),
        );
    };
    let replace = move |()| {
        planning
            .to_rotate
            .set(visible.read().iter().map(|entry| entry.client.id.clone()).collect());
        router.go(Route::Rotate);
    };
    view! {
        <div class="selection-bar">
            <p aria-live="polite" prop:textContent=text(summary)></p>
            <Show when=move || total.get() != 0>
                <div class="actions">
                    <Show when=move || count() != matching.read().count()>
                        <Button
                            label=move || {
                                format!(
                                    "Select all {} that match",
                                    grouped(matching.read().count() as u64),
                                )
                            }
                            look="ghost small"
                            on_click=move |()| {
                                ticks
                                    .set(
                                        matching
                                            .read()
                                            .entries()
                                            .iter()
                                            .map(|entry| &entry.client.id),
                                        true,
                                    )
                            }
                        />
                    </Show>
                    <Button
                        label="Clear selection"
                        look="ghost small"
                        on_click=move |()| ticks.clear()
                    />
                    <Show when=move || count() != 0>
                        <Button
                            label="Replace selected"
                            look="small"
                            icon=Icon::Refresh
                            on_click=replace
                        />
                        <Button
                            label="Delete selected"
                            look="danger small"
                            icon=Icon::Trash
                            on_click=delete
                        />
                    </Show>
                </div>
            </Show>
        </div>
    }
}
