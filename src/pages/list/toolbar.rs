//! The line above the table: how many clients there are, and what can be done with them.

use std::sync::Arc;

use leptos::prelude::*;

use super::clear_filters;
use super::selection::Selection;
use crate::browser::{clock, download};
use crate::model::fleet::Entry;
use crate::model::fleet::export;
use crate::model::fleet::query::{Filter, Subset};
use crate::model::text::{counted, grouped};
use crate::state::State;
use crate::state::deletion::Target;
use crate::ui::{Button, Icon, When, text};

#[component]
pub fn Toolbar(matching: Memo<Subset>) -> impl IntoView {
    let State { clients, router, toast, .. } = State::get();
    let is_filtered = move || router.query.get().filter != Filter::default();
    let is_reading = Signal::derive(move || clients.status.get().reads_in_flight > 0);
    let count = move || {
        let all = counted(clients.fleet.get().entries().len(), "client");
        if is_filtered() {
            format!("{} of {all}", grouped(matching.read().count() as u64))
        } else {
            all
        }
    };
    let save = move |ending: &str, write: fn(&[Arc<Entry>]) -> String| {
        let today: String =
            crate::model::text::time::iso_time(clock::now()).chars().take(10).collect();
        let (name, entries) =
            (format!("oauth-clients-{today}.{ending}"), matching.read().entries());
        if download::save(&name, &write(&entries)) {
            toast.show(format!("Exported {} to {name}.", counted(entries.len(), "client")));
        }
    };
    view! {
        <div class="toolbar">
            <div class="actions">
                <p class="total" role="status">{text(count)} {text(move || if is_reading.get() { ", refreshing…" } else { "" }.into())}</p>
                <When is=is_filtered>
                    <Button label="Clear filters" look="ghost small" on_click=move |()| clear_filters(router) />
                </When>
            </div>
            <div class="actions">
                <Button label="Refresh" look="ghost small" icon=Icon::Refresh on_click=move |()| clients.refresh() />
                <Button label="Export CSV" look="ghost small" icon=Icon::Download on_click=move |()| save("csv", export::csv) />
                <Button label="Export JSON" look="ghost small" icon=Icon::Download on_click=move |()| save("json", export::json) />
            </div>
        </div>
    }
}

/// It stands under the table and sticks to the window, so that ticking a row moves no other row.
#[component]
pub fn SelectionBar(matching: Memo<Subset>, selection: Selection) -> impl IntoView {
    let deletion = State::get().deletion;
    let count = move || selection.visible.read().len();
    let summary = move || match (count(), selection.hidden_count.get()) {
        (0, 0) => String::new(),
        (count, 0) => format!("{} selected", grouped(count as u64)),
        (count, hidden) => format!(
            "{} selected. {} more, hidden by the filters, will not be deleted.",
            grouped(count as u64),
            grouped(hidden as u64)
        ),
    };
    let ask = move |()| {
        deletion.ask(Target::Many(
            selection.visible.read().iter().map(|entry| entry.client.clone()).collect(),
        ))
    };
    view! {
        <div class="selection-bar">
            <p aria-live="polite">{text(summary)}</p>
            <When is=move || !summary().is_empty()>
                <div class="actions">
                    <When is=move || { count() < matching.read().count() }>
                        <Button
                            label=move || format!("Select all {} that match", grouped(matching.read().count() as u64))
                            look="ghost small"
                            on_click=move |()| selection.set(&matching.read().entries(), true)
                        />
                    </When>
                    <Button label="Clear selection" look="ghost small" on_click=move |()| selection.clear() />
                    <When is=move || { count() > 0 }>
                        <Button label="Delete selected" look="danger small" icon=Icon::Trash on_click=ask />
                    </When>
                </div>
            </When>
        </div>
    }
}
