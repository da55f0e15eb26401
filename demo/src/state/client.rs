//! A client, with its secret.

use serde::Deserialize;
use serde_json::{Value, json};
use uuid::Uuid;

use super::basics::{random_text, real_now};

pub const BASIC: &str = "client_secret_basic";
pub const POST: &str = "client_secret_post";

pub const ROLES: [&str; 13] = [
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
    /// JSON that the list returns in place of this client, for tests of malformed entries.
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
            created_at: real_now(),
            listed_as: None,
        }
    }
}

impl Client {
    pub fn scope(&self) -> String {
        format!("role:{}", self.role)
    }

    pub fn describe(&self, quirks: bool) -> Value {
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
