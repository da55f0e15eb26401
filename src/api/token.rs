//! The requests that a consumer would make. They send no cookies, and do not affect the session.

use gloo_net::http::Method;

use super::http::{Request, Response};
use super::{ApiError, wire};
use crate::browser::clock;
use crate::model::client::secret::{Secret, hide};
use crate::model::instance::Instance;
use crate::model::text::json::indent_if_json;
use crate::model::token::IssuedToken;
use crate::model::token::request::{FORM, TokenRequest};

pub const SHOWN_KILOBYTES: usize = 100;

pub async fn request(instance: &Instance, request: &TokenRequest) -> Result<IssuedToken, ApiError> {
    send_form(instance, request, &request.body()).await
}

pub async fn send_form(
    instance: &Instance,
    request: &TokenRequest,
    form: &str,
) -> Result<IssuedToken, ApiError> {
    let url = instance.request_url(&instance.token_path);
    let sent = Request::without_cookies(Method::POST, &url, request.authorization().as_deref());
    let response = sent.body(FORM, form).send().await?;
    let token = || wire::issued_token(&response.body, request, clock::server_now());
    let result = response.error().map_or_else(|| token().ok_or_else(|| response.unreadable()), Err);
    result.map_err(|error| error.hiding(&request.credentials(), &response.body))
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct ApiReply {
    pub status: u16,
    pub milliseconds: u64,
    /// Indented if it is JSON, and with the token masked.
    pub body: String,
    pub is_cut: bool,
    /// Why the response is not a success, with the token masked.
    pub error: Option<ApiError>,
}

/// `path` must come from `api_path::parse`, with or without the instance's origin.
pub async fn call(path: &str, token: &Secret) -> Result<ApiReply, ApiError> {
    let started = clock::now_ms();
    let request =
        Request::without_cookies(Method::GET, path, Some(&format!("Bearer {}", token.expose())));
    let response = request.cut_at(SHOWN_KILOBYTES * 1024).send().await?;
    let milliseconds = (clock::now_ms() - started).unsigned_abs();
    let challenge = response.header("WWW-Authenticate").unwrap_or_default();
    let words = if response.body.trim().is_empty() { &challenge } else { &response.body };
    let credentials = [token.expose().into()];
    let error = response.error().map(|error| error.hiding(&credentials, words));
    let body = hide(&credentials, &indent_if_json(&response.body));
    let Response { status, is_cut, .. } = response;
    Ok(ApiReply { status, milliseconds, body, is_cut, error })
}
