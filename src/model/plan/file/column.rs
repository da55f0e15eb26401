//! What a file's columns and keys may be called.

use crate::model::client::role;
use crate::model::text::keyword;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Field {
    Name,
    Id,
    Role,
    Methods,
    Lifetime,
    Purpose,
    Namespace,
    SecretName,
    /// What an export or the API says of a client, and a file cannot choose.
    Informative,
}

impl Field {
    pub fn named(heading: &str) -> Option<Self> {
        Some(match keyword(heading).as_str() {
            "name" | "clientname" | "client" => Self::Name,
            "id" | "clientid" => Self::Id,
            "role" | "roles" | "scope" | "scopes" => Self::Role,
            "method"
            | "methods"
            | "authmethod"
            | "authmethods"
            | "authenticationmethod"
            | "authenticationmethods"
            | "clientauthenticationmethod"
            | "clientauthenticationmethods"
            | "howtheconsumersendsitssecret" => Self::Methods,
            "lifetime"
            | "lifetimeseconds"
            | "tokenlifetime"
            | "tokenlifetimeseconds"
            | "ttl"
            | "ttlseconds"
            | "tokenttl"
            | "tokensettingsaccesstokenttlseconds" => Self::Lifetime,
            "purpose" | "preset" | "whatisitfor" => Self::Purpose,
            "namespace" => Self::Namespace,
            "secretname" => Self::SecretName,
            "created" | "createdat" | "findings" | "granttypes" | "audience" | "schema" => {
                Self::Informative
            }
            _ => return None,
        })
    }

    pub fn means_the_same(self, a: &str, b: &str) -> bool {
        a == b
            || self == Self::Informative
            || (self == Self::Role && role::parse(a) == role::parse(b))
    }
}
