//! The calls that a consumer would make. They carry no cookies, and say nothing about the session.

use gloo_net::http::Method;

use super::http::Request;
use super::{ApiError, wire};
use crate::browser::clock;
use crate::model::client::secret::Secret;
use crate::model::instance::Instance;
use crate::model::token::IssuedToken;
use crate::model::token::request::{FORM, TokenRequest};

pub const SHOWN_KILOBYTES: usize = 100;

pub async fn request(instance: &Instance, request: &TokenRequest) -> Result<IssuedToken, ApiError> {
    let sent = Request::without_cookies(
        Method::POST,
        &instance.token_path,
        request.authorization().as_deref(),
    );
    let reply = sent.body(FORM, &request.body()).send().await?.success()?;
    wire::issued_token(&reply.body, request, clock::now()).ok_or_else(|| reply.unreadable())
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct ApiReply {
    pub status: u16,
    pub milliseconds: u64,
    pub body: String,
    pub is_cut: bool,
}

/// `path` must come from `model::api_path`.
pub async fn call(path: &str, token: &Secret) -> Result<ApiReply, ApiError> {
    let started = clock::now_ms();
    let request =
        Request::without_cookies(Method::GET, path, Some(&format!("Bearer {}", token.expose())));
    let reply = request.cut_at(SHOWN_KILOBYTES * 1024).send().await?;
    let milliseconds = (clock::now_ms() - started).unsigned_abs();
    Ok(ApiReply { status: reply.status, milliseconds, body: reply.body, is_cut: reply.is_cut })
}
