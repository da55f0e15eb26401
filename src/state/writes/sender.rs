//! Sends the requests that create clients. Each is recorded before it leaves the browser.

use leptos::prelude::*;
use web_sys::AbortController;

use super::Writes;
use crate::api::clients::CreateResponse;
use crate::api::error::response_of;
use crate::api::{self, ApiError};
use crate::browser::{clock, rescue};
use crate::model::client::draft::NewClient;
use crate::model::client::response::Response;
use crate::model::inventory::{Facts, Origin, RequestId};
use crate::model::ledger::CreateRequest;
use crate::state::State;

/// A request that has left the browser, and has ended.
pub type Sent = (RequestId, Result<CreateResponse, ApiError>);

#[derive(Clone, Copy)]
pub struct Sender {
    writes: Writes,
    origin: Origin,
    aborter: StoredValue<Option<AbortController>, LocalStorage>,
    sent_at_ms: RwSignal<Option<i64>>,
}

impl Sender {
    pub fn new(writes: Writes, origin: Origin) -> Self {
        let aborter = StoredValue::new_local(AbortController::new().ok());
        Self { writes, origin, aborter, sent_at_ms: RwSignal::new(None) }
    }

    /// For a sender of one request at a time: None unless that request is in flight.
    pub fn sent_at_ms(self) -> Option<i64> {
        self.sent_at_ms.get()
    }

    /// Gives up on the requests in flight, and so on their secrets.
    pub fn stop_waiting(self) {
        self.aborter.get_value().inspect(AbortController::abort);
        self.aborter.set_value(AbortController::new().ok());
    }

    /// None if the request never left the browser. `retries` is the previous attempt.
    pub(in crate::state) async fn create(
        self,
        client: &NewClient,
        facts: Facts,
        retries: Option<RequestId>,
    ) -> Option<Sent> {
        let Self { writes, origin, .. } = self;
        let State { session, clients, .. } = writes.state;
        let request = CreateRequest { client, facts, origin, retries };
        let before = untrack(|| clients.fleet());
        let record = writes.update_ledger(|ledger, inventory| {
            ledger.create_sent(inventory, request, &before, clock::server_now_ms())
        });
        self.sent_at_ms.set(Some(clock::now_ms()));
        let stop = self.aborter.get_value().map(|controller| controller.signal());
        let result = api::clients::create(&session.instance(), client, stop).await;

        let credentials = result.as_ref().ok().map(|response| &response.credentials);
        credentials.filter(|_| origin != Origin::Check).inspect(|new| rescue::add(new));
        let client_id = credentials.map(|credentials| credentials.client.id.as_str());
        client_id.inspect(|id| clients.note_created(id));
        let (response, now_ms) = (response_of(&result), clock::server_now_ms());
        writes.update_ledger(|ledger, inventory| {
            ledger.create_ended(inventory, record, response, client_id, now_ms)
        });
        clients.outdate_reads();

        let result = session.note_result(result).await;
        self.sent_at_ms.set(None);
        if let Err(error) = &result {
            writes.errors.write_value().insert(record, error.clone());
        }
        (response_of(&result) != Response::NotSent).then_some((record, result))
    }

    /// Allows the notices about the requests that have ended. Call this after trying to read the list.
    pub(in crate::state) fn announce(self) {
        self.writes.update_ledger(|ledger, _| ledger.announce(self.origin));
    }
}
