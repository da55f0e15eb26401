//! What nearly every view needs: Leptos, the widgets, the state, and the helpers for text.

pub use std::sync::Arc;

pub use leptos::prelude::*;
pub use leptos::task::spawn_local;

pub use crate::browser::{clock, download, focus};
pub use crate::i18n::{Message, join, join_known, list, number, sentence_gap, sentences};
pub use crate::model::client::Client;
pub use crate::model::fleet::{Entry, Fleet};
pub use crate::model::navigation::Route;
pub use crate::model::text::{drawable, full_name, one_line, short_name, tidy};
pub use crate::state::State;
pub use crate::state::work::Work;
pub use crate::ui::{Show, *};

/// The link above a screen's heading.
pub fn back_to_list() -> (&'static str, String) {
    (tr!("All clients"), State::get().router.list().href())
}
