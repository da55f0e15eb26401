//! Creates and deletes the instance check's test client. It is deleted even if a check fails.

use std::sync::Arc;

use leptos::prelude::*;

use super::Recorder;
use super::reading::grade_error;
use super::tokens::{self, Access};
use crate::api;
use crate::api::clients::CreateResponse;
use crate::api::error::{ApiError, response_of};
use crate::browser::clock;
use crate::model::check::{self, Check, Grade, Observed, grading};
use crate::model::client::Client;
use crate::model::client::draft::NewClient;
use crate::model::fleet::to_delete::ToDelete;
use crate::model::inventory::{Facts, Origin};
use crate::model::run::Retry;
use crate::state::State;
use crate::state::runner::Runner;
use crate::state::writes::Writes;
use crate::state::writes::delete_run::DeleteRun;
use crate::state::writes::sender::Sender;

const DELETE_ATTEMPTS: usize = 3;

#[derive(Clone, Copy)]
pub struct TestClient {
    state: State,
    writes: Writes,
    pub sender: Sender,
    runner: Runner,
    /// Set from the request to create the client until the one to delete it has been answered.
    name: RwSignal<Option<String>>,
}

impl TestClient {
    pub fn new(state: State, writes: Writes) -> Self {
        Self {
            state,
            writes,
            sender: Sender::new(writes, Origin::Check),
            runner: Runner::new(state, Retry::Never),
            name: RwSignal::new(None),
        }
    }

    pub fn may_exist(self) -> bool {
        self.name.read().is_some()
    }

    /// The names of the current test client, and of those that earlier checks left behind.
    pub fn names(self) -> Vec<String> {
        let left = self.writes.records(|records| records.left_test_clients());
        let left = left.into_iter().map(|(id, name)| if name.is_empty() { id } else { name });
        self.name.get().into_iter().chain(left).collect()
    }

    /// The clients in `before` are never deleted.
    pub(super) async fn check(self, before: &[Client], recorder: Recorder) {
        let is_new = |client: &Client| before.iter().all(|old| old.id != client.id);
        let asked = check::test_client(clock::now_ms());
        self.set_name(Some(asked.name.clone()));
        let created = self.create(&asked, is_new, recorder).await;
        let own = created.as_ref().map(|created| Arc::new(created.credentials.client.clone()));
        let mut access = None;
        if let Some(created) = created {
            self.check_fields(&created, &asked, recorder).await;
            let instance = self.state.session.instance();
            access = tokens::check(&instance, &created.credentials, &asked, recorder).await;
        }

        // A lost response, or a request that the browser repeated, leaves a client that only its name finds.
        let list = self.runner.read_list_again().await;
        let is_stray = |client: &&Arc<Client>| {
            client.name == asked.name
                && is_new(client)
                && own.as_ref().is_none_or(|own| own.id != client.id)
        };
        let strays = list.iter().flat_map(|list| list.fleet.clients()).filter(is_stray);
        let run = self.delete(own.iter().chain(strays)).await;
        self.set_name(None);
        self.sender.announce();
        if let Some(own) = own {
            self.check_deletion(&own, &run, access.as_ref(), recorder).await;
        }
        run.close().await;
    }

    fn set_name(self, name: Option<String>) {
        self.state.session.set_needed(name.is_some());
        self.name.set(name);
    }

    async fn create(
        self,
        asked: &NewClient,
        is_new: impl Fn(&Client) -> bool,
        recorder: Recorder,
    ) -> Option<CreateResponse> {
        let failure = match self.sender.create(asked, Facts::default(), None).await {
            Some((_, Ok(created))) if is_new(&created.credentials.client) => {
                recorder
                    .record(Check::Create, Grade::Passed.because(Observed::Status(created.status)));
                return Some(created);
            }
            Some((record, Ok(_))) => {
                // That client is someone else's, so it must not be offered for deletion.
                self.writes.update_ledger(|ledger, inventory| ledger.forget(inventory, record));
                Grade::Failed.because(message!("The response has the ID of an older client."))
            }
            Some((_, Err(error))) => grade_error(&error),
            None => grading::unexpected(Observed::Silence),
        };
        recorder.record(Check::Create, failure);
        None
    }

    async fn check_fields(self, created: &CreateResponse, asked: &NewClient, recorder: Recorder) {
        let now = clock::on_server(clock::now_ms());
        let given = Some(&created.client_as_given);
        recorder.record(Check::ResponseFields, grading::fields(given, asked, now));
        let list = match api::clients::list(&self.state.session.instance()).await {
            Ok(list) => list,
            Err(error) => {
                recorder.record(Check::ListedFields, grade_error(&error));
                return;
            }
        };
        let listed = list.clients.iter().find(|client| client.id == created.credentials.client.id);
        recorder.record(Check::ListedFields, grading::fields(listed, asked, now));
        if let Some(listed) = listed {
            let graded = grading::listed_secret(listed, &created.credentials.secret, list.shape);
            recorder.record(Check::ListedSecret, graded);
        }
    }

    /// Nobody is there to choose "Retry", so this does it after a failure that may be temporary.
    async fn delete(self, clients: impl Iterator<Item = &Arc<Client>>) -> DeleteRun {
        let run = DeleteRun::new(self.writes, &clients.map(ToDelete::at_once).collect::<Vec<_>>());
        for _ in 0..DELETE_ATTEMPTS {
            run.start();
            run.ended().await;
            if untrack(|| run.result(0))
                .is_some_and(|result| !response_of(&result).is_outcome_unknown())
            {
                break;
            }
        }
        run
    }

    /// `client` is the first job of `run`.
    async fn check_deletion(
        self,
        client: &Client,
        run: &DeleteRun,
        access: Option<&Access>,
        recorder: Recorder,
    ) {
        let outcome = untrack(|| run.first_outcome());
        let Some((outcome, result)) = outcome.zip(untrack(|| run.result(0))) else { return };
        let response = observed_of(&result);
        if !recorder.record(Check::Delete, grading::delete(response, outcome)) || !outcome.is_gone()
        {
            return;
        }
        recorder.record(Check::DeleteStatus, Grade::Noted.because(response));
        let instance = self.state.session.instance();
        if let Some(access) = access {
            recorder.record(Check::TokenStops, access.check_refused(&instance).await);
        }
        // The list has shown that the client is gone, so this request cannot delete anything.
        let again = api::clients::delete(&instance, &client.id).await;
        recorder.record(Check::SecondDelete, grading::status(observed_of(&again), 404));
    }
}

fn observed_of(delete: &Result<u16, ApiError>) -> Observed {
    delete.as_ref().map_or_else(ApiError::observed, |status| Observed::Status(*status))
}
