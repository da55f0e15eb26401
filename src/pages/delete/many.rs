//! Deleting many clients: the confirmation, the progress and the report.

use std::sync::Arc;

use leptos::prelude::*;

use crate::browser::focus;
use crate::model::client::Client;
use crate::model::client::role::PROBE_ADMIN;
use crate::model::fleet::query::Page;
use crate::model::text::{confirms_count, counted, grouped};
use crate::pages::shared::client_facts::code;
use crate::pages::shared::progress::Progress;
use crate::state::State;
use crate::state::deletion::{Report, Stage};
use crate::ui::{Button, Dialog, Form, Notes, Notice, Pager, TextField, Tone, live};

const LISTED_PER_PAGE: usize = 200;

#[component]
pub fn BulkDeleteDialog(clients: Arc<[Arc<Client>]>) -> impl IntoView {
    let deletion = State::get().deletion;
    let title = format!("Delete {}", counted(clients.len(), "client"));
    let stage = move || {
        // The stage before this one had the focus.
        focus::after_render(|| focus::restore(None));
        match deletion.stage.get() {
            Stage::Asking => view! { <Confirmation clients=clients.clone() /> }.into_any(),
            Stage::Running => view! {
                <div class="dialog-body stack">
                    <Progress label="Deleting" runner=deletion.runner />
                </div>
                <div class="dialog-footer">
                    <Button label="Stop" on_click=move |()| deletion.runner.stop() />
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
    let (typed, count) = (RwSignal::new(String::new()), clients.len());
    let is_confirmed = move || confirms_count(&typed.get(), count);
    let probes =
        match clients.iter().filter(|client| client.role().as_deref() == Some(PROBE_ADMIN)).count()
        {
            0 => String::new(),
            probes => format!(" This list has {}.", counted(probes, "probe client")),
        };
    let rows = clients.iter().map(|client| (client.clone(), client.roles().join(" "))).collect();
    let submit = move |()| {
        if is_confirmed() && !deletion.is_running() {
            deletion.delete_many(clients.to_vec());
        }
    };
    view! {
        <Form on_submit=submit>
            <div class="dialog-body stack">
                <Notice
                    tone=Tone::Warning
                    title="Their tokens stop working at once"
                    message=format!(
                        "Probes that use these clients will disconnect.{probes} This cannot be undone.",
                    )
                />
                <ClientList label="Clients to delete" rows />
                <TextField
                    label="Type the number of clients"
                    value=typed
                    on_input=move |number| typed.set(number)
                    notes=Notes::default()
                        .hint(format!("You can delete once you have typed {count}."))
                />
            </div>
            <div class="dialog-footer">
                <Button label="Cancel" on_click=move |()| deletion.close() />
                <Button
                    label=format!("Delete {}", counted(count, "client"))
                    look="danger"
                    is_disabled=move || !is_confirmed()
                />
            </div>
        </Form>
    }
}

#[component]
fn Outcome(report: Report) -> impl IntoView {
    let deletion = State::get().deletion;
    let Report { deleted, already_gone, untouched, failures } = report;
    let (title, failed) = (format!("{} deleted", counted(deleted, "client")), failures.len());
    let remarks =
        [(already_gone, "Already gone"), (untouched, "Left as they were, because you stopped")];
    let remarks = remarks
        .iter()
        .filter(|(count, _)| *count > 0)
        .map(|(count, what)| format!("{what}: {}.", grouped(*count as u64)));
    let message = remarks.collect::<Vec<_>>().join(" ");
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
                            title=format!("{} not confirmed as deleted", counted(failed, "client"))
                        >
                            <ClientList label="Failures" rows=failures />
                        </Notice>
                    }
                })}
        </div>
        <div class="dialog-footer">
            <Button label="Close" on_click=move |()| deletion.close() />
            {(failed > 0)
                .then(|| {
                    view! {
                        <Button
                            label=format!("Retry {} failed", grouped(failed as u64))
                            look="danger"
                            on_click=move |()| deletion.delete_many(again.clone())
                        />
                    }
                })}
        </div>
    }
}

/// Clients, each with a remark.
#[component]
fn ClientList(label: &'static str, rows: Vec<(Arc<Client>, String)>) -> impl IntoView {
    let (wanted, total) = (RwSignal::new(0), rows.len());
    let page = Memo::new(move |_| Page::new(wanted.get(), LISTED_PER_PAGE, total));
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
            {live(move || page.get().of(&rows).iter().map(item).collect_view())}
        </ul>
        <Pager label="Pages of this list" page on_turn=move |index| wanted.set(index) />
    }
}
