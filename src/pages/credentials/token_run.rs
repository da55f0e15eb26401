//! "Test all": requests a token with each secret of a run. The dialog that shows the secrets owns
//! this state.

use std::collections::HashMap;

use crate::api;
use crate::api::error::{ApiError, response_of};
use crate::model::client::NewCredentials;
use crate::model::client::response::Response;
use crate::model::run::{Permit, Retry};
use crate::model::token::request::TokenRequest;
use crate::pages::prelude::*;
use crate::state::runner::Runner;

#[derive(Clone, Copy)]
pub struct TokenRun {
    state: State,
    runner: Runner,
    results_by_id: RwSignal<HashMap<String, Result<(), ApiError>>>,
}

impl TokenRun {
    pub fn new(state: State) -> Self {
        Self {
            state,
            runner: Runner::new(state, Retry::IfTemporary).without_session(),
            results_by_id: RwSignal::default(),
        }
    }

    pub fn total(self) -> usize {
        self.runner.progress().total
    }

    pub fn passed(self) -> usize {
        self.results_by_id.read().values().filter(|result| result.is_ok()).count()
    }

    pub fn result(self, client_id: &str) -> Option<Result<(), ApiError>> {
        self.results_by_id.read().get(client_id).cloned()
    }

    pub async fn test(self, all: Vec<NewCredentials>) {
        self.results_by_id.write().clear();
        self.runner.queue(0..all.len());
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
        self.runner.send_all(|_| Permit::Send, send).await;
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
