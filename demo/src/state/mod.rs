//! The simulation's state. This module does not depend on the routes.

pub mod account;
pub mod basics;
pub mod client;
pub mod script;
pub mod seed;
pub mod token;

use std::collections::HashMap;
use std::sync::{Arc, Mutex, MutexGuard, PoisonError};

use serde::{Deserialize, Serialize};

use self::account::Account;
use self::basics::{random_text, real_now};
use self::client::Client;
use self::script::Script;
use self::token::Tokens;

/// A switch for each behaviour of the real server that we do not know.
#[derive(Clone, Default, Deserialize, Serialize)]
#[serde(rename_all = "camelCase", deny_unknown_fields)]
pub struct Behaviour {
    pub opaque_tokens: bool,
    pub page_size: Option<usize>,
    pub basic_challenge: bool,
    pub delete_answers_204: bool,
    pub missing_right_answers_401: bool,
    pub no_session_redirects: bool,
    /// Copies the quirks of the API reference: `ttlseconds`, `"grantTypes": ["client_secret"]`, and
    /// a bare object in place of a list with one client.
    pub reference_quirks: bool,
    /// The HTTP status that the clients API returns while OAuth is disabled.
    pub feature_off_status: Option<u16>,
    pub version: Option<String>,
    pub omit_user_roles: bool,
    /// A password that every account accepts instead of its own.
    pub password: Option<String>,
    /// The ID and the secret of the next client.
    pub next_credentials: Option<(String, String)>,
    /// Shifts the times in clients, tokens and the `Date` header by the same amount.
    pub clock_offset_seconds: i64,
    /// Roles from a newer Turbonomic version. `/roles` lists them, and clients may have them.
    pub extra_roles: Vec<String>,
    /// Single sign-on only, as with SAML or OpenID.
    pub refuses_passwords: bool,
}

#[derive(Default)]
pub struct World {
    pub behaviour: Behaviour,
    pub clients: Vec<Client>,
    pub sessions: HashMap<String, &'static Account>,
    pub tokens: Tokens,
    pub script: Script,
}

impl World {
    pub fn now(&self) -> i64 {
        real_now() + self.behaviour.clock_offset_seconds
    }

    pub fn client(&self, id: &str) -> Option<&Client> {
        self.clients.iter().find(|client| client.id == id)
    }

    pub fn roles(&self) -> impl Iterator<Item = &str> {
        client::ROLES.into_iter().chain(self.behaviour.extra_roles.iter().map(String::as_str))
    }

    /// The client that a token belongs to, if the token is genuine, unexpired and has the client's
    /// scope.
    pub fn client_of(&self, token: &str) -> Option<&Client> {
        let claims = self.tokens.read(token)?;
        self.client(&claims.sub)
            .filter(|client| self.now() < claims.exp && claims.scope == [client.scope()])
    }
}

#[derive(Clone)]
pub struct Shared(Arc<Mutex<World>>);

impl Shared {
    pub fn new(clients: Vec<Client>) -> Self {
        Self(Arc::new(Mutex::new(World {
            clients,
            tokens: Tokens::signed_with(random_text()),
            ..World::default()
        })))
    }

    pub fn lock(&self) -> MutexGuard<'_, World> {
        self.0.lock().unwrap_or_else(PoisonError::into_inner)
    }
}
