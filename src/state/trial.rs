//! Trying credentials as a consumer would, with a diagnosis of each failure.

use leptos::prelude::*;

use super::clients::Clients;
use super::freshness::Freshness;
use super::session::Session;
use crate::api::error::Refusal;
use crate::api::token::ApiReply;
use crate::api::{self, ApiError};
use crate::browser::clock;
use crate::model::client::NewCredentials;
use crate::model::client::outcome::{Answer, Reply};
use crate::model::client::secret::{MASK, Secret};
use crate::model::token::diagnosis::Diagnosis;
use crate::model::token::explanation::{Body, Explanation};
use crate::model::token::request::TokenRequest;
use crate::model::token::{IssuedToken, TokenFacts};

#[derive(Clone, Debug, PartialEq)]
pub struct Problem {
    /// What happened.
    pub evidence: String,
    pub explanation: Explanation,
}

#[derive(Clone, Debug, PartialEq)]
pub struct Call {
    pub reply: Option<ApiReply>,
    pub problem: Option<Problem>,
}

#[derive(Clone, Copy)]
pub struct Trial {
    session: Session,
    clients: Clients,
    freshness: Freshness,
    /// The tester's token outlives its page, so that it can be seen to fail after a delete.
    pub token_text: RwSignal<String>,
    pub issued: RwSignal<Option<IssuedToken>>,
    /// Counts the times that the tester had to forget its credentials.
    pub wipes: RwSignal<u32>,
}

impl Trial {
    pub fn new(session: Session, clients: Clients, freshness: Freshness) -> Self {
        Self {
            session,
            clients,
            freshness,
            token_text: RwSignal::default(),
            issued: RwSignal::new(None),
            wipes: RwSignal::new(0),
        }
    }

    pub fn keep(self, token: IssuedToken) {
        self.token_text.set(token.value.expose().into());
        self.issued.set(Some(token));
    }

    pub fn drop_token(self) {
        self.token_text.set(String::new());
        self.issued.set(None);
    }

    pub(super) fn wipe(self) {
        self.drop_token();
        *self.wipes.write() += 1;
    }

    pub async fn request_token(self, request: &TokenRequest) -> Result<IssuedToken, Problem> {
        let (error, body) = match api::token::attempt(&self.session.instance(), request).await {
            Ok(token) => return Ok(token),
            Err(failure) => failure,
        };
        let explanation = match &error {
            ApiError::Refused(Refusal { status, oauth_error, .. }) => {
                self.refresh_evidence(*status).await;
                let diagnosis = self.clients.judge(Some(&request.client_id), |listing| {
                    Diagnosis::of_token_refusal(request, *status, oauth_error, listing)
                });
                Explanation::of_token_refusal(diagnosis, *status, body)
            }
            error => without_refusal(error),
        };
        Err(Problem { evidence: without_echo(error.to_string(), &request.secret), explanation })
    }

    /// A token with each method. It reads no list for a diagnosis, since it is for many clients.
    pub async fn check(self, NewCredentials { client, secret }: &NewCredentials) -> Answer {
        for method in client.usable_methods() {
            let request = TokenRequest::of(client, secret, method);
            if let Err(error) = api::token::request(&self.session.instance(), &request).await {
                return Answer { words: without_echo(error.to_string(), secret), ..error.answer() };
            }
        }
        Reply::Accepted.into()
    }

    pub async fn call_api(self, path: &str, token: &Secret, facts: &TokenFacts) -> Call {
        let reply = match api::token::call(&self.session.instance().request_url(path), token).await
        {
            Ok(reply) => reply,
            Err(error) => {
                let problem =
                    Problem { evidence: error.to_string(), explanation: without_refusal(&error) };
                return Call { reply: None, problem: Some(problem) };
            }
        };
        let (mut problem, body) = (None, Body::of(&reply.body));
        if reply.status >= 300 {
            self.refresh_evidence(reply.status).await;
            let diagnosis = self.clients.judge(facts.client_id.as_deref(), |listing| {
                Diagnosis::of_api_refusal(facts, reply.status, listing, clock::server_now())
            });
            let evidence =
                ApiError::Refused(Refusal::new(reply.status, &reply.body, None)).to_string();
            let explanation = Explanation::of_api_refusal(diagnosis, reply.status, body);
            problem = Some(Problem { evidence: without_echo(evidence, token), explanation });
        }
        Call { reply: Some(reply), problem }
    }

    /// The client may have been created or deleted elsewhere since the list was read.
    async fn refresh_evidence(self, status: u16) {
        if matches!(status, 400 | 401 | 403) {
            drop(self.freshness.read().await);
        }
    }
}

fn without_refusal(error: &ApiError) -> Explanation {
    if *error == ApiError::Redirected { Explanation::gateway() } else { Explanation::default() }
}

/// A server may quote the credential that it refused. Very short ones would match ordinary words.
fn without_echo(message: String, credential: &Secret) -> String {
    if credential.expose().len() < 8 { message } else { message.replace(credential.expose(), MASK) }
}
