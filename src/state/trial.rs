//! Trying credentials as a consumer would, with a diagnosis of each failure.

use leptos::prelude::*;

use super::clients::Clients;
use super::session::Session;
use crate::api::token::ApiReply;
use crate::api::{self, ApiError};
use crate::browser::clock;
use crate::model::client::secret::{MASK, Secret};
use crate::model::token::diagnosis::Diagnosis;
use crate::model::token::request::TokenRequest;
use crate::model::token::{IssuedToken, TokenFacts};

#[derive(Clone, Debug, PartialEq)]
pub struct Problem {
    /// What happened.
    pub evidence: String,
    pub diagnosis: Diagnosis,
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
    /// The tester's token outlives its page, so that it can be seen to fail after a delete.
    pub token_text: RwSignal<String>,
    pub issued: RwSignal<Option<IssuedToken>>,
}

impl Trial {
    pub fn new(session: Session, clients: Clients) -> Self {
        Self { session, clients, token_text: RwSignal::default(), issued: RwSignal::new(None) }
    }

    pub fn keep(self, token: IssuedToken) {
        self.token_text.set(token.value.expose().into());
        self.issued.set(Some(token));
    }

    pub fn clear(self) {
        self.token_text.set(String::new());
        self.issued.set(None);
    }

    pub async fn request_token(self, request: &TokenRequest) -> Result<IssuedToken, Problem> {
        let error = match api::token::request(&self.session.instance(), request).await {
            Ok(token) => return Ok(token),
            Err(error) => error,
        };
        let mut diagnosis = Diagnosis::default();
        if let ApiError::Refused(refusal) = &error {
            self.refresh_evidence(refusal.status).await;
            diagnosis = self.clients.judge(Some(&request.client_id), |listing| {
                Diagnosis::of_token_refusal(request, refusal.status, &refusal.oauth_error, listing)
            });
        }
        Err(Problem { evidence: without_echo(error.to_string(), &request.secret), diagnosis })
    }

    pub async fn call_api(self, path: &str, token: &Secret, facts: &TokenFacts) -> Call {
        let reply = match api::token::call(path, token).await {
            Ok(reply) => reply,
            Err(error) => {
                return Call {
                    reply: None,
                    problem: Some(Problem {
                        evidence: error.to_string(),
                        diagnosis: Diagnosis::default(),
                    }),
                };
            }
        };
        let mut problem = None;
        if reply.status >= 300 {
            self.refresh_evidence(reply.status).await;
            let diagnosis = self.clients.judge(facts.client_id.as_deref(), |listing| {
                Diagnosis::of_api_refusal(facts, reply.status, listing, clock::now())
            });
            let evidence =
                ApiError::Refused(api::error::Refusal::new(reply.status, &reply.body, None))
                    .to_string();
            problem = Some(Problem { evidence: without_echo(evidence, token), diagnosis });
        }
        Call { reply: Some(reply), problem }
    }

    /// The client may have been created or deleted elsewhere since the list was read.
    async fn refresh_evidence(self, status: u16) {
        if matches!(status, 400 | 401 | 403) {
            self.clients.read().await;
        }
    }
}

/// A server may quote the credential that it refused. Very short ones would match ordinary words.
fn without_echo(message: String, credential: &Secret) -> String {
    if credential.expose().len() < 8 { message } else { message.replace(credential.expose(), MASK) }
}
