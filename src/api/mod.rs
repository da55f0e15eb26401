//! All HTTP. `wire`, `fields` and `error` are plain Rust, so they are tested natively.

#[cfg(test)]
mod check_tests;
pub mod error;
mod fields;
mod wire;

#[cfg(target_arch = "wasm32")]
pub mod clients;
#[cfg(target_arch = "wasm32")]
mod http;
#[cfg(target_arch = "wasm32")]
pub mod session;
#[cfg(target_arch = "wasm32")]
pub mod targets;
#[cfg(target_arch = "wasm32")]
pub mod token;

pub use error::ApiError;
