//! The one way to create or delete a client. This module keeps the ledger in one signal and in the
//! storage, and tells it and each deletion about every read of the list.

pub mod creation;
pub mod delete_dialog;
pub mod delete_run;
mod storage;
pub(super) mod title;

use std::collections::HashMap;

use leptos::prelude::*;
use web_sys::{AbortController, AbortSignal};

use self::delete_run::DeleteRun;
use super::State;
use super::list::Observer;
use super::wait::until;
use crate::api;
use crate::api::ApiError;
use crate::api::clients::CreateResponse;
use crate::api::error::response_of;
use crate::browser::{clock, rescue};
use crate::model::client::response::Response;
use crate::model::fleet::Snapshot;
use crate::model::fleet::replacement::CreatedHere;
use crate::model::ledger::{CreateRequest, Ledger, Origin, RecordId};

/// A request to create a client that has left the browser, and has ended.
pub struct SentCreate {
    pub record: RecordId,
    pub result: Result<CreateResponse, ApiError>,
}

/// Why a list that the user asked for is no evidence.
#[derive(Clone, Debug, thiserror::Error)]
pub enum ListError {
    #[error("{}", tr!("The list could not be read. {reason}", reason = _0))]
    Unread(#[from] ApiError),
    #[error("{}", tr!("The list is incomplete, so it may lack clients that exist. Try again."))]
    Incomplete,
}

/// Lets the user give up on pending requests to create clients, and so on their secrets.
#[derive(Clone, Copy)]
pub struct CreateAborter(StoredValue<Option<AbortController>, LocalStorage>);

impl Default for CreateAborter {
    fn default() -> Self {
        Self(StoredValue::new_local(AbortController::new().ok()))
    }
}

impl CreateAborter {
    pub fn stop_waiting(self) {
        if let Some(controller) = self.0.get_value() {
            controller.abort();
        }
        self.0.set_value(AbortController::new().ok());
    }

    fn signal(self) -> Option<AbortSignal> {
        self.0.get_value().map(|controller| controller.signal())
    }
}

#[derive(Clone, Copy)]
pub struct Writes {
    state: State,
    ledger: RwSignal<Ledger>,
    /// The server's reason for each failed request. Only screens need these, and they are not stored.
    errors: StoredValue<HashMap<RecordId, ApiError>>,
    /// The deletions that are on screen, or still have requests in flight.
    deletions: StoredValue<Vec<DeleteRun>>,
    has_storage_failed: RwSignal<bool>,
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
            has_storage_failed: RwSignal::new(false),
            is_awaiting_sign_in: RwSignal::new(false),
        };
        writes.follow_storage();
        state.clients.subscribe(writes);
        state.session.on_user_change(move || writes.update_ledger(Ledger::user_changed));
        writes
    }

    pub fn ledger(self) -> ReadSignal<Ledger> {
        self.ledger.read_only()
    }

    pub fn error(self, record: RecordId) -> Option<ApiError> {
        self.errors.read_value().get(&record).cloned()
    }

    pub fn dismiss(self, records: &[RecordId]) {
        self.update_ledger(|ledger| records.iter().for_each(|id| ledger.dismiss(*id)));
    }

    pub fn confirm_saved(self, records: &[RecordId]) {
        self.update_ledger(|ledger| records.iter().for_each(|id| ledger.secret_saved(*id)));
    }

    /// "Check again": a request that a fresh list still shows no client for may then be retried.
    pub async fn check_again(self, records: &[RecordId]) -> Result<(), ListError> {
        self.read_whole_list().await?;
        self.update_ledger(|ledger| records.iter().for_each(|id| ledger.allow_retry(*id)));
        Ok(())
    }

    /// For a click that needs the list. If the session has ended, this asks for a sign-in first.
    pub(super) async fn read_whole_list(self) -> Result<Snapshot, ListError> {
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

    /// None if the request never left the browser.
    pub(super) async fn create(
        self,
        request: CreateRequest<'_>,
        aborter: CreateAborter,
    ) -> Option<SentCreate> {
        let State { session, clients, .. } = self.state;
        let before = untrack(|| clients.fleet());
        let record =
            self.update_ledger(|ledger| ledger.create_sent(&request, &before, clock::now_ms()));
        let result =
            api::clients::create(&session.instance(), request.client, aborter.signal()).await;

        let credentials = result.as_ref().ok().map(|response| &response.credentials);
        if let Some(credentials) = credentials.filter(|_| request.origin != Origin::Check) {
            rescue::add(credentials);
        }
        let client_id = credentials.map(|credentials| credentials.client.id.as_str());
        self.update_ledger(|ledger| {
            ledger.create_ended(record, response_of(&result), client_id, clock::now_ms())
        });
        clients.outdate_reads();

        let result = session.note_result(result).await;
        if let Err(error) = &result {
            self.errors.write_value().insert(record, error.clone());
        }
        (response_of(&result) != Response::NotSent).then_some(SentCreate { record, result })
    }

    /// Applies an event, and stores the result. Storing is never deferred, even in a large run,
    /// because a crash must not lose the record of a request that was sent.
    pub(super) fn update_ledger<T>(self, event: impl FnOnce(&mut Ledger) -> T) -> T {
        let result = event(&mut self.ledger.write());
        self.store();
        self.deletions.get_value().iter().for_each(DeleteRun::follow_ledger);
        result
    }
}

impl Observer for Writes {
    fn created_here(&self) -> CreatedHere {
        self.ledger.read_untracked().created_here()
    }

    fn list_requested(&self, read: u32) {
        for run in self.deletions.get_value() {
            run.machine.write().list_requested(read);
        }
    }

    fn list_ended(&self, read: u32, list: Option<&Snapshot>) {
        let runs = self.deletions.get_value();
        self.update_ledger(|ledger| {
            for mut deletion in runs.iter().map(|run| run.machine.write()) {
                deletion.list_ended(read, list, clock::now_ms());
                let gone = deletion.jobs().iter().filter(|job| job.outcome.is_gone());
                gone.for_each(|job| ledger.client_deleted(&job.client.id));
            }
            list.inspect(|list| ledger.list_read(list));
        });
    }
}
