//! A create in flight, and the secret that it brings. Neither belongs to a page, so leaving the
//! form cannot lose the secret.

use std::collections::HashSet;
use std::sync::Arc;

use leptos::prelude::*;
use leptos::task::spawn_local;

use super::clients::Clients;
use super::router::Router;
use super::session::Session;
use crate::api::{self, ApiError};
use crate::browser::clock;
use crate::model::client::draft::NewClient;
use crate::model::client::{Client, NewCredentials};
use crate::model::purpose::Purpose;
use crate::model::route::Route;

/// How far the server's clock may be behind the browser's.
const CLOCK_SKEW_SECONDS: i64 = 300;

/// A secret that has not been saved yet.
#[derive(Debug)]
pub struct Handover {
    pub credentials: NewCredentials,
    pub purpose: Option<Purpose>,
    pub is_replacement: bool,
}

#[derive(Clone, Debug)]
pub struct Failure {
    pub name: String,
    pub error: ApiError,
    pub aftermath: Aftermath,
}

#[derive(Clone, Debug)]
pub enum Aftermath {
    NotCreated,
    /// The reply was lost, and no such client has appeared in the list.
    NotListed,
    /// The reply was lost, and so was the secret of these new clients.
    SecretLost(Vec<Arc<Client>>),
    /// The reply was lost, and the list could not be read either.
    Unknown,
}

#[derive(Clone, Copy)]
pub struct Creation {
    session: Session,
    clients: Clients,
    router: Router,
    pub is_pending: RwSignal<bool>,
    pub handover: RwSignal<Option<Arc<Handover>>>,
    pub failure: RwSignal<Option<Failure>>,
}

impl Creation {
    pub fn new(session: Session, clients: Clients, router: Router) -> Self {
        Self {
            session,
            clients,
            router,
            is_pending: RwSignal::new(false),
            handover: RwSignal::new(None),
            failure: RwSignal::new(None),
        }
    }

    /// Whether closing the page now would lose a secret.
    pub fn is_at_stake(self) -> bool {
        self.is_pending.get_untracked() || self.handover.get_untracked().is_some()
    }

    /// `replaces` is the ID of the client that this one is the twin of.
    pub fn create(self, client: NewClient, purpose: Option<Purpose>, replaces: Option<String>) {
        if self.is_at_stake() {
            return;
        }
        self.is_pending.set(true);
        self.dismiss_failure();
        let form = self.router.screen.get_untracked();
        let is_new = self.newness_test();
        spawn_local(async move {
            match api::clients::create(&self.session.instance(), &client).await {
                Ok(credentials) => {
                    let created = credentials.client.clone();
                    self.handover.set(Some(Arc::new(Handover {
                        credentials,
                        purpose,
                        is_replacement: replaces.is_some(),
                    })));
                    let next = replaces.map_or_else(Route::home, |id| Route::Replace {
                        id,
                        twin: Some(created.id.clone()),
                    });
                    self.clients.add(created);
                    if self.router.screen.get_untracked() == form {
                        self.router.go(next);
                    }
                }
                Err(error) => {
                    self.session.notice(&error);
                    let aftermath = self.aftermath(&error, &client.name, &is_new).await;
                    self.failure.set(Some(Failure { name: client.name, error, aftermath }));
                }
            }
            self.is_pending.set(false);
        });
    }

    /// Drops the only copy of the secret.
    pub fn finish(self) {
        self.handover.set(None);
    }

    /// A plain refusal belongs to its form. A client that may be left without a secret concerns every screen.
    pub fn leave_form(self) {
        if matches!(
            self.failure.get_untracked(),
            Some(Failure { aftermath: Aftermath::NotCreated | Aftermath::NotListed, .. })
        ) {
            self.dismiss_failure();
        }
    }

    pub fn dismiss_failure(self) {
        self.failure.set(None);
    }

    /// Tells the clients made from now on from those before, which may have the same name and
    /// must never be offered for deletion. The list may be old or missing, so the time counts too.
    fn newness_test(self) -> impl Fn(&Client) -> bool {
        let known: HashSet<String> =
            self.clients.fleet.get_untracked().clients().map(|client| client.id.clone()).collect();
        let was_loaded = self.clients.status.get_untracked().is_loaded;
        let earliest = clock::now() - CLOCK_SKEW_SECONDS;
        move |client| {
            !known.contains(&client.id)
                && (was_loaded || client.created_at.is_some_and(|time| time >= earliest))
        }
    }

    async fn aftermath(
        self,
        error: &ApiError,
        name: &str,
        is_new: &dyn Fn(&Client) -> bool,
    ) -> Aftermath {
        if !error.leaves_outcome_unknown() {
            return Aftermath::NotCreated;
        }
        if !self.clients.read().await {
            return Aftermath::Unknown;
        }
        let fleet = self.clients.fleet.get_untracked();
        let orphans: Vec<_> = fleet
            .clients()
            .filter(|client| client.name == name && is_new(client))
            .cloned()
            .collect();
        if orphans.is_empty() { Aftermath::NotListed } else { Aftermath::SecretLost(orphans) }
    }
}
