//! Each module is one screen or dialog, except `clients`, `handover` and `requests`, whose views
//! appear on several screens.

pub mod check;
pub mod client;
mod clients;
pub mod connect;
pub mod credentials;
pub mod delete;
pub mod form;
mod handover;
pub mod header;
pub mod inventory;
mod language;
pub mod list;
mod permission;
pub mod plan;
pub mod prelude;
pub mod probes;
pub mod replace;
pub mod requests;
pub mod sign_in;
mod table;
pub mod tester;
pub mod toast;
pub mod unavailable;
