//! The current route, kept in step with the URL's hash.

use leptos::ev;
use leptos::prelude::*;

use crate::browser::page;
use crate::model::fleet::proof::Proof;
use crate::model::fleet::query::{Filter, Query};
use crate::model::navigation::Route;

#[derive(Clone, Copy)]
pub struct Router {
    route: RwSignal<Route>,
    screen: Memo<Route>,
    query: RwSignal<Query>,
}

impl Router {
    pub fn new() -> Self {
        let route = RwSignal::new(Route::NotFound);
        let router = Self {
            route,
            screen: Memo::new(move |_| route.get().screen()),
            query: RwSignal::default(),
        };
        let follow_address = move || {
            // The list's own address lacks a private search, so going back to it must not clear that.
            let is_last_list = page::hash() == router.list().href();
            router.set(if is_last_list { router.list() } else { Route::parse(&page::hash()) });
        };
        follow_address();
        window_event_listener(ev::hashchange, move |_| follow_address());
        // Going back to an address with another language changes more than the hash, so
        // `hashchange` does not fire.
        window_event_listener(ev::popstate, move |_| follow_address());
        router
    }

    fn set(self, route: Route) {
        if let Route::Clients(query) = &route
            && *query != *self.query.read_untracked()
        {
            self.query.set(query.clone());
        }
        self.route.set(route);
    }

    pub(in crate::state) fn forget_private_search(self) {
        if self.query.read_untracked().filter.is_private {
            self.query.write().filter = Filter::default();
        }
    }

    /// The route of the current screen. It changes only when a different screen should be shown.
    pub fn screen(self) -> Route {
        self.screen.get()
    }

    /// The client list's query, which is kept on other screens so that the user can return to it.
    pub fn query(self) -> Query {
        self.query.get()
    }

    /// The link from `rollout.sh` counts only in its list, and on the pages of clients opened from there.
    pub(in crate::state) fn proof(self) -> Option<Proof> {
        let is_open = matches!(self.screen(), Route::Clients(_) | Route::Client { .. });
        self.query.read().filter.proof.clone().filter(|_| is_open)
    }

    /// Changes the list's query, and returns to its first page.
    pub fn amend_query(self, change: impl FnOnce(&mut Query)) {
        let before = self.query.get_untracked();
        let mut query = Query { page: 0, ..before.clone() };
        change(&mut query);
        // Add one history entry for a search, not one for each letter typed.
        let is_typing = query.filter.search != before.filter.search
            && !before.filter.search.is_empty()
            && !query.filter.search.is_empty();
        self.show(Route::Clients(query), !is_typing);
    }

    pub fn clear_filters(self) {
        self.amend_query(|query| query.filter = Filter::default());
    }

    /// Goes to the list, if the screen is about this client.
    pub(in crate::state) fn leave_client(self, client_id: &str) {
        if let Route::Client { id } | Route::Replace { id, .. } = self.screen.get_untracked()
            && id == client_id
        {
            self.replace(self.list());
        }
    }

    pub fn go(self, route: Route) {
        self.show(route, true);
    }

    /// Like `go`, but replaces the current history entry, so Back skips it.
    pub fn replace(self, route: Route) {
        self.show(route, false);
    }

    fn show(self, route: Route, add_to_history: bool) {
        if route != self.route.get_untracked() {
            page::set_hash(&route.href(), add_to_history);
            self.set(route);
        }
    }

    /// The route to the client list, with the user's last query.
    pub fn list(self) -> Route {
        Route::Clients(self.query.get_untracked())
    }
}
