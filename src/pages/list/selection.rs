//! The list's selected rows. Actions apply only to those that match the current filters.

use std::sync::Arc;

use leptos::prelude::*;

use crate::model::fleet::Entry;

use super::action::{ListAction, action_handler};
use crate::i18n::number;
use crate::model::fleet::query::Subset;
use crate::model::fleet::to_delete::ToDelete;
use crate::pages::shared::ticks::{DeleteSelected, ReplaceSelected, Ticks};
use crate::state::State;

use crate::ui::{Button, Look, Size, text};

#[derive(Clone, Copy)]
pub struct Selection {
    pub ticks: Ticks,
    /// The selected rows that match the filters.
    visible: Memo<Vec<Arc<Entry>>>,
    /// The number of selected rows, including those that a filter hides.
    total: Memo<usize>,
}

impl Selection {
    pub fn new(matching: Memo<Subset>) -> Self {
        let clients = State::get().clients;
        let ticks = Ticks::default();
        let is_ticked = move |entry: &Arc<Entry>| ticks.has(&entry.client.id);
        // When nothing is selected, avoid scanning the list on every keystroke in the search box.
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
                clients.fleet().entries().iter().filter(|entry| is_ticked(entry)).count()
            }
        });
        Self { ticks, visible, total }
    }
}

/// The bar is below the table and sticks to the window, so that the rows do not move when it
/// appears.
#[component]
pub fn SelectionBar(matching: Memo<Subset>, selection: Selection) -> impl IntoView {
    let clients = State::get().clients;
    let on_action = action_handler();
    let Selection { ticks, visible, total } = selection;
    let count = move || visible.read().len();
    let summary = move || summary(count(), total.get().saturating_sub(count()));
    let select_all_label =
        move || tr!("Select all {number} that match", number = number(matching.read().count()));
    let select_all = move |()| {
        ticks.set(matching.read().entries().iter().map(|entry| &entry.client.id), true);
    };
    let delete = move |()| {
        let fleet = clients.fleet();
        let to_delete =
            visible.read().iter().map(|entry| ToDelete::in_fleet(&entry.client, &fleet)).collect();
        on_action.run(ListAction::DeleteMany(to_delete));
    };
    let replace = move |()| {
        let ids = visible.read().iter().map(|entry| entry.client.id.clone()).collect();
        on_action.run(ListAction::Replace { ids });
    };
    view! {
        <div class="selection-bar">
            <p aria-live="polite" prop:textContent=text(summary)></p>
            <Show when=move || total.get() != 0>
                <div class="actions">
                    <Show when=move || count() != matching.read().count()>
                        <Button
                            label=select_all_label
                            look=Look::Ghost
                            size=Size::Small
                            on_click=select_all
                        />
                    </Show>
                    <Button
                        label=tr!("Clear selection")
                        look=Look::Ghost
                        size=Size::Small
                        on_click=move |()| ticks.clear()
                    />
                    <Show when=move || count() != 0>
                        <ReplaceSelected on_click=replace />
                        <DeleteSelected on_click=delete />
                    </Show>
                </div>
            </Show>
        </div>
    }
}

fn summary(visible: usize, hidden: usize) -> String {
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
