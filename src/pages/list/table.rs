use std::sync::Arc;

use leptos::prelude::*;

use super::row::Row;
use super::selection::Selection;
use super::{Entries, amend};
use crate::model::fleet::Entry;
use crate::model::fleet::query::{Column, PAGE_SIZE};
use crate::state::State;
use crate::ui::{Button, Choice, Icon, KeptWhen, text};

#[component]
pub fn Table(rows: Entries, selection: Selection) -> impl IntoView {
    let all_ticked =
        move || !rows.read().is_empty() && rows.read().iter().all(|entry| selection.has(entry));
    let place = move |index: usize| {
        // A row that is off the page keeps its last entry.
        let entry = Memo::new(move |last: Option<&Arc<Entry>>| {
            rows.read().get(index).or(last).cloned().unwrap_or_default()
        });
        view! { <KeptWhen is=move || { index < rows.read().len() }><Row entry selection /></KeptWhen> }.into_any()
    };
    view! {
        <table class="clients" aria-label="Clients" tabindex="-1" data-focus-fallback="">
            <thead>
                <tr>
                    <td class="tick">
                        <Choice label="Select this page" hide_label=true is_checked=all_ticked on_change=move |is_ticked| selection.set(&rows.read(), is_ticked) />
                    </td>
                    {Vec::from(Column::ALL.map(heading))}
                    <th class="row-actions" scope="col"><span class="visually-hidden">"Actions"</span></th>
                </tr>
            </thead>
            <tbody>{(0..PAGE_SIZE).map(place).collect::<Vec<_>>()}</tbody>
        </table>
    }
}

fn heading(column: Column) -> AnyView {
    let router = State::get().router;
    let order = move || match router.query.get().sort {
        sort if sort.column != column => "none".into(),
        sort if sort.descending => "descending".into(),
        _ => "ascending".into(),
    };
    view! {
        <th scope="col" class=column.key() aria-sort=text(order)>
            <Button label=column.label() look="sort" icon=Icon::Next on_click=move |()| amend(router, &|query| query.sort = query.sort.toggled(column)) />
        </th>
    }
    .into_any()
}
