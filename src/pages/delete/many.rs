//! Deleting many clients: the confirmation, the progress and the report.

use std::sync::Arc;

use leptos::prelude::*;

use crate::browser::focus;
use crate::i18n::{number, sentences};
use crate::model::client::Client;
use crate::model::client::outcome::Deleted;
use crate::model::text::confirms_count;
use crate::pages::shared::client_facts::code;
use crate::pages::shared::progress::{Progress, Waiting};
use crate::state::State;
use crate::state::deletion::{Report, Stage};
use crate::ui::{Button, Dialog, Form, Look, Notes, Notice, Paging, TextField, Tone, live};

const LISTED_PER_PAGE: usize = 200;

#[component]
pub fn BulkDeleteDialog(clients: Arc<[Arc<Client>]>) -> impl IntoView {
    let deletion = State::get().deletion;
    let title = tr!("Delete {count} client" | "Delete {count} clients" % clients.len());
    let current = Memo::new(move |_| deletion.stage());
    let stage = move || {
        // The stage before this one had the focus.
        focus::after_render(|| focus::restore(None));
        match current.get() {
            Stage::Asking => view! { <Confirmation clients=clients.clone() /> }.into_any(),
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
                    <Progress label=tr!("Deleting") runner=deletion.runner() />
                </div>
                <div class="dialog-footer">
                    <Button label=tr!("Stop") on_click=move |()| deletion.runner().stop() />
                </div>
            }
            .into_any(),
            Stage::Ended(report) => view! { <Outcome report /> }.into_any(),
        }
    };
    view! {
        <Dialog title class="wide" on_dismiss=move |()| deletion.close()>
            {live(stage)}
        </Dialog>
    }
}

#[component]
fn Confirmation(clients: Arc<[Arc<Client>]>) -> impl IntoView {
    let deletion = State::get().deletion;
    let typed = RwSignal::new(String::new());
    let count = clients.len();
    let is_confirmed = move || confirms_count(&typed.get(), count);
    let mut consequences = vec![tr!("Probes that use these clients will disconnect.").to_owned()];
    let probes = clients.iter().filter(|client| client.is_probe()).count();
    if probes > 0 {
        consequences
            .push(tr!("This list has {count} probe client."
                | "This list has {count} probe clients." % probes));
    }
    consequences.push(tr!("This cannot be undone.").into());
    let rows = clients.iter().map(|client| (client.clone(), client.roles().join(" "))).collect();
    let submit = move |()| {
        if is_confirmed() && !deletion.is_pending() {
            deletion.delete_many(clients.to_vec());
        }
    };
    view! {
        <Form on_submit=submit>
            <div class="dialog-body stack">
                <Notice
                    tone=Tone::Warning
                    title=tr!("Their tokens stop working at once")
                    message=sentences(consequences)
                />
                <ClientList label=tr!("Clients to delete") rows />
                <TextField
                    label=tr!("Type the number of clients")
                    value=typed
                    on_input=move |number| typed.set(number)
                    notes=Notes::default()
                        .hint(format!("You can delete once you have typed {count}."))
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

#[component]
fn Outcome(report: Report) -> impl IntoView {
    let deletion = State::get().deletion;
    let title =
        tr!("{count} client deleted" | "{count} clients deleted" % report.count(Deleted::Yes));
    let already_gone = report.count(Deleted::AlreadyGone);
    let untouched = report.untouched;
    let mut remarks = Vec::new();
    if already_gone > 0 {
        remarks.push(tr!("Already gone: {number}.", number = number(already_gone)));
    }
    if untouched > 0 {
        remarks.push(tr!(
            "Left as they were, because you stopped: {number}.",
            number = number(untouched)
        ));
    }
    let message = sentences(remarks);
    let failures: Vec<_> =
        report.failures().iter().map(|sent| (sent.client.clone(), sent.to_string())).collect();
    let failed = failures.len();
    let again: Vec<_> = failures.iter().map(|(client, _)| client.clone()).collect();
    view! {
        <div class="dialog-body stack" tabindex="-1" data-focus-fallback="">
            <div role="status">
                <Notice
                    tone=if failed + untouched == 0 { Tone::Success } else { Tone::Info }
                    title
                    message
                />
            </div>
            {(failed > 0)
                .then(|| {
                    view! {
                        <Notice
                            tone=Tone::Error
                            title=tr!(
                                "{count} client not confirmed as deleted" | "{count} clients not confirmed as deleted" % failed
                            )
                        >
                            <ClientList label=tr!("Failures") rows=failures />
                        </Notice>
                    }
                })}
        </div>
        <div class="dialog-footer">
            <Button label=tr!("Close") on_click=move |()| deletion.close() />
            {(failed > 0)
                .then(|| {
                    view! {
                        <Button
                            label=format!("Retry {} failed", number(failed))
                            look=Look::Danger
                            on_click=move |()| deletion.delete_many(again.clone())
                        />
                    }
                })}
        </div>
    }
}

/// Clients, each with a remark.
#[component]
pub fn ClientList(label: &'static str, rows: Vec<(Arc<Client>, String)>) -> impl IntoView {
    let total = rows.len();
    let paging = Paging::new(LISTED_PER_PAGE, move || total);
    let item = |(client, remark): &(Arc<Client>, String)| {
        view! {
            <li>
                <bdi translate="no">{client.short_label()}</bdi>
                " "
                {code(&client.id)}
                " "
                <span class="hint">{remark.clone()}</span>
            </li>
        }
    };
    view! {
        <ul class="client-list" aria-label=label tabindex="0">
            {live(move || paging.of(&rows).iter().map(item).collect_view())}
        </ul>
        {paging.pager(tr!("Pages of this list"))}
    }
}
