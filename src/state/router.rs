//! The current route, kept in step with the URL's hash.

use leptos::ev;
use leptos::prelude::*;

use crate::browser::page;
use crate::model::fleet::query::Query;
use crate::model::navigation::Route;

#[derive(Clone, Copy)]
pub struct Router {
    route: RwSignal<Route>,
    /// Changes only when another screen should show.
    pub screen: Memo<Route>,
    /// The list's query, which other screens remember for the way back.
    pub query: Memo<Query>,
}

impl Router {
    pub fn new() -> Self {
        let route = RwSignal::new(Route::parse(&page::hash()));
        let query = Memo::new(move |previous| match route.get() {
            Route::Clients(query) => query,
            _ => previous.cloned().unwrap_or_default(),
        });
        window_event_listener(ev::hashchange, move |_| route.set(Route::parse(&page::hash())));
        Self { route, screen: Memo::new(move |_| route.get().screen()), query }
    }

    pub fn go(self, route: Route) {
        self.show(route, true);
    }

    /// As `go`, but Back skips the route that is being left.
    pub fn replace(self, route: Route) {
        self.show(route, false);
    }

    fn show(self, route: Route, add_to_history: bool) {
        if route != self.route.get_untracked() {
            page::set_hash(&route.href(), add_to_history);
            self.route.set(route);
        }
    }

    /// The list as the user last had it.
    pub fn list(self) -> Route {
        Route::Clients(self.query.get_untracked())
    }
}
