pub mod client_facts;
pub mod list_gate;
pub mod problem;
pub mod role_select;
pub mod snippets;
