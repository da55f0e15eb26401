//! The dialog for deleting many clients: the confirmation and the progress.

use leptos::prelude::*;

use super::replacements::{SecretGuard, replacement_notices, row};
use super::report::Report;
use super::{LATE_FAILURE, WaitingForList, instance_line, watch};
use crate::browser::focus;
use crate::i18n::sentences;
use crate::model::deletion::{Deletion, Shown, StopReason};
use crate::model::text::confirms_count;
use crate::pages::clients::short_list::ClientList;
use crate::pages::clients::usage::Usage;
use crate::pages::requests::progress::ProgressBar;
use crate::state::work::Work;
use crate::state::writes::delete_run::DeleteRun;
use crate::ui::{Button, Dialog, Form, Look, Notes, Notice, TextField, Tone, live};

#[component]
pub fn DeleteMany(count: usize, run: StoredValue<DeleteRun>) -> impl IntoView {
    let dialog = Work::get().deletion;
    let title = tr!("Delete {count} client" | "Delete {count} clients" % count);
    let shown = watch(run, Deletion::shown);
    let content = move || {
        // The focused element disappears with the previous stage.
        focus::after_render(|| focus::restore(None));
        match shown.get() {
            Shown::Question => view! { <Confirmation count run /> }.into_any(),
            Shown::Nothing => ().into_any(),
            Shown::Report => view! { <Report run /> }.into_any(),
            Shown::Progress => view! {
                <div class="dialog-body stack">
                    <ProgressBar label=tr!("Deleting") progress=watch(run, Deletion::progress) />
                    <WaitingForList run />
                </div>
                <div class="dialog-footer">
                    <Button
                        label=tr!("Stop")
                        on_click=move |()| run.read_value().stop(StopReason::Requested)
                    />
                </div>
            }
            .into_any(),
        }
    };
    view! {
        <Dialog title class="wide" on_dismiss=move |()| dialog.close()>
            {instance_line()}
            {live(content)}
        </Dialog>
    }
}

#[component]
fn Confirmation(count: usize, run: StoredValue<DeleteRun>) -> impl IntoView {
    let dialog = Work::get().deletion;
    let jobs = run.read_value().read(|deletion| deletion.jobs().to_vec());
    let clients: Vec<_> = jobs.iter().map(|job| job.client.clone()).collect();
    let guard = SecretGuard::new(run);
    let typed = RwSignal::new(String::new());
    let is_confirmed = move || confirms_count(&typed.get(), count) && guard.allows_deletion();
    let mut consequences = Vec::new();
    let probes = clients.iter().filter(|client| client.is_probe()).count();
    if probes > 0 {
        consequences
            .push(tr!("This list has {count} probe client."
                | "This list has {count} probe clients." % probes));
        consequences.push(LATE_FAILURE.to_string());
    }
    consequences.push(tr!("This cannot be undone.").into());
    let rows = jobs.iter().map(row).collect();
    let replacements = replacement_notices(&jobs);
    let submit = move |()| {
        if is_confirmed() {
            guard.record_confirmation();
            run.read_value().start();
        }
    };
    view! {
        <Form on_submit=submit>
            <div class="dialog-body stack">
                <Notice
                    tone=Tone::Warning
                    title=tr!("Applications that use these clients will lose access to Turbonomic")
                    message=sentences(consequences)
                />
                {guard.view()}
                {replacements}
                <Usage clients tone=Tone::Warning />
                <ClientList label=tr!("Clients to delete") rows />
            </div>
            <div class="dialog-confirmation">
                <TextField
                    label=tr!("Type the number of clients")
                    value=typed
                    on_input=move |number| typed.set(number)
                    notes=Notes::default().hint(tr!("Type {number} to confirm.", number = count))
                />
            </div>
            <div class="dialog-footer">
                <Button label=tr!("Cancel") on_click=move |()| dialog.close() />
                <Button
                    label=tr!("Delete {count} client" | "Delete {count} clients" % count)
                    look=Look::Danger
                    is_disabled=move || !is_confirmed()
                />
            </div>
        </Form>
    }
}
