//! Plain Rust: what clients, tokens and their problems are. No browser, no Leptos, no clock.

pub mod api_path;
pub mod bulk;
pub mod client;
pub mod diagnosis;
pub mod draft;
pub mod export;
pub mod finding;
pub mod fleet;
pub mod instance;
pub mod json_text;
pub mod lifetime;
mod order;
pub mod purpose;
pub mod query;
pub mod role;
pub mod route;
pub mod secret;
pub mod snippet;
pub mod text;
pub mod token;
pub mod token_request;
pub mod user;
pub mod version;

#[cfg(test)]
pub(crate) mod testing;

/// Seconds since 1970, in UTC.
pub type Timestamp = i64;
