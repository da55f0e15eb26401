//! The toolbar above the table: search, filters, refresh and export.

use super::action::{ExportFormat, ListAction, action_handler};
use super::filters::Filters;
use crate::model::fleet::query::Subset;
use crate::pages::prelude::*;

#[component]
pub fn Toolbar(matching: Memo<Subset>) -> impl IntoView {
    let State { clients, freshness, .. } = State::get();
    let on_action = action_handler();
    let export = move |label: &'static str, format| {
        let on_click =
            move |()| on_action.run(ListAction::Export { entries: matching.get(), format });
        view! { <Button label look=Look::Ghost size=Size::Small icon=Icon::Download on_click /> }
    };
    view! {
        <div class="toolbar">
            <Filters />
            <div class="actions" aria-busy=move || clients.is_reading().to_string()>
                <Button
                    label=tr!("Refresh")
                    look=Look::Ghost
                    hide_label=true
                    icon=Icon::Refresh
                    on_click=move |()| freshness.refresh()
                />
                {export(tr!("Export CSV"), ExportFormat::Csv)}
                {export(tr!("Export JSON"), ExportFormat::Json)}
            </div>
        </div>
        <Show when=move || clients.inventory().read().is_unexported()>
            <p class="hint backup-reminder">
                {tr!(
                    "Only this browser has your latest changes to the inventory. Export all clients to back them up."
                )}
            </p>
        </Show>
    }
}
