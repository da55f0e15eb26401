//! The logic of Turbokeys in plain Rust, with a folder for each subject. Nothing here uses the
//! browser, Leptos or the clock.

pub(crate) mod check;
pub mod client;
pub(crate) mod deletion;
pub mod fleet;
pub(crate) mod handover;
pub mod instance;
pub(crate) mod ledger;
pub(crate) mod navigation;
pub(crate) mod plan;
pub(crate) mod probes;
pub(crate) mod queue;
pub(crate) mod shell;
pub mod text;
pub mod token;

mod compat;
pub use compat::paths::{
    api_path, diagnosis, export, json_text, lifetime, role, secret, token_request, user, version,
};
pub use compat::{bulk, draft, finding, purpose, query, route, snippet};

#[cfg(test)]
pub(crate) mod testing;

/// Seconds since 1970, in UTC.
pub type Timestamp = i64;
