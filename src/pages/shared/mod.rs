pub mod client_facts;
pub mod format_fields;
pub mod list_gate;
pub mod problem;
pub mod progress;
pub mod role_select;
pub mod snippets;
pub mod ticks;
