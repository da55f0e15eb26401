//! Deleting many clients: the confirmation, the progress and the report.

use std::sync::Arc;

use leptos::prelude::*;

use super::replacements::{SecretGuard, switch_reminder};
use super::{LATE_FAILURE, explain_failure};
use crate::browser::focus;
use crate::i18n::{number, sentences};
use crate::model::fleet::to_delete::ToDelete;
use crate::model::ledger::{Deleted, MissingReplacement};
use crate::model::text::{confirms_count, full_name};
use crate::pages::clients::short_list::{ClientList, Remarked};
use crate::pages::clients::target_hint::TargetHint;
use crate::pages::requests::progress::{Progress, Waiting};
use crate::state::work::Work;
use crate::state::writes::SentDelete;
use crate::state::writes::deletion::{Question, Stage};
use crate::ui::{Button, Dialog, Form, Look, Notes, Notice, TextField, Tone, live};

#[component]
pub fn BulkDeleteDialog(to_delete: Arc<[ToDelete]>) -> impl IntoView {
    let deletion = Work::get().deletion;
    let title = tr!("Delete {count} client" | "Delete {count} clients" % to_delete.len());
    let current = Memo::new(move |_| deletion.stage());
    let stage = move || {
        // The focused element disappears with the previous stage.
        focus::after_render(|| focus::restore(None));
        match current.get() {
            Stage::Asking => view! { <Confirmation to_delete=to_delete.clone() /> }.into_any(),
            Stage::Waiting => view! {
                <div class="dialog-body stack">
                    <Waiting is_pending=true />
                </div>
                <div class="dialog-footer">
                    <Button label=tr!("Cancel") on_click=move |()| deletion.close() />
                </div>
            }
            .into_any(),
            Stage::Running => view! {
                <div class="dialog-body stack">
                    <Progress label=tr!("Deleting") run=untrack(|| deletion.run()) />
                </div>
                <div class="dialog-footer">
                    <Button label=tr!("Stop") on_click=move |()| deletion.run().stop() />
                </div>
            }
            .into_any(),
            Stage::Ended { sent, untouched } => view! { <Report sent untouched /> }.into_any(),
        }
    };
    view! {
        <Dialog title class="wide" on_dismiss=move |()| deletion.close()>
            {live(stage)}
        </Dialog>
    }
}

#[component]
fn Confirmation(to_delete: Arc<[ToDelete]>) -> impl IntoView {
    let clients: Vec<_> = to_delete.iter().map(|old| old.client.clone()).collect();
    let guard = SecretGuard::new();
    let deletion = Work::get().deletion;
    let typed = RwSignal::new(String::new());
    let count = clients.len();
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
    let rows = to_delete.iter().map(row).collect();
    let reminder = switch_reminder(&Question::Many(to_delete));
    let hint = view! { <TargetHint clients=clients.clone() tone=Tone::Warning /> };
    let submit = move |()| {
        if is_confirmed() && !deletion.is_pending() {
            guard.record_confirmation();
            deletion.delete_many(clients.clone());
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
                {reminder}
                {guard.view()}
                {hint}
                <ClientList label=tr!("Clients to delete") rows />
                <TextField
                    label=tr!("Type the number of clients")
                    value=typed
                    on_input=move |number| typed.set(number)
                    notes=Notes::default().hint(tr!("Type {number} to confirm.", number = count))
                />
            </div>
            <div class="dialog-footer">
                <Button label=tr!("Cancel") on_click=move |()| deletion.close() />
                <Button
                    label=tr!("Delete {count} client" | "Delete {count} clients" % count)
                    look=Look::Danger
                    is_disabled=move || !is_confirmed()
                />
            </div>
        </Form>
    }
}

fn row(ToDelete { client, replacements }: &ToDelete) -> Remarked {
    let Some(replacement) = replacements.first().map(|new| &new.client) else {
        return Remarked::with_roles(client);
    };
    Remarked {
        client: client.clone(),
        remark: tr!("Replacement: {name}", name = full_name(replacement.label())),
    }
}

/// Each later list can still correct the outcomes.
#[component]
fn Report(sent: Vec<SentDelete>, untouched: usize) -> impl IntoView {
    let Work { deletion, writes, .. } = Work::get();
    let results = Memo::new(move |_| {
        let ledger = writes.ledger().read();
        sent.iter().map(|sent| (sent.clone(), ledger.deleted(&sent.client.id))).collect::<Vec<_>>()
    });
    live(move || {
        let results = results.get();
        let count = |wanted| results.iter().filter(|(_, outcome)| *outcome == wanted).count();
        let title = tr!("{count} client deleted" | "{count} clients deleted" % count(Deleted::Yes));
        let message = remarks(count(Deleted::AlreadyGone), deletion.refusal(), untouched);
        let failure = |(sent, outcome): &(SentDelete, _)| {
            Some(Remarked { client: sent.client.clone(), remark: explain_failure(sent, *outcome)? })
        };
        let failures: Vec<_> = results.iter().filter_map(failure).collect();
        let tone = if failures.is_empty() && untouched == 0 { Tone::Success } else { Tone::Info };
        let failed: Vec<_> = failures.iter().map(|row| row.client.clone()).collect();
        let retry = (!failed.is_empty()).then(|| {
            view! {
                <Button
                    label=tr!("Retry {number} failed", number = number(failed.len()))
                    look=Look::Danger
                    on_click=move |()| deletion.retry(failed.clone())
                />
            }
        });
        view! {
            <div class="dialog-body stack" tabindex="-1" data-focus-fallback="">
                <div role="status">
                    <Notice tone title message />
                </div>
                {failure_notice(failures)}
            </div>
            <div class="dialog-footer">
                <Button label=tr!("Close") on_click=move |()| deletion.close() />
                {retry}
            </div>
        }
    })
}

fn remarks(already_gone: usize, refusal: Option<MissingReplacement>, untouched: usize) -> String {
    let mut remarks = Vec::new();
    if already_gone > 0 {
        remarks.push(tr!("Already deleted earlier: {number}.", number = number(already_gone)));
    }
    remarks.extend(refusal.map(|reason| reason.to_string()));
    if untouched > 0 {
        remarks.push(tr!(
            "Not deleted, because the deletion was stopped: {number}.",
            number = number(untouched)
        ));
    }
    sentences(remarks)
}

fn failure_notice(rows: Vec<Remarked>) -> Option<impl IntoView> {
    if rows.is_empty() {
        return None;
    }
    let title = tr!("{count} client may not have been deleted"
        | "{count} clients may not have been deleted" % rows.len());
    Some(view! {
        <Notice tone=Tone::Error title>
            <ClientList label=tr!("Failures") rows />
        </Notice>
    })
}
