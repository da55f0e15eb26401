//! The version, the roles, and a few endpoints to call with a token. They return placeholder data.

use axum::extract::State;
use axum::http::{HeaderMap, StatusCode};
use axum::routing::get;
use axum::{Json, Router};
use serde_json::{Value, json};

use super::session::describe;
use crate::auth::{self, ADMINISTRATORS};
use crate::error::ApiError;
use crate::state::Shared;
use crate::state::account::ACCOUNTS;

pub fn routes() -> Router<Shared> {
    Router::new()
        .route("/admin/versions", get(versions))
        .route("/licenses", get(licenses))
        .route("/markets", get(markets))
        .route("/markets/Market", get(markets))
        .route("/roles", get(roles))
        .route("/users", get(users))
        .fallback(async || ApiError::new(StatusCode::NOT_FOUND, "The simulation has only /licenses, /markets, /roles, /targets, /users, /users/me, /admin/versions and the clients."))
}

async fn versions(State(world): State<Shared>) -> Json<Value> {
    let version = world.lock().behaviour.version.clone().unwrap_or_else(|| "8.14.3".into());
    Json(json!({
        "version": version,
        "build": "0",
        "branch": version,
        "versionInfo": format!("Turbonomic Operations Manager {version} (Build \"0\")\n\nSimulated by the Turbokeys demo"),
    }))
}

async fn licenses(
    State(world): State<Shared>,
    headers: HeaderMap,
) -> Result<Json<Value>, ApiError> {
    let world = world.lock();
    auth::require(&world, !auth::caller(&world, &headers)?.role.starts_with("SHARED_"))?;
    Ok(Json(
        json!([{ "uuid": "simulated-license", "licenseOwner": "Turbokeys demo", "edition": "Simulation", "isValid": true }]),
    ))
}

/// vmtconnect reads the markets as soon as it has signed in.
async fn markets(State(world): State<Shared>, headers: HeaderMap) -> Result<Json<Value>, ApiError> {
    auth::caller(&world.lock(), &headers)?;
    Ok(Json(json!([{ "uuid": "simulated-market", "displayName": "Market" }])))
}

async fn roles(State(world): State<Shared>, headers: HeaderMap) -> Result<Json<Value>, ApiError> {
    let world = world.lock();
    auth::caller(&world, &headers)?;
    let describe =
        |name| json!({ "uuid": name, "name": name, "displayName": name, "description": "" });
    Ok(Json(world.roles().map(describe).collect()))
}

async fn users(State(world): State<Shared>, headers: HeaderMap) -> Result<Json<Value>, ApiError> {
    let world = world.lock();
    auth::require(&world, ADMINISTRATORS.contains(&auth::caller(&world, &headers)?.role.as_str()))?;
    Ok(Json(ACCOUNTS.iter().map(|account| describe(&world, &account.into())).collect()))
}
