//! The line above the table: the search, the filters, and what can be done with the matches.

use std::sync::Arc;

use leptos::prelude::*;

use super::filters::Filters;
use crate::browser::{clock, download};
use crate::model::fleet::query::Subset;
use crate::model::fleet::{Entry, export};
use crate::model::text::counted;
use crate::state::State;
use crate::ui::{Button, Icon};

#[component]
pub fn Toolbar(matching: Memo<Subset>) -> impl IntoView {
    let State { clients, freshness, toast, .. } = State::get();
    let save = move |ending: &str, write: fn(&[Arc<Entry>]) -> String| {
        let (name, entries) =
            (format!("oauth-clients-{}.{ending}", clock::today()), matching.read().entries());
        if download::save(&name, &write(&entries)) {
            toast.show(format!("Exported {} as {name}.", counted(entries.len(), "client")));
        }
    };
    view! {
        <div class="toolbar">
            <Filters />
            <div
                class="actions"
                aria-busy=move || (clients.status.read().reads_in_flight != 0).to_string()
            >
                <Button
                    label="Refresh"
                    look="ghost icon-only refresh"
                    icon=Icon::Refresh
                    on_click=move |()| freshness.refresh()
                />
                <Button
                    label="Export CSV"
                    look="ghost small"
                    icon=Icon::Download
                    on_click=move |()| save("csv", export::csv)
                />
                <Button
                    label="Export JSON"
                    look="ghost small"
                    icon=Icon::Download
                    on_click=move |()| save("json", export::json)
                />
            </div>
        </div>
    }
}
