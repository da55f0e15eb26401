//! `/authorization/oauth2/clients`

use axum::extract::rejection::JsonRejection;
use axum::extract::{Path, Query, State};
use axum::http::{HeaderMap, StatusCode};
use axum::response::{IntoResponse, Response};
use axum::routing::{delete, get};
use axum::{Json, Router};
use serde::Deserialize;
use serde_json::{Value, json};

use crate::auth::{self, ADMINISTRATORS, Caller};
use crate::error::ApiError;
use crate::state::client::{BASIC, Client, POST};
use crate::state::{Shared, World};

pub fn routes() -> Router<Shared> {
    Router::new()
        .route("/authorization/oauth2/clients", get(list).post(create))
        .route("/authorization/oauth2/clients/{id}", delete(remove))
}

fn administrator(world: &World, headers: &HeaderMap) -> Result<Caller, ApiError> {
    let caller = auth::caller(world, headers)?;
    auth::require(world, ADMINISTRATORS.contains(&caller.role.as_str()))?;
    match world.behaviour.feature_off_status.and_then(|status| StatusCode::from_u16(status).ok()) {
        Some(status) => Err(ApiError::new(status, "The request could not be served.")),
        None => Ok(caller),
    }
}

#[derive(Deserialize)]
struct Paging {
    cursor: Option<usize>,
}

async fn list(
    State(world): State<Shared>,
    headers: HeaderMap,
    Query(paging): Query<Paging>,
) -> Result<Response, ApiError> {
    let world = world.lock();
    administrator(&world, &headers)?;
    let (quirks, page_size) = (world.behaviour.reference_quirks, world.behaviour.page_size);
    let start = paging.cursor.unwrap_or(0);
    let page = world.clients.iter().skip(start).take(page_size.unwrap_or(usize::MAX));
    let page: Vec<_> = page.map(|client| client.describe(quirks)).collect();
    let end = start + page.len();
    let cursor = page_size.map(|_| {
        let total = world.clients.len();
        [
            ("X-Next-Cursor", if end < total { end.to_string() } else { String::new() }),
            ("X-Total-Record-Count", total.to_string()),
        ]
    });
    Ok(match page.as_slice() {
        [only] if quirks => (cursor, Json(only)).into_response(),
        page => (cursor, Json(page)).into_response(),
    })
}

#[derive(Deserialize)]
#[serde(rename_all = "camelCase")]
struct Creation {
    client_name: String,
    grant_types: Vec<String>,
    client_authentication_methods: Option<Vec<String>>,
    scopes: Vec<String>,
    #[serde(default)]
    token_settings: Value,
}

impl Creation {
    fn into_client(self, world: &World) -> Result<Client, String> {
        let mut client = Client { name: self.client_name, ..Client::default() };
        if client.name.trim().is_empty() {
            return Err("clientName is required.".into());
        }
        if self.grant_types != ["client_credentials"] {
            return Err("grantTypes must be [\"client_credentials\"].".into());
        }
        let [scope] = self.scopes.as_slice() else {
            return Err("scopes must hold exactly one role.".into());
        };
        client.role = scope
            .strip_prefix("role:")
            .filter(|role| world.roles().any(|known| known == *role))
            .ok_or(format!("Unknown scope {scope}."))?
            .into();
        client.methods = self.client_authentication_methods.unwrap_or(client.methods);
        if client.methods.is_empty()
            || client.methods.iter().any(|method| method != BASIC && method != POST)
        {
            return Err(format!("clientAuthenticationMethods may hold only {BASIC} and {POST}."));
        }
        let ttl = ["ttlSeconds", "ttlseconds"]
            .iter()
            .find_map(|key| self.token_settings.get("accessToken")?.get(key));
        if let Some(ttl) = ttl {
            client.ttl_seconds = i32::deserialize(ttl)
                .ok()
                .filter(|ttl| *ttl > 0)
                .ok_or("ttlSeconds must be a positive integer.")?;
        }
        Ok(client)
    }
}

async fn create(
    State(world): State<Shared>,
    headers: HeaderMap,
    body: Result<Json<Creation>, JsonRejection>,
) -> Result<Json<Value>, ApiError> {
    let mut world = world.lock();
    let caller = administrator(&world, &headers)?;
    let creation = body.map_err(|rejection| rejection.body_text());
    let mut client = creation
        .and_then(|Json(creation)| creation.into_client(&world))
        .map_err(|message| ApiError::new(StatusCode::BAD_REQUEST, message))?;
    auth::require(&world, client.role != "ADMINISTRATOR" || caller.role == "ADMINISTRATOR")?;
    client.created_at = world.now();
    if let Some(credentials) = world.behaviour.next_credentials.take() {
        (client.id, client.secret) = credentials;
    }
    let mut reply = client.describe(world.behaviour.reference_quirks);
    if let Some(fields) = reply.as_object_mut() {
        fields.insert("clientSecret".into(), json!(client.secret));
    }
    world.clients.push(client);
    Ok(Json(reply))
}

async fn remove(
    State(world): State<Shared>,
    headers: HeaderMap,
    Path(id): Path<String>,
) -> Result<StatusCode, ApiError> {
    let mut world = world.lock();
    administrator(&world, &headers)?;
    let position = world.clients.iter().position(|client| client.id == id);
    world
        .clients
        .remove(position.ok_or_else(|| ApiError::new(StatusCode::NOT_FOUND, "No such client."))?);
    Ok(if world.behaviour.delete_answers_204 { StatusCode::NO_CONTENT } else { StatusCode::OK })
}
