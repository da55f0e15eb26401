//! The form's request to create a client, and the secret that it brings. Neither belongs to a page,
//! so leaving the form cannot lose the secret.

use std::cell::Cell;
use std::sync::Arc;

use leptos::prelude::*;
use leptos::task::spawn_local;

use super::Writes;
use super::sender::{Sender, Sent};
use crate::api::error::response_of;
use crate::browser::rescue;
use crate::model::client::NewCredentials;
use crate::model::client::response::Response;
use crate::model::handover::{Destination, PlannedClient};
use crate::model::inventory::{Origin, RequestId};
use crate::model::ledger::{Outcome, UnsavedSecret};
use crate::model::navigation::Route;
use crate::model::run::{Permit, Retry};
use crate::state::State;
use crate::state::runner::Runner;

/// A secret that has not been saved yet.
#[derive(Debug)]
pub struct Handover {
    pub credentials: NewCredentials,
    pub planned: PlannedClient,
    pub record: RequestId,
    /// The form led back to the list, which should show the new client after "Done".
    reveals_client: bool,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Progress {
    Idle,
    /// The request has not been sent yet.
    Waiting,
    /// The request is in flight, or it brought no secret and the list is being read.
    Sent,
}

#[derive(Clone, Copy)]
pub struct Creation {
    state: State,
    writes: Writes,
    pub sender: Sender,
    runner: Runner,
    progress: RwSignal<Progress>,
    handover: RwSignal<Option<Arc<Handover>>>,
}

impl Creation {
    pub fn new(state: State, writes: Writes) -> Self {
        let screen = move || state.router.screen();
        Effect::watch(screen, move |_, _, _| dismiss_notices(writes, &[Outcome::Refused]), false);
        let runner = Runner::new(state, Retry::Never).without_session();
        state.session.on_user_change(move || runner.stop());
        Self {
            state,
            runner,
            writes,
            sender: Sender::new(writes, Origin::Form),
            progress: RwSignal::new(Progress::Idle),
            handover: RwSignal::new(None),
        }
    }

    pub fn progress(self) -> Progress {
        self.progress.get()
    }

    pub fn is_pending(self) -> bool {
        self.progress() != Progress::Idle
    }

    pub fn handover(self) -> Option<Arc<Handover>> {
        self.handover.get()
    }

    pub fn create(self, planned: PlannedClient) {
        let State { router, session, freshness, .. } = self.state;
        if untrack(|| self.is_pending() || self.handover().is_some()) {
            return;
        }
        self.progress.set(Progress::Waiting);
        dismiss_notices(self.writes, &[Outcome::Refused, Outcome::NotListed, Outcome::Unknown]);
        let form = untrack(|| router.screen());
        let username = untrack(|| session.username());
        let is_same_user = move || untrack(|| session.username()) == username;
        self.runner.queue([0]);
        spawn_local(async move {
            let Some((record, result)) = self.send(&planned).await else {
                return self.progress.set(Progress::Idle);
            };

            let has_secret = result.is_ok();
            if let Ok(response) = result {
                let is_on_form = is_same_user() && untrack(|| router.screen()) == form;
                self.receive(response.credentials, record, &planned, is_on_form);
            }
            // The list is read after a success too, because the browser may have sent the request twice.
            drop(freshness.read().await);
            self.sender.announce();
            if !is_same_user() {
                dismiss_notices(self.writes, &[Outcome::Refused, Outcome::NotListed]);
            }
            if !has_secret {
                self.progress.set(Progress::Idle);
            }
        });
    }

    /// None if the request was withdrawn.
    async fn send(self, planned: &PlannedClient) -> Option<Sent> {
        let State { network, freshness, .. } = self.state;
        let sent = Cell::new(None);
        let send = async |_| {
            // The ledger needs to know which clients of this name existed before.
            freshness.read_briefly().await;
            if untrack(|| self.runner.is_stopped() || !network.is_clear()) {
                return Response::NotSent;
            }
            self.progress.set(Progress::Sent);
            let facts = planned.recorded_facts();
            let Some(create) = self.sender.create(&planned.client, facts, None).await else {
                self.progress.set(Progress::Waiting);
                return Response::NotSent;
            };
            let response = response_of(&create.1);
            sent.set(Some(create));
            response
        };
        self.runner.send_all(|_| Permit::Send, send).await;
        sent.take()
    }

    fn receive(
        self,
        credentials: NewCredentials,
        record: RequestId,
        planned: &PlannedClient,
        is_on_form: bool,
    ) {
        let State { router, clients, .. } = self.state;
        let created = credentials.client.clone();
        let replaces_id = planned.replaces.as_ref().map(|old| old.id.clone());
        self.handover.set(Some(Arc::new(Handover {
            credentials,
            planned: planned.clone(),
            reveals_client: is_on_form && replaces_id.is_none(),
            record,
        })));
        self.progress.set(Progress::Idle);
        if is_on_form {
            router.go(match replaces_id {
                Some(id) => Route::Replace { id, replacement: Some(created.id.clone()) },
                None => router.list(),
            });
        }
        clients.add(vec![created]);
    }

    /// Withdraws the request, if it has not been sent.
    pub fn withdraw(self) {
        self.runner.stop();
    }

    /// Drops the only copy of the secret.
    pub fn finish(self, destination: Option<Destination>) {
        let Some(handover) = self.handover.write().take() else { return };
        let id = &handover.credentials.client.id;
        rescue::remove(id);
        let secret = UnsavedSecret { request: handover.record, client_id: id.clone() };
        self.writes.confirm_delivered(vec![(secret, destination)]);
        if let Some(revoked_id) = handover.planned.revoked_id.clone() {
            self.state.clients.edit_inventory(|inventory| inventory.forget_clients(&[revoked_id]));
        }
        self.state.clients.set_id_to_reveal(handover.reveals_client.then(|| id.clone()));
    }
}

fn dismiss_notices(writes: Writes, outcomes: &[Outcome]) {
    writes.update_ledger(|ledger, inventory| ledger.dismiss_form_notices(inventory, outcomes));
}
