//! "Test all": requests a token with each secret of a run. The dialog that shows the secrets owns
//! this state.

use std::collections::HashMap;

use leptos::prelude::*;

use crate::api;
use crate::api::error::{ApiError, response_of};
use crate::model::client::NewCredentials;
use crate::model::client::response::Response;
use crate::model::queue::Repeats;
use crate::model::token::request::TokenRequest;
use crate::state::State;
use crate::state::writes::run::Run;

#[derive(Clone, Copy)]
pub struct TokenRun {
    state: State,
    run: RwSignal<Run>,
    results_by_id: RwSignal<HashMap<String, Result<(), ApiError>>>,
}

impl TokenRun {
    pub fn new(state: State) -> Self {
        Self {
            state,
            run: RwSignal::new(Run::idle(state).without_session()),
            results_by_id: RwSignal::default(),
        }
    }

    pub fn total(self) -> usize {
        self.run.get().queue().read().total()
    }

    pub fn passed(self) -> usize {
        self.results_by_id.read().values().filter(|result| result.is_ok()).count()
    }

    pub fn result(self, client_id: &str) -> Option<Result<(), ApiError>> {
        self.results_by_id.read().get(client_id).cloned()
    }

    pub async fn test(self, all: Vec<NewCredentials>) {
        self.results_by_id.write().clear();
        let run = self.run.get_untracked().next(all.len(), Repeats::Harmless);
        self.run.set(run.clone());
        let send = async |job: usize| {
            let Some(credentials) = all.get(job) else { return Response::Refused };
            let result =
                self.state.network.note_result(self.request_tokens(credentials).await).await;
            let response = response_of(&result);
            if response != Response::NotSent {
                self.results_by_id.write().insert(credentials.client.id.clone(), result);
            }
            response
        };
        run.send_all(send).await;
    }

    /// Requests a token with each method. A failure is not diagnosed, because that would read the
    /// client list once for every failing client.
    async fn request_tokens(self, credentials: &NewCredentials) -> Result<(), ApiError> {
        for method in credentials.client.usable_methods() {
            let request = TokenRequest::of(&credentials.client, &credentials.secret, method);
            api::token::request(&self.state.session.instance(), &request).await?;
        }
        Ok(())
    }
}
