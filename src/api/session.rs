//! Calls about the session, and the way to make any other call within it.

use gloo_net::http::Method;

use super::http::{Reply, Request};
use super::{ApiError, wire};
use crate::model::client::secret::Secret;
use crate::model::instance::Instance;
use crate::model::instance::user::User;
use crate::model::instance::version::Version;
use crate::model::text::url::escape;
use crate::model::token::request::FORM;

pub(super) fn request(instance: &Instance, method: Method, path: &str) -> Request {
    Request::with_cookies(method, &instance.request_url(&format!("{}{path}", instance.api_base)))
}

fn turns_away(error: &ApiError) -> bool {
    matches!(error.status(), Some(401 | 403)) || *error == ApiError::Redirected
}

/// Sends a request that needs the session. An ended session and a missing right can look the
/// same, so it asks which it was: taking one for the other would make a sign-in loop.
pub(super) async fn send(instance: &Instance, request: Request) -> Result<Reply, ApiError> {
    let result = request.send().await.and_then(Reply::success);
    if let Err(error) = &result
        && (turns_away(error) || matches!(error, ApiError::Unreadable { .. }))
        && matches!(current_user(instance).await, Ok(None) | Err(ApiError::Unreadable { .. }))
    {
        return Err(ApiError::SessionEnded);
    }
    result
}

/// None without a session.
pub async fn current_user(instance: &Instance) -> Result<Option<User>, ApiError> {
    match request(instance, Method::GET, "/users/me").send().await.and_then(Reply::success) {
        Ok(reply) => wire::user(&reply.body).map(Some).ok_or_else(|| reply.unreadable()),
        Err(error) if turns_away(&error) => Ok(None),
        Err(error) => Err(error),
    }
}

/// The reply holds an `authToken`, and is dropped unread.
pub async fn sign_in(
    instance: &Instance,
    username: &str,
    password: &Secret,
) -> Result<(), ApiError> {
    let form = format!("username={}&password={}", escape(username), escape(password.expose()));
    request(instance, Method::POST, "/login").body(FORM, &form).send().await?.success().map(drop)
}

pub async fn sign_out(instance: &Instance) -> Result<(), ApiError> {
    match send(instance, request(instance, Method::POST, "/logout")).await {
        Ok(_) | Err(ApiError::SessionEnded) => Ok(()),
        Err(error) => Err(error),
    }
}

pub async fn version(instance: &Instance) -> Option<Version> {
    wire::version(
        &request(instance, Method::GET, "/admin/versions").send().await.ok()?.success().ok()?.body,
    )
}

/// Empty on any failure: the panel's own list then stands alone.
pub(crate) async fn roles(instance: &Instance) -> Vec<String> {
    let reply = request(instance, Method::GET, "/roles").send().await.and_then(Reply::success);
    reply.map(|reply| wire::roles(&reply.body)).unwrap_or_default()
}
