//! `/oauth2/token`

use axum::extract::State;
use axum::http::{HeaderMap, StatusCode, header};
use axum::response::{IntoResponse, Response};
use axum::routing::post;
use axum::{Json, Router};
use base64::Engine;
use base64::engine::general_purpose::STANDARD;
use percent_encoding::percent_decode_str;
use serde::Deserialize;
use serde_json::{Value, json};
use uuid::Uuid;

use super::form::AnyForm;
use crate::auth;
use crate::state::client::{BASIC, POST};
use crate::state::token::Claims;
use crate::state::{Shared, World};

#[derive(Default, Deserialize)]
#[serde(default)]
struct TokenForm {
    grant_type: String,
    scope: String,
    client_id: String,
    client_secret: Option<String>,
}

pub fn routes() -> Router<Shared> {
    Router::new().route("/oauth2/token", post(token))
}

async fn token(
    State(world): State<Shared>,
    headers: HeaderMap,
    AnyForm(form): AnyForm<TokenForm>,
) -> Response {
    let mut world = world.lock();
    match issue(&mut world, &headers, form) {
        Ok(reply) => ([(header::CACHE_CONTROL, "no-store")], Json(reply)).into_response(),
        Err((status, error)) => {
            let challenge = (status == StatusCode::UNAUTHORIZED && world.behaviour.basic_challenge)
                .then_some([(header::WWW_AUTHENTICATE, "Basic realm=\"oauth2\"")]);
            (status, challenge, Json(json!({ "error": error }))).into_response()
        }
    }
}

fn basic_credentials(encoded: &str) -> Option<(String, String)> {
    let pair = String::from_utf8(STANDARD.decode(encoded).ok()?).ok()?;
    let decode = |part: &str| {
        percent_decode_str(&part.replace('+', " ")).decode_utf8().ok().map(String::from)
    };
    let (id, secret) = pair.split_once(':')?;
    decode(id).zip(decode(secret))
}

fn issue(
    world: &mut World,
    headers: &HeaderMap,
    form: TokenForm,
) -> Result<Value, (StatusCode, &'static str)> {
    if world.behaviour.feature_off_status.is_some() {
        return Err((StatusCode::FORBIDDEN, "access_denied"));
    }
    let (method, credentials) = match (auth::authorization(headers, "Basic"), form.client_secret) {
        (Some(_), Some(_)) => return Err((StatusCode::BAD_REQUEST, "invalid_request")),
        (Some(encoded), None) => (BASIC, basic_credentials(encoded)),
        (None, secret) => (POST, Some(form.client_id).zip(secret)),
    };
    let client = credentials
        .and_then(|(id, secret)| world.client(&id).filter(|client| client.secret == secret))
        .filter(|client| client.methods.iter().any(|allowed| allowed == method))
        .ok_or((StatusCode::UNAUTHORIZED, "invalid_client"))?;
    if form.grant_type != "client_credentials" {
        return Err((StatusCode::BAD_REQUEST, "unsupported_grant_type"));
    }
    // A missing scope is not an error here: the token is issued, but the API rejects it.
    if !form.scope.is_empty() && form.scope != client.scope() {
        return Err((StatusCode::BAD_REQUEST, "invalid_scope"));
    }
    let ttl = i64::from(client.ttl_seconds);
    let claims = Claims {
        sub: client.id.clone(),
        aud: "turbonomic".into(),
        scope: form.scope.split_whitespace().map(String::from).collect(),
        iat: world.now(),
        exp: world.now() + ttl,
        jti: Uuid::new_v4().to_string(),
    };
    let token = if world.behaviour.opaque_tokens {
        world.tokens.issue_opaque(claims)
    } else {
        world
            .tokens
            .issue_jwt(&claims)
            .ok_or((StatusCode::INTERNAL_SERVER_ERROR, "server_error"))?
    };
    // The reference's example gives 599 for a lifetime of 600.
    Ok(
        json!({ "access_token": token, "scope": form.scope, "token_type": "Bearer", "expires_in": (ttl - 1).max(1) }),
    )
}
