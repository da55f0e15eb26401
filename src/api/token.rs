//! The requests that a consumer would make. They send no cookies, and do not affect the session.

use gloo_net::http::Method;

use super::error::SendError;
use super::http::{Request, Response};
use super::{ApiError, wire};
use crate::browser::clock;
use crate::model::client::secret::Secret;
use crate::model::instance::Instance;
use crate::model::token::IssuedToken;
use crate::model::token::explanation::Body;
use crate::model::token::request::{FORM, TokenRequest};

pub const SHOWN_KILOBYTES: usize = 100;

pub struct TokenFailure {
    pub error: SendError,
    pub body: Body,
    pub has_basic_challenge: bool,
}

pub async fn request(
    instance: &Instance,
    request: &TokenRequest,
) -> Result<IssuedToken, TokenFailure> {
    send_form(instance, request, &request.body()).await
}

pub async fn send_form(
    instance: &Instance,
    request: &TokenRequest,
    form: &str,
) -> Result<IssuedToken, TokenFailure> {
    let url = instance.request_url(&instance.token_path);
    let sent = Request::without_cookies(Method::POST, &url, request.authorization().as_deref())
        .body(FORM, form)
        .send();
    let response = sent.await.map_err(|error| TokenFailure {
        error,
        body: Body::Other,
        has_basic_challenge: false,
    })?;
    let challenge = response.header("WWW-Authenticate").unwrap_or_default();
    let has_basic_challenge = challenge.to_ascii_lowercase().starts_with("basic");
    let body = Body::of(&response.body);
    let text = response.body.clone();
    let failure = |error: ApiError| TokenFailure {
        error: error.hiding(&request.credentials(), &text).into(),
        body,
        has_basic_challenge,
    };
    let response = response.success().map_err(failure)?;
    wire::issued_token(&response.body, request, clock::server_now())
        .ok_or_else(|| failure(response.unreadable()))
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct ApiReply {
    pub status: u16,
    pub milliseconds: u64,
    pub body: String,
    pub is_cut: bool,
    /// The `WWW-Authenticate` header, which may give the reason for a refusal.
    pub challenge: String,
}

/// `path` must come from `api_path::parse`, with or without the instance's origin.
pub async fn call(path: &str, token: &Secret) -> Result<ApiReply, ApiError> {
    let started = clock::now_ms();
    let request =
        Request::without_cookies(Method::GET, path, Some(&format!("Bearer {}", token.expose())));
    let response =
        request.cut_at(SHOWN_KILOBYTES * 1024).send().await.map_err(SendError::into_api_error)?;
    let milliseconds = (clock::now_ms() - started).unsigned_abs();
    let challenge = response.header("WWW-Authenticate").unwrap_or_default();
    let Response { status, body, is_cut, .. } = response;
    Ok(ApiReply { status, milliseconds, body, is_cut, challenge })
}
