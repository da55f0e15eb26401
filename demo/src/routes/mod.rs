//! The handlers for each path.

pub mod clients;
pub mod controls;
pub mod faults;
mod form;
pub mod resources;
pub mod sample_report;
pub mod session;
pub mod site;
pub mod targets;
pub mod tokens;
