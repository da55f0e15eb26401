//! Issues and verifies tokens.

use std::collections::HashMap;

use jsonwebtoken::{DecodingKey, EncodingKey, Header, Validation};
use serde::{Deserialize, Serialize};

use super::basics::random_text;

#[derive(Clone, Deserialize, Serialize)]
pub struct Claims {
    pub sub: String,
    pub aud: String,
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    pub scope: Vec<String>,
    pub iat: i64,
    pub exp: i64,
    pub jti: String,
}

#[derive(Default)]
pub struct Tokens {
    opaque: HashMap<String, Claims>,
    signing_key: String,
}

impl Tokens {
    pub fn signed_with(signing_key: String) -> Self {
        Self { signing_key, ..Self::default() }
    }

    pub fn issue_opaque(&mut self, claims: Claims) -> String {
        let token = random_text();
        self.opaque.insert(token.clone(), claims);
        token
    }

    pub fn issue_jwt(&self, claims: &Claims) -> Option<String> {
        let key = EncodingKey::from_secret(self.signing_key.as_bytes());
        jsonwebtoken::encode(&Header::default(), claims, &key).ok()
    }

    /// The claims of a genuine token. The caller checks expiry, against the simulation's clock.
    pub fn read(&self, token: &str) -> Option<Claims> {
        let mut validation = Validation::default();
        validation.validate_exp = false;
        validation.set_audience(&["turbonomic"]);
        let key = DecodingKey::from_secret(self.signing_key.as_bytes());
        let signed = || Some(jsonwebtoken::decode(token, &key, &validation).ok()?.claims);
        self.opaque.get(token).cloned().or_else(signed)
    }
}
