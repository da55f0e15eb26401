//! The list's selected rows. Actions apply only to those that match the current filters.

use super::action::{ListAction, action_handler};
use crate::model::fleet::query::Subset;
use crate::model::fleet::to_delete::ToDelete;
use crate::pages::clients::selection::{Selection, selection_summary};
use crate::pages::prelude::*;

#[derive(Clone, Copy)]
pub struct SelectedRows {
    pub selection: Selection,
    /// The selected rows that match the filters.
    visible: Memo<Vec<Arc<Entry>>>,
    /// The number of selected rows, including those that a filter hides.
    total: Memo<usize>,
}

impl SelectedRows {
    pub fn new(matching: Memo<Subset>) -> Self {
        let State { clients, place, .. } = State::get();
        let selection = Selection(place.selected_ids);
        let is_selected = move |entry: &Arc<Entry>| selection.has(&entry.client.id);
        // When nothing is selected, avoid scanning the list on every keystroke in the search box.
        let visible = Memo::new(move |_| {
            if selection.is_empty() {
                Vec::new()
            } else {
                matching.read().entries().into_iter().filter(is_selected).collect()
            }
        });
        let total = Memo::new(move |_| {
            if selection.is_empty() {
                0
            } else {
                clients.fleet().entries().iter().filter(|entry| is_selected(entry)).count()
            }
        });
        Self { selection, visible, total }
    }
}

/// The bar is below the table and sticks to the window, so that the rows do not move when it
/// appears.
#[component]
pub fn SelectionBar(matching: Memo<Subset>, selected: SelectedRows) -> impl IntoView {
    let clients = State::get().clients;
    let on_action = action_handler();
    let SelectedRows { selection, visible, total } = selected;
    let count = move || visible.read().len();
    let summary = move || selection_summary(count(), total.get().saturating_sub(count()));
    let select_all_label =
        move || tr!("Select all {number} that match", number = number(matching.read().count()));
    let select_all = move |()| {
        selection.set(matching.read().entries().iter().map(|entry| &entry.client.id), true);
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
                        on_click=move |()| selection.clear()
                    />
                    <Show when=move || count() != 0>
                        <Button
                            label=tr!("Replace selected")
                            size=Size::Small
                            icon=Icon::Refresh
                            on_click=replace
                        />
                        <Button
                            label=tr!("Delete selected")
                            look=Look::Danger
                            size=Size::Small
                            icon=Icon::Trash
                            on_click=delete
                        />
                    </Show>
                </div>
            </Show>
        </div>
    }
}
