//! Choosing a format, and the snippet and next steps that follow from it.

pub mod connection;
pub mod encryption;
pub mod format_fields;
pub mod format_form;
pub mod later;
pub mod snippets;
pub mod steps;
