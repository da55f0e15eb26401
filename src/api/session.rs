//! Requests that manage the session, and helpers for other requests that need it.

use gloo_net::http::Method;

use super::http::{Request, Response};
use super::{ApiError, wire};
use crate::model::client::secret::Secret;
use crate::model::instance::Instance;
use crate::model::instance::user::User;
use crate::model::instance::version::Version;
use crate::model::text::url::escape;
use crate::model::token::request::FORM;

const VERSION_PATH: &str = "/admin/versions";

pub(super) fn request(instance: &Instance, method: Method, path: &str) -> Request {
    let Instance { session_prefix, api_base, .. } = instance;
    Request::with_cookies(
        method,
        &instance.request_url(&format!("{session_prefix}{api_base}{path}")),
    )
}

fn turns_away(error: &ApiError) -> bool {
    matches!(error.status(), Some(401 | 403)) || *error == ApiError::Redirected
}

/// Sends a request that needs the session. An expired session and a missing permission can give the
/// same error, so this checks which one it was. Confusing them would cause a sign-in loop.
pub(super) async fn send(instance: &Instance, request: Request) -> Result<Response, ApiError> {
    let result = request.success().await;
    if let Err(error) = &result
        && (turns_away(error) || matches!(error, ApiError::Unreadable { .. }))
        && matches!(current_user(instance).await, Ok(None) | Err(ApiError::Unreadable { .. }))
    {
        return Err(ApiError::SessionEnded);
    }
    result
}

/// Returns None if there is no session.
pub async fn current_user(instance: &Instance) -> Result<Option<User>, ApiError> {
    match request(instance, Method::GET, "/users/me").success().await {
        Ok(response) => wire::user(&response.body).map(Some).ok_or_else(|| response.unreadable()),
        Err(error) if turns_away(&error) => Ok(None),
        Err(error) => Err(error),
    }
}

/// The response contains an `authToken`, so it is dropped without being parsed.
pub async fn sign_in(
    instance: &Instance,
    username: &str,
    password: &Secret,
) -> Result<(), ApiError> {
    let form = format!("username={}&password={}", escape(username), escape(password.expose()));
    request(instance, Method::POST, "/login").body(FORM, &form).success().await.map(drop)
}

pub async fn sign_out(instance: &Instance) -> Result<(), ApiError> {
    match send(instance, request(instance, Method::POST, "/logout")).await {
        Ok(_) | Err(ApiError::SessionEnded) => Ok(()),
        Err(error) => Err(error),
    }
}

pub async fn version(instance: &Instance) -> Result<Version, ApiError> {
    let response = request(instance, Method::GET, VERSION_PATH).success().await?;
    wire::version(&response.body).ok_or_else(|| response.unreadable())
}

pub async fn roles(instance: &Instance) -> Result<Vec<String>, ApiError> {
    let response = request(instance, Method::GET, "/roles").success().await?;
    wire::roles(&response.body).ok_or_else(|| response.unreadable())
}

/// Whether the server responds, with any status. The request has no cookie, so it does not keep a
/// session alive.
pub async fn is_responding(instance: &Instance) -> bool {
    let url = instance.request_url(&format!("{}{VERSION_PATH}", instance.api_base));
    let sent = Request::without_cookies(Method::GET, &url, None).send().await;
    matches!(sent, Ok(_) | Err(ApiError::Redirected))
}
