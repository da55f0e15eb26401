//! `#/`: every client, to find, review, export and delete.

mod filters;
mod row;
mod selection;
mod summary;
mod table;
mod toolbar;

use leptos::prelude::*;

use self::filters::FindingExplanation;
use self::selection::{Selection, SelectionBar};
use self::summary::Summary;
use self::table::Table;
use self::toolbar::Toolbar;
use super::shared::list_gate::{ListTrouble, Loading};
use crate::browser::focus;
use crate::browser::text::lower_nfkd;
use crate::model::fleet::query::{DEFAULT_PAGE_SIZE, Filter, PAGE_SIZES, Page, Query, Subset};
use crate::model::navigation::Route;
use crate::state::State;
use crate::state::router::Router;
use crate::ui::{Button, Icon, LinkButton, PageHeader, Pager, Select, SelectOption};

/// Changes the query in the URL, and returns to its first page.
fn amend(router: Router, change: impl FnOnce(&mut Query)) {
    let before = router.query.get_untracked();
    let mut query = Query { page: 0, ..before.clone() };
    change(&mut query);
    // A search is one step in the history, and not one for each letter.
    let is_typing = query.filter.search != before.filter.search
        && !before.filter.search.is_empty()
        && !query.filter.search.is_empty();
    if is_typing { router.replace(Route::Clients(query)) } else { router.go(Route::Clients(query)) }
}

fn clear_filters(router: Router) {
    amend(router, |query| query.filter = Filter::default());
}

#[component]
pub fn ListPage() -> impl IntoView {
    let clients = State::get().clients;
    let is_empty = move || clients.fleet.read().entries().is_empty();
    view! {
        <PageHeader title="OAuth clients">
            <LinkButton label="Import" href=Route::Import.href() look="ghost" />
            <LinkButton label="New client" href=new_client_href() look="primary" icon=Icon::Add />
        </PageHeader>
        <ListTrouble />
        <Loading />
        <Show when=move || clients.status.read().is_whole() && is_empty()>
            <FirstSteps />
        </Show>
        <Show when=move || clients.status.read().is_loaded && !is_empty()>
            <Browser />
        </Show>
    }
}

fn new_client_href() -> String {
    Route::New { duplicate_of: None }.href()
}

#[component]
fn Browser() -> impl IntoView {
    let State { clients, router, .. } = State::get();
    // Each stage reruns only for its own part of the query, so a keystroke does not sort.
    let sort = Memo::new(move |_| router.query.get().sort);
    let filter = Memo::new(move |_| router.query.get().filter);
    let sorted = Memo::new(move |_| sort.get().apply(clients.fleet.get()));
    let matching = Memo::new(move |_| filter.get().apply(&sorted.read(), lower_nfkd));
    let page = Memo::new(move |_| {
        let Query { page, size, .. } = router.query.get();
        Page::new(page, size, matching.read().count())
    });
    let rows = Memo::new(move |_| matching.read().entries_on(page.get()));
    let selection = Selection::new(matching);
    let sizes = PAGE_SIZES.map(|size| SelectOption::new(&size.to_string(), &size.to_string()));
    reveal_new_client(matching);
    view! {
        <div class="list">
            <Summary matching />
            <Toolbar matching />
            <FindingExplanation />
            <Table rows ticks=selection.ticks />
            <Show when=move || rows.read().is_empty()>
                <div class="empty">
                    <h2>"No clients match"</h2>
                    <p>"The search looks at names, IDs and roles."</p>
                    <Button label="Show all clients" on_click=move |()| clear_filters(router) />
                </div>
            </Show>
            <SelectionBar matching selection />
            <div class="list-footer">
                <Select
                    label="Rows per page"
                    options=Vec::from(sizes)
                    value=move || router.query.read().size.to_string()
                    on_change=move |size: String| amend(
                        router,
                        |query| query.size = size.parse().unwrap_or(DEFAULT_PAGE_SIZE),
                    )
                />
                <Pager
                    label="Pages of clients"
                    page
                    on_turn=move |page| amend(router, |query| query.page = page)
                />
            </div>
        </div>
    }
}

/// Once its secret is saved, turns to the new client's page, past any filter that hides it.
fn reveal_new_client(matching: Memo<Subset>) {
    let State { creation, clients, router, .. } = State::get();
    Effect::new(move || {
        let Some(id) = creation.unseen.get().filter(|_| creation.handover.read().is_none()) else {
            return;
        };
        let query = router.query.get_untracked();
        let position = matching.read().position(&id);
        match position {
            Some(position) => {
                router.replace(Route::Clients(Query { page: position / query.size, ..query }))
            }
            None if clients.fleet.read().get(&id).is_some() => {
                return router
                    .replace(Route::Clients(Query { filter: Filter::default(), ..query }));
            }
            None => {}
        }
        creation.unseen.set(None);
        focus::after_render(move || {
            focus::first(&format!("td > a[href='{}']", Route::Client { id }.href()));
        });
    });
}

#[component]
fn FirstSteps() -> impl IntoView {
    let freshness = State::get().freshness;
    view! {
        <div class="empty card">
            {Icon::Key.view()} <h2>"No clients yet"</h2>
            <p>
                "A client is an ID and a secret that a probe or a script exchanges for short-lived \
                 tokens. Give each consumer its own, in the narrowest role that does its job."
            </p> <div class="actions">
                <LinkButton
                    label="Create your first client"
                    href=new_client_href()
                    look="primary"
                />
                <Button label="Refresh" icon=Icon::Refresh on_click=move |()| freshness.refresh() />
            </div>
        </div>
    }
}
