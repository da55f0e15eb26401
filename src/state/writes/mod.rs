//! The one way to create or delete a client. This module keeps the ledger, and tells it and each
//! deletion about every read of the list.

pub mod creation;
pub mod delete_dialog;
pub mod delete_run;
pub mod sender;
pub(super) mod title;

use std::collections::HashMap;
use std::sync::Arc;

use leptos::prelude::*;

use self::delete_run::DeleteRun;
use super::State;
use super::list::Observer;
use super::wait::until;
use crate::api::ApiError;
use crate::browser::clock;
use crate::browser::storage::InstanceStorage;
use crate::model::fleet::{Fleet, Snapshot};
use crate::model::handover::Destination;
use crate::model::inventory::{Inventory, RequestId, Storage};
use crate::model::ledger::{Ledger, Records, TAB_KEYS, UnsavedSecret};

/// Why a list that the user asked for is no evidence.
#[derive(Clone, Debug, thiserror::Error)]
pub enum ListError {
    #[error("{}", tr!("The list could not be read. {reason}", reason = _0))]
    Unread(#[from] ApiError),
    #[error("{}", tr!("The list is incomplete, so it may lack clients that exist. Try again."))]
    Incomplete,
}

#[derive(Clone, Copy)]
pub struct Writes {
    state: State,
    ledger: RwSignal<Ledger>,
    /// The server's reason for each failed request. Only screens need these, and they are not stored.
    errors: StoredValue<HashMap<RequestId, ApiError>>,
    /// The deletions that are on screen, or still have requests in flight.
    deletions: StoredValue<Vec<DeleteRun>>,
    is_awaiting_sign_in: RwSignal<bool>,
}

impl Writes {
    pub fn new(state: State) -> Self {
        // The random part separates tabs that the browser restores in the same millisecond.
        let page =
            clock::now_ms().unsigned_abs() * 1_000_000 + (js_sys::Math::random() * 1e6) as u64;
        let writes = Self {
            state,
            ledger: RwSignal::new(Ledger::new(page)),
            errors: StoredValue::default(),
            deletions: StoredValue::default(),
            is_awaiting_sign_in: RwSignal::new(false),
        };
        writes.migrate();
        state.clients.subscribe(writes);
        state.session.on_user_change(move || writes.update_ledger(Ledger::user_changed));
        writes
    }

    fn migrate(self) {
        let tab =
            InstanceStorage::new(web_sys::Window::session_storage, &self.state.session.instance());
        let of_tab: Vec<_> =
            TAB_KEYS.into_iter().filter_map(|key| Some((key, tab.read(key)?))).collect();
        if of_tab.is_empty()
            && !Ledger::needs_migration(&self.state.clients.inventory().read_untracked())
        {
            return;
        }
        let now_ms = clock::now() * 1000;
        let lead_ms = clock::server_now() * 1000 - now_ms;
        self.update_ledger(|ledger, inventory| {
            Ledger::migrate_browser(inventory, lead_ms);
            for (key, text) in of_tab {
                let rest = ledger.migrate_tab(inventory, key, &text, now_ms, lead_ms);
                tab.write(key, rest.as_deref());
            }
        });
        self.state.clients.derive_again();
        // Only a list from after the conversion is evidence about the converted requests.
        self.state.freshness.refresh();
    }

    pub fn records<T>(self, read: impl FnOnce(Records) -> T) -> T {
        read(self.ledger.read().records(&self.state.clients.inventory().read()))
    }

    /// The IDs of the clients that the current user has deleted in this page.
    pub fn deleted_ids(self) -> Vec<String> {
        self.ledger.read_untracked().deleted_here().iter().cloned().collect()
    }

    pub fn error(self, record: RequestId) -> Option<ApiError> {
        self.errors.read_value().get(&record).cloned()
    }

    pub fn dismiss(self, records: &[RequestId]) {
        self.update_ledger(|ledger, inventory| {
            records.iter().for_each(|id| ledger.dismiss(inventory, *id))
        });
    }

    /// Each client keeps the destination that its request had.
    pub fn confirm_saved(self, secrets: Vec<UnsavedSecret>) {
        self.confirm_delivered(secrets.into_iter().map(|secret| (secret, None)).collect());
    }

    /// Each secret comes with the destination that its file was made for, if that is known.
    pub(super) fn confirm_delivered(self, secrets: Vec<(UnsavedSecret, Option<Destination>)>) {
        if secrets.is_empty() {
            return;
        }
        self.update_ledger(|ledger, inventory| {
            for (secret, destination) in secrets {
                let deliver = |facts: &mut _| _ = destination.map(|own| own.note_in(facts));
                ledger.secret_saved(inventory, &secret, clock::server_now(), deliver);
            }
        });
        self.state.clients.derive_again();
    }

    /// "Check again": a request that a fresh list still shows no client for may then be retried.
    pub async fn check_again(self, records: &[RequestId]) -> Result<(), ListError> {
        self.read_whole_list().await?;
        self.update_ledger(|ledger, inventory| {
            records.iter().for_each(|id| ledger.allow_retry(inventory, *id))
        });
        Ok(())
    }

    /// For a click that needs the list. If the session has ended, this asks for a sign-in first.
    pub async fn read_whole_list(self) -> Result<Snapshot, ListError> {
        let State { session, freshness, .. } = self.state;
        let mut list = freshness.read().await;
        if untrack(|| session.is_expired()) {
            self.is_awaiting_sign_in.set(true);
            until(move || !self.is_awaiting_sign_in() || !session.is_expired()).await;
            self.stop_awaiting_sign_in();
            list = freshness.read().await;
        }
        Some(list?).filter(|list| list.is_whole).ok_or(ListError::Incomplete)
    }

    pub fn is_awaiting_sign_in(self) -> bool {
        self.is_awaiting_sign_in.get()
    }

    pub fn stop_awaiting_sign_in(self) {
        self.is_awaiting_sign_in.set(false);
    }

    /// What the event writes is stored at once, even in a large run, because a crash must not lose
    /// the record of a request that was sent.
    pub(super) fn update_ledger<T>(
        self,
        event: impl FnOnce(&mut Ledger, &mut Inventory) -> T,
    ) -> T {
        let result = self
            .state
            .clients
            .edit_requests(|inventory| event(&mut self.ledger.write(), inventory));
        self.deletions.get_value().iter().for_each(DeleteRun::follow_records);
        result
    }
}

impl Observer for Writes {
    fn inventory_changed(&self, derive: &dyn Fn(&Arc<Fleet>) -> Arc<Fleet>) {
        self.ledger.write().inventory_changed(derive);
        self.deletions.get_value().iter().for_each(DeleteRun::follow_records);
    }

    fn list_requested(&self, read: u32) {
        for run in self.deletions.get_value() {
            run.machine.write().list_requested(read);
        }
    }

    fn list_ended(&self, read: u32, list: Option<&Snapshot>) {
        let runs = self.deletions.get_value();
        self.update_ledger(|ledger, inventory| {
            for mut deletion in runs.iter().map(|run| run.machine.write()) {
                deletion.list_ended(read, list, clock::now_ms());
                let gone = deletion.jobs().iter().filter(|job| job.outcome.is_gone());
                let ids = gone.map(|job| job.client.id.clone()).collect();
                ledger.clients_deleted(inventory, ids, deletion.is_revocation());
            }
            list.inspect(|list| ledger.list_read(inventory, list));
        });
        if runs.iter().any(|run| run.machine.read_untracked().has_attempts()) {
            self.state.clients.derive_again();
        }
    }
}
