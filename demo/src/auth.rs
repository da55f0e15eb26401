//! Who is calling, and whether their role allows it.

use axum::http::{HeaderMap, HeaderName, StatusCode, header};

use crate::error::ApiError;
use crate::state::World;
use crate::state::account::Account;

pub const ADMINISTRATORS: [&str; 2] = ["ADMINISTRATOR", "SITE_ADMIN"];

pub struct Caller {
    pub username: String,
    pub display_name: String,
    pub role: String,
}

impl From<&Account> for Caller {
    fn from(account: &Account) -> Self {
        Self {
            username: account.username.into(),
            display_name: account.display_name.into(),
            role: account.role.into(),
        }
    }
}

pub fn header_text(headers: &HeaderMap, name: HeaderName) -> Option<&str> {
    headers.get(name)?.to_str().ok()
}

/// The credentials of an `Authorization` header with this scheme.
pub fn authorization<'a>(headers: &'a HeaderMap, scheme: &str) -> Option<&'a str> {
    let (given, credentials) = header_text(headers, header::AUTHORIZATION)?.split_once(' ')?;
    given.eq_ignore_ascii_case(scheme).then_some(credentials.trim())
}

pub fn session_id(headers: &HeaderMap) -> Option<&str> {
    header_text(headers, header::COOKIE)?
        .split(';')
        .find_map(|cookie| cookie.trim().strip_prefix("JSESSIONID="))
}

/// The session cookie takes priority over a token. This exposes a token tester that sends the
/// user's cookies by mistake, because a bad token would then seem to work.
pub fn caller(world: &World, headers: &HeaderMap) -> Result<Caller, ApiError> {
    if let Some(account) = session_id(headers).and_then(|id| world.sessions.get(id)) {
        return Ok(Caller::from(*account));
    }
    let Some(token) = authorization(headers, "Bearer") else {
        return Err(ApiError::NoSession { redirects: world.behaviour.no_session_redirects });
    };
    let client = world
        .client_of(token)
        .ok_or_else(|| ApiError::new(StatusCode::UNAUTHORIZED, "The token is not valid."))?;
    Ok(Caller {
        username: client.id.clone(),
        display_name: client.name.clone(),
        role: client.role.clone(),
    })
}

pub fn require(world: &World, has_right: bool) -> Result<(), ApiError> {
    let status = if world.behaviour.missing_right_answers_401 {
        StatusCode::UNAUTHORIZED
    } else {
        StatusCode::FORBIDDEN
    };
    if has_right { Ok(()) } else { Err(ApiError::new(status, "Access is denied.")) }
}
