//! `#/`: every client, to find, review, export and delete.

mod filters;
mod row;
mod selection;
mod summary;
mod table;
mod toolbar;

use std::sync::Arc;

use leptos::prelude::*;

use super::shared::list_gate::{ListTrouble, Loading};
use crate::browser::text::lower_nfkd;
use crate::model::fleet::Entry;
use crate::model::fleet::query::{Filter, PAGE_SIZE, Page, Query};
use crate::model::route::Route;
use crate::state::State;
use crate::state::router::Router;
use crate::ui::{Button, Icon, LinkButton, PageHeader, Pager, When};

type Entries = Memo<Vec<Arc<Entry>>>;

/// Changes the query in the URL, and returns to its first page.
fn amend(router: Router, change: &dyn Fn(&mut Query)) {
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
    amend(router, &|query| query.filter = Filter::default());
}

#[component]
pub fn ListPage() -> impl IntoView {
    let clients = State::get().clients;
    let is_loaded = move || clients.status.get().is_loaded;
    let is_empty = move || clients.fleet.get().entries().is_empty();
    view! {
        <PageHeader title="OAuth clients" lead="The credentials with which probes, Terraform and scripts call Turbonomic's API.">
            <LinkButton label="New client" href=new_client_href() look="primary" icon=Icon::Add />
        </PageHeader>
        <ListTrouble />
        <Loading />
        <When is=move || is_loaded() && is_empty()><FirstSteps /></When>
        <When is=move || is_loaded() && !is_empty()><Browser /></When>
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
    let sorted = long_list(move || sort.get().apply(clients.fleet.get()));
    let matching = long_list(move || filter.get().apply(&sorted.read(), lower_nfkd));
    let page =
        Memo::new(move |_| Page::new(router.query.get().page, PAGE_SIZE, matching.read().count()));
    let rows = long_list(move || matching.read().entries_on(page.get()));
    let selection = selection::Selection::new(matching);
    view! {
        <summary::Summary />
        <div class="list">
            <filters::Filters />
            <toolbar::Toolbar matching />
            <table::Table rows selection />
            <When is=move || rows.read().is_empty()>
                <div class="empty">
                    <h2>"No clients match"</h2>
                    <p>"The search looks at names, IDs and roles."</p>
                    <Button label="Show all clients" on_click=move |()| clear_filters(router) />
                </div>
            </When>
            <toolbar::SelectionBar matching selection />
            <Pager label="Pages of clients" page on_turn=move |page| amend(router, &|query| query.page = page) />
        </div>
    }
}

/// Always counts as changed: comparing long lists would cost more than it saves.
fn long_list<T: Send + Sync + 'static>(compute: impl Fn() -> T + Send + Sync + 'static) -> Memo<T> {
    Memo::new_with_compare(move |_| compute(), |_, _| true)
}

#[component]
fn FirstSteps() -> impl IntoView {
    let clients = State::get().clients;
    view! {
        <div class="empty card">
            {Icon::Key.view()}
            <h2>"No clients yet"</h2>
            <p>"A client is an ID and a secret that a probe or a script exchanges for short-lived tokens. Give each consumer its own, in the narrowest role that does its job."</p>
            <div class="actions">
                <LinkButton label="Create your first client" href=new_client_href() look="primary" />
                <Button label="Refresh" icon=Icon::Refresh on_click=move |()| clients.refresh() />
            </div>
        </div>
    }
}
