//! Plain Rust, a folder for each subject. No browser, no Leptos, no clock.

pub mod client;
pub mod fleet;
pub mod instance;
pub mod purpose;
pub mod route;
pub mod snippet;
pub mod text;
pub mod token;

mod compat;
pub use compat::*;

#[cfg(test)]
pub(crate) mod testing;

/// Seconds since 1970, in UTC.
pub type Timestamp = i64;
