//! The toolbar above the table: search, filters, refresh and export.

use std::sync::Arc;

use leptos::prelude::*;

use super::filters::Filters;
use crate::browser::{clock, download};
use crate::model::fleet::query::Subset;
use crate::model::fleet::{Entry, export};
use crate::state::State;
use crate::ui::{Button, Icon, Look, Size};

#[component]
pub fn Toolbar(matching: Memo<Subset>) -> impl IntoView {
    let State { clients, freshness, toast, .. } = State::get();
    let save = move |ending: &str, write: fn(&[Arc<Entry>]) -> String| {
        let name = format!("oauth-clients-{}.{ending}", clock::today());
        let entries = matching.read().entries();
        if download::save(&name, &write(&entries)) {
            toast.show(tr!(
                "Exported {count} client as {name}."
                    | "Exported {count} clients as {name}." % entries.len(),
                name
            ));
        }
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
                <Button
                    label=tr!("Export CSV")
                    look=Look::Ghost
                    size=Size::Small
                    icon=Icon::Download
                    on_click=move |()| save("csv", export::csv)
                />
                <Button
                    label=tr!("Export JSON")
                    look=Look::Ghost
                    size=Size::Small
                    icon=Icon::Download
                    on_click=move |()| save("json", export::json)
                />
            </div>
        </div>
    }
}
