//! Everything that the simulation remembers.

use std::collections::HashMap;
use std::sync::{Arc, Mutex, MutexGuard, PoisonError};
use std::time::{SystemTime, UNIX_EPOCH};

use axum::Json;
use axum::http::StatusCode;
use axum::response::{IntoResponse, Response};
use rand::distr::{Alphanumeric, SampleString};
use serde::{Deserialize, Serialize};
use serde_json::json;

use crate::auth::Account;
use crate::clients::Client;
use crate::faults::Script;
use crate::tokens::Claims;

/// One switch for each thing that is unknown of the real server.
#[derive(Clone, Default, Deserialize, Serialize)]
#[serde(rename_all = "camelCase", deny_unknown_fields)]
pub struct Behaviour {
    pub opaque_tokens: bool,
    pub page_size: Option<usize>,
    pub basic_challenge: bool,
    pub delete_answers_204: bool,
    pub missing_right_answers_401: bool,
    pub no_session_redirects: bool,
    /// `ttlseconds`, `"grantTypes": ["client_secret"]`, and a list of one as a bare object.
    pub reference_quirks: bool,
    /// The status of the clients API while the feature is off.
    pub feature_off_status: Option<u16>,
    pub version: Option<String>,
    pub omit_user_roles: bool,
    /// A password that every account accepts instead of its own.
    pub password: Option<String>,
    /// The ID and the secret of the next client.
    pub next_credentials: Option<(String, String)>,
    pub clock_offset_seconds: i64,
}

#[derive(Default)]
pub struct World {
    pub behaviour: Behaviour,
    pub clients: Vec<Client>,
    pub sessions: HashMap<String, &'static Account>,
    pub opaque_tokens: HashMap<String, Claims>,
    pub signing_key: String,
    pub script: Script,
}

impl World {
    pub fn now(&self) -> i64 {
        real_now() + self.behaviour.clock_offset_seconds
    }

    pub fn client(&self, id: &str) -> Option<&Client> {
        self.clients.iter().find(|client| client.id == id)
    }
}

#[derive(Clone)]
pub struct Shared(Arc<Mutex<World>>);

impl Shared {
    pub fn new(clients: Vec<Client>) -> Self {
        Self(Arc::new(Mutex::new(World {
            clients,
            signing_key: random_text(),
            ..World::default()
        })))
    }

    pub fn lock(&self) -> MutexGuard<'_, World> {
        self.0.lock().unwrap_or_else(PoisonError::into_inner)
    }
}

pub fn real_now() -> i64 {
    SystemTime::now().duration_since(UNIX_EPOCH).map_or(0, |elapsed| elapsed.as_secs() as i64)
}

pub fn random_text() -> String {
    Alphanumeric.sample_string(&mut rand::rng(), 43)
}

pub enum ApiError {
    Json(StatusCode, String),
    /// The body is not JSON, and a gateway may redirect instead.
    NoSession {
        redirects: bool,
    },
}

impl ApiError {
    pub fn new(status: StatusCode, message: impl Into<String>) -> Self {
        Self::Json(status, message.into())
    }
}

impl IntoResponse for ApiError {
    fn into_response(self) -> Response {
        match self {
            Self::Json(status, message) => {
                (status, Json(json!({ "type": status.as_u16(), "exception": "SimulatedException", "message": message }))).into_response()
            }
            Self::NoSession { redirects: true } => axum::response::Redirect::to("/app/").into_response(),
            Self::NoSession { redirects: false } => (StatusCode::UNAUTHORIZED, "Unauthorized").into_response(),
        }
    }
}
