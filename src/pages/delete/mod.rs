//! The dialogs for deleting.

pub mod buttons;
mod confirmation;
mod many;
mod one;
mod replacements;
mod report;
pub mod revocations;

use self::many::DeleteMany;
use self::one::DeleteOne;
use crate::model::deletion::Deletion;
use crate::pages::prelude::*;
use crate::state::writes::delete_dialog::Question;
use crate::state::writes::delete_run::DeleteRun;

const LATE_FAILURE: Message = message!(
    "A probe that still uses a deleted client may look healthy until it reconnects, and then \
     fail. This can happen at once or days later."
);

#[component]
pub fn DeleteDialogs() -> impl IntoView {
    let deletion = Work::get().deletion;
    live(move || {
        let (question, run) = deletion.open()?;
        let run = StoredValue::new(run);
        Some(untrack(|| match question {
            Question::One(client) => view! { <DeleteOne client run /> }.into_any(),
            Question::Revoke(client) => {
                view! { <DeleteOne client run is_revoking=true /> }.into_any()
            }
            Question::Many(in_use) => view! { <DeleteMany in_use run /> }.into_any(),
        }))
    })
}

/// Test and production look alike, so every stage of a dialog names the instance.
fn instance_line() -> impl IntoView {
    let State { session, clients, .. } = State::get();
    let names =
        join_known(&[&untrack(|| clients.instance_label()), session.instance().host()], " · ");
    let host = view! { <strong translate="no">{names}</strong> };
    view! {
        <p class="dialog-instance">{sentence_around(tr!("Instance: {host}", host = SLOT), host)}</p>
    }
}

/// A memo of one answer from the deletion, which itself changes with every event.
fn watch<T: PartialEq + Send + Sync + 'static>(
    run: StoredValue<DeleteRun>,
    read: fn(&Deletion) -> T,
) -> Memo<T> {
    Memo::new(move |_| run.read_value().read(read))
}

#[component]
fn WaitingForList(run: StoredValue<DeleteRun>) -> impl IntoView {
    let reason = watch(run, Deletion::waiting_reason);
    live(move || {
        let message =
            sentences([reason.get()?.to_string(), tr!("Turbokeys will try again.").into()]);
        Some(view! {
            <div role="alert">
                <Notice tone=Tone::Warning title=tr!("Waiting") message />
            </div>
        })
    })
}
