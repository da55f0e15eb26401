use super::row::{KnownColumns, Row};
use crate::model::fleet::query::Column;
use crate::pages::clients::selection::Selection;
use crate::pages::prelude::*;

#[component]
pub fn Table(rows: Memo<Vec<Arc<Entry>>>, selection: Selection) -> impl IntoView {
    let clients = State::get().clients;
    let columns = Memo::new(move |_| KnownColumns::of(&clients.fleet()));
    let known_headings = move || {
        let KnownColumns { owner, clusters } = columns.get();
        let headings = [
            owner.then(|| ("plain owner", tr!("Owner"))),
            clusters.then(|| ("plain clusters", tr!("Clusters"))),
            Some(("plain status", tr!("Status"))),
        ];
        column_headings(&Vec::from_iter(headings.into_iter().flatten()))
    };
    let are_all_selected = move || {
        !rows.read().is_empty() && rows.read().iter().all(|entry| selection.has(&entry.client.id))
    };
    let select_all = move |is_selected| {
        selection.set(rows.read().iter().map(|entry| &entry.client.id), is_selected)
    };
    // The key has the whole client, because the list may correct what the server said at creation.
    let key = move |entry: &Arc<Entry>| (entry.client.clone(), entry.is_new, columns.get());
    let row = move |entry: Arc<Entry>| {
        let (client, is_new) = (entry.client.clone(), entry.is_new);
        view! { <Row client is_new columns=columns.get_untracked() selection /> }
    };
    view! {
        <table
            class="clients"
            class:with-facts=move || columns.get() != KnownColumns::default()
            aria-label=tr!("Clients")
            tabindex="-1"
            data-focus-fallback=""
        >
            <thead>
                <tr>
                    <td class="select">
                        <Choice
                            label=tr!("Select this page")
                            hide_label=true
                            is_checked=are_all_selected
                            on_change=select_all
                        />
                    </td>
                    {Column::ALL.map(heading).collect_view()}
                    {live(known_headings)}
                    <th class="row-actions" scope="col">
                        <span class="visually-hidden">{tr!("Actions")}</span>
                    </th>
                </tr>
            </thead>
            <tbody>
                <For each=move || columns.with(|_| rows.get()) key children=row />
            </tbody>
        </table>
    }
}

fn heading(column: Column) -> impl IntoView {
    let router = State::get().router;
    let order = move || match router.query().sort {
        sort if sort.column != column => "none",
        sort if sort.descending => "descending",
        _ => "ascending",
    };
    view! {
        <th scope="col" class=column.key() aria-sort=order>
            <Button
                label=column.names().1
                look=Look::Sort
                icon=Icon::Next
                on_click=move |()| {
                    router.amend_query(|query| query.sort = query.sort.toggled(column))
                }
            />
        </th>
    }
}
