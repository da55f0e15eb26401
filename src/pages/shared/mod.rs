pub mod client_facts;
pub mod client_list;
pub mod create_notices;
pub mod delete_buttons;
pub mod format_fields;
pub mod format_form;
pub mod handover_step;
pub mod list_gate;

pub mod problem;
pub mod progress;
pub mod role_select;
pub mod snippets;
pub mod target_hint;
pub mod ticks;
pub mod zip;
