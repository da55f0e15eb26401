use std::sync::Arc;

use leptos::prelude::*;

use super::selection::Selection;
use super::{Entries, amend};
use crate::model::finding::Finding;
use crate::model::fleet::Entry;
use crate::model::query::Column;
use crate::model::route::Route;
use crate::pages::shared::client_facts::{copyable_id, created, token_lifetime, values};
use crate::state::State;
use crate::state::deletion::Target;
use crate::ui::{Button, Choice, Icon, text};

#[component]
pub fn Table(rows: Entries, selection: Selection) -> impl IntoView {
    let all_ticked =
        move || !rows.read().is_empty() && rows.read().iter().all(|entry| selection.has(entry));
    // A client never changes on the server, but its findings depend on the others.
    let key = |entry: &Arc<Entry>| format!("{:?}{}", entry.findings, entry.client.id);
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
            <tbody>
                <For each=move || rows.get() key=key children=move |entry| row(entry, selection) />
            </tbody>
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

fn row(entry: Arc<Entry>, selection: Selection) -> AnyView {
    let deletion = State::get().deletion;
    let client = entry.client.clone();
    let name = client.label().to_owned();
    let mark = |finding: &Finding| {
        view! { <span class="mark" title=finding.wording().why>{Icon::Warning.view()} {finding.wording().label}</span> }.into_any()
    };
    let cell = |column: Column, content: AnyView| {
        view! { <td class=column.key()>{content}</td> }.into_any()
    };
    let title = view! {
        <a href=Route::Client { id: client.id.clone() }.href() translate="no"><bdi>{name.clone()}</bdi></a>
        <span class="marks">{entry.findings.iter().map(mark).collect::<Vec<_>>()}</span>
    };
    let cells = vec![
        cell(Column::Name, title.into_any()),
        cell(Column::Id, copyable_id(&client, format!("Copy ID of {name}"))),
        cell(Column::Role, values(entry.roles.clone())),
        cell(Column::Methods, values(client.method_labels())),
        cell(Column::Lifetime, token_lifetime(&client)),
        cell(Column::Created, created(&client)),
    ];
    let ticked = entry.clone();
    view! {
        <tr>
            <td class="tick">
                <Choice
                    label=format!("Select {name}")
                    hide_label=true
                    is_checked=move || selection.has(&ticked)
                    on_change=move |is_ticked| selection.set(std::slice::from_ref(&entry), is_ticked)
                />
            </td>
            {cells}
            <td class="row-actions">
                <Button label=format!("Delete {name}") look="ghost icon-only small" icon=Icon::Trash on_click=move |()| deletion.ask(Target::One(client.clone())) />
            </td>
        </tr>
    }
    .into_any()
}
