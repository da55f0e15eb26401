//! Signing in and out, by password or through a stand-in identity provider.

use axum::extract::{Query, State};
use axum::http::{HeaderMap, HeaderName, StatusCode, header};
use axum::response::{Html, IntoResponse, Response};
use axum::routing::{get, post};
use axum::{Json, Router};
use serde::Deserialize;
use serde_json::{Map, Value, json};

use super::form::AnyForm;
use crate::auth::{self, Caller};
use crate::error::ApiError;
use crate::state::account::{ACCOUNTS, Account};
use crate::state::basics::random_text;
use crate::state::{Shared, World};

pub fn routes() -> Router<Shared> {
    Router::new()
        .route("/login", post(login))
        .route("/logout", post(logout))
        .route("/users/me", get(me))
}

pub fn single_sign_on_routes() -> Router<Shared> {
    Router::new().route("/app/", get(identity_provider))
}

pub fn describe(world: &World, user: &Caller) -> Map<String, Value> {
    let mut fields = Map::new();
    fields.insert("uuid".into(), json!(format!("user-{}", user.username)));
    fields.insert("username".into(), json!(user.username));
    fields.insert("displayName".into(), json!(user.display_name));
    fields.insert("loginProvider".into(), json!("Local"));
    if !world.behaviour.omit_user_roles {
        fields.insert("roles".into(), json!([{ "name": user.role }]));
    }
    fields
}

fn open_session(world: &mut World, account: &'static Account) -> [(HeaderName, String); 1] {
    let id = random_text();
    world.sessions.insert(id.clone(), account);
    [(header::SET_COOKIE, format!("JSESSIONID={id}; Path=/; HttpOnly"))]
}

fn account(username: &str) -> Option<&'static Account> {
    ACCOUNTS.iter().find(|account| account.username == username)
}

#[derive(Default, Deserialize)]
#[serde(default)]
struct Login {
    username: String,
    password: String,
}

async fn login(
    State(world): State<Shared>,
    AnyForm(login): AnyForm<Login>,
) -> Result<Response, ApiError> {
    let mut world = world.lock();
    let account = account(&login.username)
        .filter(|_| !world.behaviour.refuses_passwords)
        .filter(|account| {
            login.password == world.behaviour.password.as_deref().unwrap_or(account.username)
        })
        .ok_or_else(|| ApiError::new(StatusCode::UNAUTHORIZED, "Bad credentials"))?;
    let mut user = describe(&world, &account.into());
    user.insert("authToken".into(), json!(random_text()));
    Ok((open_session(&mut world, account), Json(user)).into_response())
}

async fn logout(State(world): State<Shared>, headers: HeaderMap) {
    if let Some(id) = auth::session_id(&headers) {
        world.lock().sessions.remove(id);
    }
}

async fn me(
    State(world): State<Shared>,
    headers: HeaderMap,
) -> Result<Json<Map<String, Value>>, ApiError> {
    let world = world.lock();
    Ok(Json(describe(&world, &auth::caller(&world, &headers)?)))
}

async fn identity_provider(State(world): State<Shared>, Query(login): Query<Login>) -> Response {
    let page = |body: &str| {
        Html(format!(
            "<!doctype html><html lang=en><title>Simulated single sign-on</title>\
             <body style='font:1rem/1.6 system-ui;margin:3rem'><h1>Simulated single sign-on</h1>{body}"
        ))
    };
    let Some(account) = account(&login.username) else {
        let link = |account: &Account| {
            format!("<li><a href='?username={0}'>Continue as {0}</a>", account.username)
        };
        return page(&format!("<ul>{}</ul>", ACCOUNTS.iter().map(link).collect::<String>()))
            .into_response();
    };
    (
        open_session(&mut world.lock(), account),
        page("<p>You are signed in. Go back to the Turbokeys tab."),
    )
        .into_response()
}
