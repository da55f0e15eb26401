//! The form of both delete dialogs, in which the user types a name or a number to confirm.

use super::replacements::SecretGuard;
use super::report::explain_failure;
use super::{WaitingForList, watch};
use crate::model::deletion::{Deletion, Shown, StopReason};
use crate::pages::prelude::*;
use crate::pages::requests::progress::Waiting;
use crate::state::writes::delete_run::DeleteRun;

/// For one client, the form stays on screen during the deletion, and shows a failure itself.
#[component]
pub fn Confirmation(
    run: StoredValue<DeleteRun>,
    guard: SecretGuard,
    field: &'static str,
    hint: String,
    is_right: Callback<String, bool>,
    button: String,
    children: Children,
) -> impl IntoView {
    let dialog = Work::get().deletion;
    let typed = RwSignal::new(String::new());
    let is_disabled = move || !is_right.run(typed.get()) || !guard.allows_deletion();
    let submit = move |()| {
        if !is_disabled() {
            guard.record_confirmation();
            run.read_value().start();
        }
    };
    let has_attempts = watch(run, Deletion::has_attempts);
    let is_pending = move || dialog.is_pending();
    let is_in_progress = move || is_pending() && has_attempts.get();
    let cancel_label = move || if is_in_progress() { tr!("Stop") } else { tr!("Cancel") };
    let cancel = move |()| {
        if is_in_progress() { run.read_value().stop(StopReason::Requested) } else { dialog.close() }
    };
    let error = text_of(move || {
        let run = run.read_value();
        let outcome = run.first_outcome().filter(|_| run.read(Deletion::shown) == Shown::Report)?;
        let reason = run.read(|deletion| deletion.stop_reason().map(ToString::to_string));
        Some(sentences([explain_failure(run.result(0), outcome)?].into_iter().chain(reason)))
    });
    let notes = Notes::default().hint(hint);
    view! {
        <Form on_submit=submit>
            <div class="dialog-body stack">{children()}</div>
            <div class="dialog-confirmation stack">
                <TextField label=field value=typed on_input=move |text| typed.set(text) notes />
                <Waiting is_pending />
                <WaitingForList run />
                <ErrorNotice title=tr!("The client may not have been deleted") message=error />
            </div>
            <div class="dialog-footer">
                <Button label=cancel_label on_click=cancel />
                <Button label=button look=Look::Danger is_disabled is_busy=is_pending />
            </div>
        </Form>
    }
}
