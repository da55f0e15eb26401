//! What outlives a page. All of it is in memory only.

pub mod batch;
pub mod clients;
pub mod creation;
pub mod deletion;
pub mod freshness;
pub mod planning;
pub mod router;
pub mod runner;
pub mod sealing;
pub mod sending;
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
    pub freshness: freshness::Freshness,
    pub creation: creation::Creation,
    pub planning: planning::Planning,
    pub batch: batch::Batch,
    pub deletion: deletion::Deletions,
    pub trial: trial::Trial,
}

impl State {
    pub fn start(instance: Instance) -> Self {
        let (router, toast) = (router::Router::new(), toast::Toast::new());
        let session = session::Session::new(Arc::new(instance));
        let clients = clients::Clients::new(session);
        let freshness = freshness::Freshness::new(session, clients);
        let creation = creation::Creation::new(session, clients, freshness, router);
        let state = Self {
            router,
            toast,
            session,
            clients,
            freshness,
            creation,
            planning: planning::Planning::default(),
            batch: batch::Batch::new(session, clients, freshness, creation),
            deletion: deletion::Deletions::new(session, clients, freshness, router, toast),
            trial: trial::Trial::new(session, clients, freshness),
        };
        freshness.watch(move || state.forget_user());
        // A sign-out in another tab looks the same as an expiry.
        Effect::new(move || {
            if session.is_expired() {
                state.trial.wipe();
            }
        });
        page::guard_unload(move || {
            state.creation.is_at_stake() || state.batch.is_at_stake() || state.deletion.is_running()
        });
        provide_context(state);
        state
    }

    pub fn get() -> Self {
        expect_context()
    }

    /// Whether a dialog holds a secret that has not been saved. Nothing may cover it.
    pub fn shows_secret(self) -> bool {
        self.creation.handover.read().is_some() || self.batch.shows_secrets()
    }

    /// The next user inherits nothing, except a secret that has not been saved.
    fn forget_user(self) {
        self.clients.clear();
        self.trial.wipe();
        self.creation.clear();
        self.planning.clear();
        self.batch.runner.stop();
        self.deletion.dismiss();
        self.toast.clear();
    }
}
