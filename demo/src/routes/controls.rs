//! `/_demo`: the switches for tests. docs/demo.md lists them.

use axum::extract::State;
use axum::http::StatusCode;
use axum::routing::{get, post};
use axum::{Json, Router};
use serde_json::{Map, Value, json};

use crate::state::Shared;
use crate::state::client::Client;
use crate::state::script::Fault;

pub fn routes() -> Router<Shared> {
    Router::new()
        .route("/behaviour", post(change_behaviour))
        .route(
            "/clients",
            get(list_clients)
                .post(add_clients)
                .delete(async |State(world): State<Shared>| world.lock().clients.clear()),
        )
        .route(
            "/faults",
            post(add_fault)
                .delete(async |State(world): State<Shared>| world.lock().script.faults.clear()),
        )
        .route(
            "/release",
            post(async |State(world): State<Shared>| world.lock().script.releases.send_replace(())),
        )
        .route(
            "/expire-sessions",
            post(async |State(world): State<Shared>| world.lock().sessions.clear()),
        )
        .route(
            "/requests",
            get(async |State(world): State<Shared>| Json(world.lock().script.requests.clone())),
        )
}

async fn change_behaviour(
    State(world): State<Shared>,
    Json(changes): Json<Map<String, Value>>,
) -> Result<(), (StatusCode, String)> {
    let mut world = world.lock();
    let mut behaviour = json!(world.behaviour);
    if let Some(switches) = behaviour.as_object_mut() {
        switches.extend(changes);
    }
    world.behaviour = serde_json::from_value(behaviour)
        .map_err(|error| (StatusCode::BAD_REQUEST, error.to_string()))?;
    Ok(())
}

fn with_secrets(clients: &[Client]) -> Json<Value> {
    let describe = |client: &Client| {
        json!({
            "id": client.id, "secret": client.secret, "name": client.name,
            "role": client.role, "methods": client.methods, "ttlSeconds": client.ttl_seconds,
        })
    };
    Json(clients.iter().map(describe).collect())
}

async fn list_clients(State(world): State<Shared>) -> Json<Value> {
    with_secrets(&world.lock().clients)
}

async fn add_clients(State(world): State<Shared>, Json(clients): Json<Vec<Client>>) -> Json<Value> {
    let reply = with_secrets(&clients);
    world.lock().clients.extend(clients);
    reply
}

async fn add_fault(State(world): State<Shared>, Json(fault): Json<Fault>) {
    world.lock().script.faults.push(fault);
}
