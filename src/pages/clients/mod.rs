//! Views of existing clients, for every screen that shows some.

pub mod evidence;
pub mod facts;
pub mod list_gate;
pub mod selection;
pub mod short_list;
pub mod target_hint;
