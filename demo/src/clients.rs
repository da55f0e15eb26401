//! `/authorization/oauth2/clients`

use axum::extract::rejection::JsonRejection;
use axum::extract::{Path, Query, State};
use axum::http::{HeaderMap, StatusCode};
use axum::response::{IntoResponse, Response};
use axum::routing::{delete, get};
use axum::{Json, Router};
use serde::Deserialize;
use serde_json::{Value, json};
use uuid::Uuid;

use crate::auth::{self, ADMINISTRATORS, Caller};
use crate::world::{ApiError, Shared, World, random_text};

pub const BASIC: &str = "client_secret_basic";
pub const POST: &str = "client_secret_post";

const ROLES: [&str; 13] = [
    "ADMINISTRATOR",
    "SITE_ADMIN",
    "AUTOMATOR",
    "DEPLOYER",
    "PARKER",
    "PARKER_AUTOMATOR",
    "ADVISOR",
    "OBSERVER",
    "OPERATIONAL_OBSERVER",
    "SHARED_ADVISOR",
    "SHARED_OBSERVER",
    "REPORT_EDITOR",
    "PROBE_ADMIN",
];

#[derive(Clone, Deserialize)]
#[serde(default, rename_all = "camelCase", deny_unknown_fields)]
pub struct Client {
    pub id: String,
    pub secret: String,
    pub name: String,
    pub role: String,
    pub methods: Vec<String>,
    pub ttl_seconds: i32,
    pub created_at: i64,
    /// What the list says instead of the truth, for tests of odd entries.
    pub listed_as: Option<Value>,
}

impl Default for Client {
    fn default() -> Self {
        Self {
            id: Uuid::new_v4().to_string(),
            secret: random_text(),
            name: "client".into(),
            role: "OBSERVER".into(),
            methods: vec![BASIC.into()],
            ttl_seconds: 600,
            created_at: crate::world::real_now(),
            listed_as: None,
        }
    }
}

impl Client {
    pub fn scope(&self) -> String {
        format!("role:{}", self.role)
    }

    fn describe(&self, quirks: bool) -> Value {
        let (grant, ttl_key) = if quirks {
            ("client_secret", "ttlseconds")
        } else {
            ("client_credentials", "ttlSeconds")
        };
        self.listed_as.clone().unwrap_or_else(|| {
            json!({
                "clientId": self.id,
                "clientName": self.name,
                "grantTypes": [grant],
                "clientAuthenticationMethods": self.methods,
                "scopes": [self.scope()],
                "audience": ["turbonomic"],
                "createdAt": self.created_at,
                "tokenSettings": { "accessToken": { ttl_key: self.ttl_seconds } },
            })
        })
    }
}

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
        [("X-Next-Cursor", if end < world.clients.len() { end.to_string() } else { String::new() })]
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
    fn into_client(self) -> Result<Client, String> {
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
            .filter(|role| ROLES.contains(role))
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
        .and_then(|Json(creation)| creation.into_client())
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
