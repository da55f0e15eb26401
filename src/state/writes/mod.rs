//! The one way to create or delete a client. Every request passes through the ledger, which this
//! module keeps in one signal, one storage key, and in step with the other tabs.

pub mod creation;
pub mod deletion;
pub mod run;
mod tabs;
mod title;

use std::cell::RefCell;
use std::collections::{BTreeMap, HashMap};
use std::sync::Arc;

use leptos::prelude::*;
use leptos::task::spawn_local;
use web_sys::{AbortController, AbortSignal};

use self::run::Run;
use self::tabs::Tabs;
use super::State;
use super::list::Observer;
use crate::api;
use crate::api::clients::CreateResponse;
use crate::api::error::{SendError, response_of};
use crate::browser::{clock, rescue, tab_storage};
use crate::model::client::Client;
use crate::model::client::response::Response;
use crate::model::fleet::Snapshot;
use crate::model::fleet::replacement::CreatedHere;
use crate::model::ledger::{self, CreateRequest, Ledger, Origin, RecordId};

/// A request to create a client that has left the browser, and has ended.
pub struct SentCreate {
    pub record: RecordId,
    pub result: Result<CreateResponse, SendError>,
}

/// A request to delete a client that has ended. The ledger has its outcome.
#[derive(Clone, PartialEq)]
pub struct SentDelete {
    pub client: Arc<Client>,
    pub result: Result<u16, SendError>,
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
    errors: StoredValue<HashMap<RecordId, SendError>>,
    tabs: Tabs,
}

impl Writes {
    pub fn new(state: State) -> Self {
        let page = format!("{:x}", (js_sys::Math::random() * 1e12) as u64);
        let ledger = RwSignal::new(Ledger::page_loaded(page, |key| {
            tab_storage::read(&storage_key(state, key))
        }));
        let writes = Self { state, ledger, errors: StoredValue::default(), tabs: Tabs::default() };
        writes.tabs.listen(&storage_key(state, ledger::KEY), ledger, move || writes.store());
        writes.store();
        for key in ledger::LEGACY_KEYS {
            tab_storage::write(&storage_key(state, key), None);
        }
        spawn_local(async move {
            writes.tabs.ask().await;
            writes.record(Ledger::announce_earlier_pages);
        });
        state.clients.subscribe(writes);
        state.session.on_user_change(move || writes.record(Ledger::user_changed));
        title::warn_of_unsaved_secrets(Memo::new(move |_| ledger.read().unsaved_secret_count()));
        writes
    }

    pub fn ledger(self) -> ReadSignal<Ledger> {
        self.ledger.read_only()
    }

    pub fn error(self, record: RecordId) -> Option<SendError> {
        self.errors.read_value().get(&record).cloned()
    }

    pub fn dismiss(self, records: &[RecordId]) {
        self.record(|ledger| records.iter().for_each(|id| ledger.dismiss(*id)));
    }

    pub fn confirm_saved(self, records: &[RecordId]) {
        self.record(|ledger| records.iter().for_each(|id| ledger.secret_saved(*id)));
    }

    /// "Check again": a request that a fresh list still shows no client for may then be retried.
    pub async fn check_again(self, records: &[RecordId]) {
        if self.state.freshness.read().await.is_ok_and(|list| list.is_whole) {
            self.record(|ledger| records.iter().for_each(|id| ledger.allow_retry(*id)));
        }
    }

    /// None if the request never left the browser.
    pub(super) async fn create(
        self,
        request: CreateRequest<'_>,
        aborter: CreateAborter,
    ) -> Option<SentCreate> {
        let State { session, clients, .. } = self.state;
        let before = untrack(|| clients.fleet());
        let record = self.record(|ledger| ledger.create_sent(&request, &before, clock::now_ms()));
        let result =
            api::clients::send_create(&session.instance(), request.client, aborter.signal()).await;

        let credentials = result.as_ref().ok().map(|response| &response.credentials);
        if let Some(credentials) = credentials.filter(|_| request.origin != Origin::Check) {
            rescue::add(credentials);
        }
        let client_id = credentials.map(|credentials| credentials.client.id.as_str());
        self.record(|ledger| {
            ledger.create_answered(record, response_of(&result), client_id, clock::now_ms())
        });
        clients.outdate_reads();

        let result = session.note_result(result).await;
        if let Err(error) = &result {
            self.errors.write_value().insert(record, error.clone());
        }
        (response_of(&result) != Response::NotSent).then_some(SentCreate { record, result })
    }

    pub(super) async fn delete(self, client: &Client) -> Result<u16, SendError> {
        let State { session, clients, .. } = self.state;
        let result = api::clients::send_delete(&session.instance(), &client.id).await;
        // This is not stored, so a bulk delete does not rewrite the storage for each client.
        self.ledger.write().delete_answered(&client.id, response_of(&result), clock::now_ms());
        clients.outdate_reads();
        session.note_result(result).await
    }

    /// `run` has a job for each client. The result leaves out the clients that a stop left untouched.
    pub(super) async fn delete_all(self, clients: &[Arc<Client>], run: &Run) -> Vec<SentDelete> {
        let sent = RefCell::new(BTreeMap::new());
        let send = async |job: usize| {
            let Some(client) = clients.get(job) else { return Response::Refused };
            let result = self.delete(client).await;
            let response = response_of(&result);
            if response != Response::NotSent {
                sent.borrow_mut().insert(job, SentDelete { client: client.clone(), result });
            }
            response
        };
        run.send_all(send).await;
        let mut sent = sent.into_inner();
        // A client counts as untouched if its request was refused, and Stop came before the retry.
        let queue = run.queue().read_untracked();
        sent.retain(|job, _| {
            queue.is_settled(*job) || queue.response(*job).is_some_and(Response::is_outcome_unknown)
        });
        sent.into_values().collect()
    }

    /// Applies an event, then stores the ledger and tells the other tabs. Storing is never deferred,
    /// even in a large run, because a crash must not lose the record of a request that was sent.
    pub(super) fn record<T>(self, event: impl FnOnce(&mut Ledger) -> T) -> T {
        let result = event(&mut self.ledger.write());
        self.store();
        self.tabs.tell(self.ledger.write_untracked().report_changes());
        result
    }

    fn store(self) {
        let text = self.ledger.read_untracked().to_store();
        tab_storage::write(&storage_key(self.state, ledger::KEY), text.as_deref());
    }
}

impl Observer for Writes {
    fn created_here(&self) -> CreatedHere {
        self.ledger.read_untracked().created_here()
    }

    fn list_read(&self, list: &Snapshot) {
        self.record(|ledger| ledger.list_read(list));
    }
}

/// One tab of the extension can visit several instances, so the key names the instance.
fn storage_key(state: State, subject: &str) -> String {
    let instance = state.session.instance();
    format!("turbokeys.{subject} {}", instance.url_of(&instance.api_base))
}
