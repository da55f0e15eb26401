//! The logic of Turbokeys in plain Rust, with a folder for each subject. Nothing here uses the
//! browser, Leptos or the clock.

// First, so that every module has its macro.
#[macro_use]
mod enum_table;

pub mod check;
pub mod client;
pub mod deletion;
pub mod export;
pub mod fleet;
pub mod handover;
pub mod instance;
pub mod inventory;
pub mod ledger;
pub mod navigation;
pub mod order;
pub mod plan;
mod platform;
pub mod probes;
pub mod run;
pub mod shell;
pub mod text;
pub mod token;

#[cfg(test)]
pub mod testing;

/// Seconds since 1970, in UTC.
pub type Timestamp = i64;
