//! The list's selected rows. Actions apply only to those that match the current filters.

use super::action::{ListAction, action_handler};
use crate::model::fleet::query::Subset;
use crate::pages::clients::selection::{Selection, selection_summary};
use crate::pages::prelude::*;

/// The bar is below the table and sticks to the window, so that the rows do not move when it
/// appears.
#[component]
pub fn SelectionBar(matching: Memo<Subset>, selection: Selection) -> impl IntoView {
    let clients = State::get().clients;
    let on_action = action_handler();
    let selected_among = move |entries: &[Arc<Entry>]| {
        // When nothing is selected, avoid scanning the list on every keystroke in the search box.
        let scanned = if selection.is_empty() { &[] } else { entries };
        let selected = scanned.iter().filter(|entry| selection.has(&entry.client.id));
        selected.map(|entry| entry.client.clone()).collect::<Vec<_>>()
    };
    let visible = Memo::new(move |_| selected_among(&matching.read()));
    let total = Memo::new(move |_| selected_among(clients.fleet().entries()).len());
    let count = move || visible.read().len();
    let summary = move || selection_summary(count(), total.get().saturating_sub(count()));
    let select_all_label =
        move || tr!("Select all {number} that match", number = number(matching.read().len()));
    let select_all =
        move |()| selection.set(matching.read().iter().map(|entry| &entry.client.id), true);
    let (look, size) = (Look::Ghost, Size::Small);
    view! {
        <div class="selection-bar">
            <p aria-live="polite" prop:textContent=text(summary)></p>
            <Show when=move || total.get() != 0>
                <div class="actions">
                    <Show when=move || count() != matching.read().len()>
                        <Button label=select_all_label look size on_click=select_all />
                    </Show>
                    <Button
                        label=tr!("Clear selection")
                        look
                        size
                        on_click=move |()| selection.clear()
                    />
                    <Show when=move || count() != 0>
                        <Button
                            label=tr!("Replace selected")
                            size
                            icon=Icon::Refresh
                            on_click=move |()| on_action.run(ListAction::Replace(visible.get()))
                        />
                        <Button
                            label=tr!("Delete selected")
                            look=Look::Danger
                            size
                            icon=Icon::Trash
                            on_click=move |()| on_action.run(ListAction::DeleteMany(visible.get()))
                        />
                    </Show>
                </div>
            </Show>
        </div>
    }
}
