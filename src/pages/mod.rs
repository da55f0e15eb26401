//! Each module is one screen or dialog. `shared` holds the parts that several of them use.

pub mod check;
pub mod client;
pub mod connect;
pub mod credentials;
pub mod delete;
pub mod form;
pub mod header;
mod language;
pub mod list;
mod permission;
pub mod plan;
pub mod replace;
pub mod shared;
pub mod sign_in;
pub mod tester;
pub mod toast;
pub mod unavailable;
