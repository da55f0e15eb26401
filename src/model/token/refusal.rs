//! What a refusal says about its reason, and about who sent it: a gateway in front of Turbonomic
//! can refuse requests too.

/// The codes of RFC 6749 section 5.2, and one that some servers take from its section 4.1.2.1.
const OAUTH_ERRORS: [&str; 7] = [
    "invalid_request",
    "invalid_client",
    "invalid_grant",
    "unauthorized_client",
    "unsupported_grant_type",
    "invalid_scope",
    "access_denied",
];

#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Refusal {
    pub status: u16,
    /// The server's own error message, or empty.
    pub words: String,
    /// The `error` code of RFC 6749 section 5.2, or empty.
    pub oauth_error: String,
    /// The `WWW-Authenticate` header, or empty.
    pub challenge: String,
    pub is_web_page: bool,
    pub retry_after_seconds: Option<u32>,
}

impl Refusal {
    pub fn has_oauth_error(&self) -> bool {
        OAUTH_ERRORS.contains(&self.oauth_error.as_str())
    }

    pub fn has_basic_challenge(&self) -> bool {
        self.challenge.to_ascii_lowercase().starts_with("basic")
    }

    /// Whether the API gave this reason of RFC 6750 section 3.1.
    pub fn says(&self, code: &str) -> bool {
        self.challenge.contains(code) || self.oauth_error.contains(code)
    }
}
