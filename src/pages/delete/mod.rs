//! The dialogs for deleting.

pub mod buttons;
mod many;
mod one;
mod replacements;

use leptos::prelude::*;

use self::many::BulkDeleteDialog;
use self::one::DeleteDialog;
use crate::i18n::{Message, sentences};
use crate::model::ledger::Deleted;
use crate::state::work::Work;
use crate::state::writes::SentDelete;
use crate::state::writes::deletion::Question;
use crate::ui::live;

const LATE_FAILURE: Message = message!(
    "A probe that still uses a deleted client may look healthy until it reconnects, and then \
     fail. This can happen at once or days later."
);

#[component]
pub fn DeleteDialogs() -> impl IntoView {
    let deletion = Work::get().deletion;
    let question = Memo::new(move |_| deletion.question());
    live(move || match question.get() {
        Some(Question::One(to_delete)) => view! { <DeleteDialog to_delete /> }.into_any(),
        Some(Question::Many(to_delete)) => view! { <BulkDeleteDialog to_delete /> }.into_any(),
        None => ().into_any(),
    })
}

/// None once the list has confirmed that the client is gone.
fn explain_failure(sent: &SentDelete, outcome: Deleted) -> Option<String> {
    let consequence = match outcome {
        Deleted::Yes | Deleted::AlreadyGone => return None,
        Deleted::StillListed => tr!("The client is still listed, so assume that it still works."),
        Deleted::Unconfirmed => tr!(
            "The list could not be read in full, so the client may still work. Deleting again is safe."
        ),
    };
    let response = match &sent.result {
        Ok(_) => tr!("The server reported success.").into(),
        Err(error) => error.to_string(),
    };
    Some(sentences([&response, consequence]))
}
