//! What outlives a page. All of it is in memory only.

pub mod clients;
pub mod creation;
pub mod deletion;
pub mod router;
pub mod session;
pub mod toast;
pub mod trial;

use std::sync::Arc;

use leptos::prelude::*;

use crate::browser::page;
use crate::model::instance::Instance;

/// The app's one context. Each part gets only the parts that it needs.
#[derive(Clone, Copy)]
pub struct State {
    pub router: router::Router,
    pub toast: toast::Toast,
    pub session: session::Session,
    pub clients: clients::Clients,
    pub creation: creation::Creation,
    pub deletion: deletion::Deletions,
    pub trial: trial::Trial,
}

impl State {
    /// Asks for the user, the version and the list together.
    pub fn start(instance: Instance) -> Self {
        let (router, toast) = (router::Router::new(), toast::Toast::new());
        let session = session::Session::new(Arc::new(instance));
        let clients = clients::Clients::new(session);
        let state = Self {
            router,
            toast,
            session,
            clients,
            creation: creation::Creation::new(session, clients, router),
            deletion: deletion::Deletions::new(session, clients, router, toast),
            trial: trial::Trial::new(session, clients),
        };
        session.check();
        Effect::new(move || {
            session.track_sign_ins();
            clients.refresh();
        });
        page::guard_unload(move || state.creation.is_at_stake() || state.deletion.is_running());
        provide_context(state);
        state
    }

    pub fn get() -> Self {
        expect_context()
    }

    /// Signs out, and forgets what this user saw.
    pub async fn sign_out(self) -> Result<(), crate::api::ApiError> {
        self.session.sign_out().await?;
        self.clients.clear();
        self.trial.clear();
        self.creation.dismiss_failure();
        self.toast.clear();
        Ok(())
    }
}
