//! Tests credentials as a consumer would use them, and diagnoses each failure.

use leptos::prelude::*;

use super::State;
use super::writes::Writes;
use crate::api::token::ApiReply;
use crate::api::{self, ApiError};
use crate::browser::clock;
use crate::model::token::cause::Cause;
use crate::model::token::diagnosis::{Diagnosis, Listing};
use crate::model::token::refusal::Refusal;
use crate::model::token::request::TokenRequest;
use crate::model::token::{self, IssuedToken, TokenError, TokenFacts};

#[derive(Clone, Debug, PartialEq)]
pub struct Problem {
    /// The error that occurred. None if the problem was found in the token itself.
    pub evidence: Option<ApiError>,
    pub diagnosis: Diagnosis,
}

#[derive(Clone, Debug, PartialEq)]
pub struct Call {
    pub response: Option<ApiReply>,
    pub problem: Option<Problem>,
}

#[derive(Clone, Copy)]
pub struct TokenTester {
    state: State,
    writes: Writes,
    /// The token outlives its page, so that the user can see it fail after deleting its client.
    token_text: RwSignal<String>,
    issued: RwSignal<Option<IssuedToken>>,
    wipes: RwSignal<u32>,
}

impl TokenTester {
    pub fn new(state: State, writes: Writes) -> Self {
        let tester = Self {
            state,
            writes,
            token_text: RwSignal::default(),
            issued: RwSignal::new(None),
            wipes: RwSignal::new(0),
        };
        state.session.on_user_change(move || tester.wipe());
        // A sign-out in another tab looks the same as an expired session.
        Effect::new(move || {
            if state.session.is_expired() {
                tester.wipe();
            }
        });
        tester
    }

    /// Passes what the list says about `id` to `read`. A client counts as absent only if the list
    /// is complete.
    pub fn with_listing<T>(self, id: Option<&str>, read: impl FnOnce(Listing) -> T) -> T {
        let Some(id) = id else { return read(Listing::Unknown) };
        let status = self.state.clients.status();
        let is_usable = self.state.session.is_usable();
        let client = self.state.clients.get(id);
        let was_deleted_here = self.writes.deleted_ids().iter().any(|deleted| deleted == id);
        read(match &client {
            Some(client) if is_usable && status.is_current() => Listing::Listed(client),
            None if was_deleted_here => Listing::Deleted,
            None if is_usable && status.is_whole() => Listing::Absent,
            _ => Listing::Unknown,
        })
    }

    pub fn token_text(self) -> String {
        self.token_text.get()
    }

    pub fn type_token(self, text: String) {
        self.token_text.set(text);
    }

    /// The token in the field, with everything that is known about it.
    pub fn token(self) -> Result<IssuedToken, TokenError> {
        let text = self.token_text.read();
        let value = token::parse(&text);
        let is_in_field = |issued: &IssuedToken| {
            issued.value.expose() == *text || value.as_ref() == Ok(&issued.value)
        };
        if let Some(issued) = self.issued.get().filter(is_in_field) {
            return Ok(issued);
        }
        let value = value?;
        let facts = token::claims(&value).as_ref().map(TokenFacts::from_claims).unwrap_or_default();
        Ok(IssuedToken { value, facts })
    }

    /// Counts the times that the tester had to forget its credentials.
    pub fn wipes(self) -> u32 {
        self.wipes.get()
    }

    pub fn keep(self, token: IssuedToken) {
        self.token_text.set(token.value.expose().into());
        self.issued.set(Some(token));
    }

    pub fn drop_token(self) {
        self.token_text.set(String::new());
        self.issued.set(None);
    }

    fn wipe(self) {
        self.drop_token();
        *self.wipes.write() += 1;
    }

    pub async fn request_token(self, request: &TokenRequest) -> Result<IssuedToken, Problem> {
        let diagnose = |refusal: &Refusal, listing: Listing| {
            Diagnosis::of_token_refusal(request, refusal, listing)
        };
        match api::token::request(&self.state.session.instance(), request).await {
            Ok(token) => Ok(token),
            Err(error) => Err(self.explain(error, Some(&request.client_id), diagnose).await),
        }
    }

    pub async fn call_api(self, path: &str, token: &IssuedToken) -> Call {
        let url = self.state.session.instance().request_url(path);
        let (error, response) = match api::token::call(&url, &token.value).await {
            Ok(response) => (response.error.clone(), Some(response)),
            Err(error) => (Some(error), None),
        };
        let Some(error) = error else { return Call { response, problem: None } };
        let diagnose = |refusal: &Refusal, listing: Listing| {
            Diagnosis::of_api_refusal(&token.facts, refusal, listing, clock::server_now())
        };
        let problem = self.explain(error, token.facts.client_id.as_deref(), diagnose).await;
        Call { response, problem: Some(problem) }
    }

    async fn explain(
        self,
        error: ApiError,
        client_id: Option<&str>,
        diagnose: impl Fn(&Refusal, Listing) -> Diagnosis,
    ) -> Problem {
        // The client may have been created or deleted elsewhere since the list was read.
        if matches!(error.status(), Some(400 | 401 | 403)) {
            drop(self.state.freshness.read().await);
        }
        let diagnosis = match &error {
            ApiError::Refused(refusal) => {
                self.with_listing(client_id, |listing| diagnose(refusal, listing))
            }
            ApiError::Redirected | ApiError::Unreadable { .. } => {
                Diagnosis::certain(vec![Cause::Gateway])
            }
            _ => Diagnosis::default(),
        };
        Problem { evidence: Some(error), diagnosis }
    }
}
