//! `#/`: the list, where the user finds, reviews, exports and deletes clients.

mod action;
mod filters;
mod row;
mod search;
mod selection_bar;
mod summary;
mod table;
mod toolbar;

pub use self::action::{ExportFormat, ListAction};
use self::filters::{FilterExplanation, LinkedClients};
use self::search::SearchRemark;
use self::selection_bar::SelectionBar;
use self::summary::Summary;
use self::table::Table;
use self::toolbar::Toolbar;
use super::clients::list_gate::{ListTrouble, Loading};
use super::clients::selection::Selection;
use crate::browser::language::collate;
use crate::model::fleet::query::{DEFAULT_PAGE_SIZE, Filter, PAGE_SIZES, Page, Query, Subset};
use crate::model::fleet::search::Search;
use crate::pages::prelude::*;

#[component]
pub fn ListPage(#[prop(into)] on_action: Callback<ListAction>) -> impl IntoView {
    provide_context(on_action);
    let State { clients, session, .. } = State::get();
    let is_empty = move || clients.fleet().entries().is_empty();
    view! {
        <PageHeader title=tr!("OAuth clients")>
            <LinkButton label=tr!("Import") href=Route::Import.href() look=Look::Ghost />
            <LinkButton
                label=tr!("New client")
                href=new_client_href()
                look=Look::Primary
                icon=Icon::Add
            />
        </PageHeader>
        <ListTrouble />
        <Loading />
        <Show when=move || clients.status().is_whole() && is_empty()>
            <FirstSteps />
        </Show>
        <Show when=move || clients.status().is_loaded && !is_empty() && !session.is_expired()>
            <Browser />
        </Show>
    }
}

fn new_client_href() -> String {
    Route::New { duplicate_of: None }.href()
}

#[component]
fn Browser() -> impl IntoView {
    let State { clients, router, place, .. } = State::get();
    // Each stage reruns only for its own part of the query, so a keystroke does not sort.
    let sort = Memo::new(move |_| router.query().sort);
    let filter = Memo::new(move |_| router.query().filter);
    let sorted = Memo::new(move |_| sort.get().apply(&clients.fleet(), collate));
    let search =
        Memo::new(move |_| Search::among(clients.fleet().entries(), &filter.read().search));
    let found = Memo::new(move |_| search.read().narrow(&sorted.read()));
    let matching = Memo::new(move |_| filter.read().narrow(&found.read()));
    let page = Memo::new(move |_| {
        let Query { page, size, .. } = router.query();
        Page::new(page, size, matching.read().len())
    });
    let rows = Memo::new(move |_| page.get().of(&matching.read()).to_vec());
    let selection = Selection(place.selected_ids);

    reveal_new_client(matching);
    view! {
        <div class="list">
            <Summary found matching />
            <Toolbar matching />
            <FilterExplanation />
            <LinkedClients />
            <SearchRemark search />
            <Table rows selection />
            <Show when=move || rows.read().is_empty()>
                <div class="empty">
                    <h2>{tr!("No clients match")}</h2>
                    <p>
                        {tr!(
                            "Search for a name, an ID, a role, an owner or a cluster. You can also paste a list of names or IDs, or a token."
                        )}
                    </p>
                    <Button
                        label=tr!("Show all clients")
                        on_click=move |()| router.clear_filters()
                    />
                </div>
            </Show>
            <SelectionBar matching selection />
            <Footer page />
        </div>
    }
}

#[component]
fn Footer(page: Memo<Page>) -> impl IntoView {
    let router = State::get().router;
    let sizes = PAGE_SIZES.map(|size| SelectOption::new(&size.to_string(), &size.to_string()));
    let choose_size = move |size: String| {
        router.amend_query(|query| query.size = size.parse().unwrap_or(DEFAULT_PAGE_SIZE));
    };
    view! {
        <div class="list-footer">
            <Select
                label=tr!("Rows per page")
                options=Vec::from(sizes)
                value=move || router.query().size.to_string()
                on_change=choose_size
            />
            <Pager
                label=tr!("Pages of clients")
                page
                on_turn=move |page| router.amend_query(|query| query.page = page)
            />
        </div>
    }
}

/// Turns to the page that has the new client, and clears the filters if they hide that client.
fn reveal_new_client(matching: Memo<Subset>) {
    let State { clients, router, .. } = State::get();
    Effect::new(move || {
        let Some(id) = clients.id_to_reveal() else {
            return;
        };
        let query = untrack(|| router.query());
        let position = matching.read().iter().position(|entry| entry.client.id == id);
        match position {
            Some(position) => {
                router.replace(Route::Clients(Query { page: position / query.size, ..query }))
            }
            None if clients.fleet().get(&id).is_some() => {
                return router
                    .replace(Route::Clients(Query { filter: Filter::default(), ..query }));
            }
            None => {}
        }
        clients.set_id_to_reveal(None);
        focus::first_after_render(format!("td > a[href='{}']", Route::Client { id }.href()));
    });
}

#[component]
fn FirstSteps() -> impl IntoView {
    let freshness = State::get().freshness;
    view! {
        <div class="empty card">
            {Icon::Key.view()} <h2>{tr!("No clients yet")}</h2>
            <p>
                {tr!(
                    "A client is an ID and a secret that a probe or a script exchanges for short-lived \
                 tokens. Give each application its own client, with the narrowest role that it needs."
                )}
            </p> <div class="actions">
                <LinkButton
                    label=tr!("Create your first client")
                    href=new_client_href()
                    look=Look::Primary
                />
                <Button
                    label=tr!("Refresh")
                    icon=Icon::Refresh
                    on_click=move |()| freshness.refresh()
                />
            </div>
        </div>
    }
}
