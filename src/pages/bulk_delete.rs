//! Deleting many clients: the confirmation, the progress and the report.

use std::sync::Arc;

use leptos::prelude::*;

use super::shared::client_facts::code;
use crate::browser::focus;
use crate::model::client::Client;
use crate::model::client::lifetime;
use crate::model::client::role::PROBE_ADMIN;
use crate::model::fleet::bulk::BulkDelete;
use crate::model::fleet::query::Page;
use crate::model::text::{confirms_count, counted, grouped};
use crate::state::State;
use crate::ui::{
    Button, Dialog, Form, Notes, Notice, Pager, TextField, Tone, When, live, text, ticking_clock,
};

const LISTED_PER_PAGE: usize = 200;

#[component]
pub fn BulkDeleteDialog(clients: Arc<[Arc<Client>]>) -> impl IntoView {
    let deletion = State::get().deletion;
    let has_begun = Memo::new(move |_| deletion.run.read().is_some());
    view! {
        <Dialog title=format!("Delete {}", counted(clients.len(), "client")) class="wide" on_dismiss=move |()| deletion.close()>
            {live(move || {
                let stage = match (has_begun.get(), deletion.is_pending.get()) {
                    (false, _) => return view! { <Confirmation clients=clients.clone() /> }.into_any(),
                    (true, true) => view! { <Progress /> }.into_any(),
                    (true, false) => view! { <Report /> }.into_any(),
                };
                // The stage before this one had the focus.
                focus::after_render(|| focus::restore(None));
                stage
            })}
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
            deletion.delete_many(BulkDelete::new(clients.to_vec()));
        }
    };
    view! {
        <Form on_submit=submit>
            <div class="dialog-body stack">
                <Notice tone=Tone::Warning title="Their tokens stop working at once" message=format!("Probes that use these clients will disconnect.{probes} This cannot be undone.") />
                <ClientList label="Clients to delete" rows />
                <TextField
                    label="Type the number of clients"
                    value=typed
                    on_input=move |number| typed.set(number)
                    notes=Notes::default().hint(format!("You can delete once you have typed {count}."))
                />
            </div>
            <div class="dialog-footer">
                <Button label="Cancel" on_click=move |()| deletion.close() />
                <Button label=format!("Delete {}", counted(count, "client")) look="danger" is_disabled=move || !is_confirmed() />
            </div>
        </Form>
    }
}

#[component]
fn Progress() -> impl IntoView {
    let deletion = State::get().deletion;
    let now = ticking_clock();
    let read = move |describe: fn(&BulkDelete, i64) -> String| {
        text(move || {
            deletion.run.read().as_ref().map(|run| describe(run, now.get())).unwrap_or_default()
        })
    };
    let pause = |run: &BulkDelete, now: i64| match run.pause_ms(now).div_ceil(1000) {
        _ if run.stopped => "Stopping: waiting for the requests already sent.".into(),
        0 => String::new(),
        seconds => {
            format!("The server asked for a pause. Going on in {}.", lifetime::in_words(seconds))
        }
    };
    view! {
        <div class="dialog-body stack">
            <progress aria-label="Deleting" max=read(|run, _| run.total.to_string()) value=read(|run, _| run.settled().to_string())></progress>
            <p role="status">{read(|run, _| format!("{} of {} done", grouped(run.settled() as u64), grouped(run.total as u64)))}</p>
            <p class="hint">{read(pause)}</p>
        </div>
        <div class="dialog-footer"><Button label="Stop" on_click=move |()| deletion.stop() /></div>
    }
}

#[component]
fn Report() -> impl IntoView {
    let deletion = State::get().deletion;
    let guard = deletion.run.read_untracked();
    let Some(run) = guard.as_ref() else { return ().into_any() };
    let (rows, failed, untouched) =
        (run.failures.clone(), run.failures.len(), run.total - run.settled());
    let title = format!("{} deleted", counted(run.gone.len() - run.already_gone, "client"));
    let remarks =
        [(run.already_gone, "Already gone"), (untouched, "Left as they were, because you stopped")];
    let remarks = remarks
        .iter()
        .filter(|(count, _)| *count > 0)
        .map(|(count, what)| format!("{what}: {}.", grouped(*count as u64)));
    let message = remarks.collect::<Vec<_>>().join(" ");
    let retry = move |()| {
        let again = deletion.run.read_untracked().as_ref().map(BulkDelete::retry);
        deletion.delete_many(again.unwrap_or_default());
    };
    view! {
        <div class="dialog-body stack" tabindex="-1" data-focus-fallback="">
            <div role="status"><Notice tone=if failed + untouched == 0 { Tone::Success } else { Tone::Info } title message /></div>
            {(failed > 0).then(|| view! {
                <Notice tone=Tone::Error title=format!("{} could not be deleted", counted(failed, "client"))>
                    <ClientList label="Failures" rows />
                </Notice>
            }.into_any())}
        </div>
        <div class="dialog-footer">
            <Button label="Close" on_click=move |()| deletion.close() />
            <When is={failed > 0}><Button label=format!("Retry {} failed", grouped(failed as u64)) look="danger" on_click=retry /></When>
        </div>
    }
    .into_any()
}

/// Clients, each with a remark.
#[component]
fn ClientList(label: &'static str, rows: Vec<(Arc<Client>, String)>) -> impl IntoView {
    let (wanted, total) = (RwSignal::new(0), rows.len());
    let page = Memo::new(move |_| Page::new(wanted.get(), LISTED_PER_PAGE, total));
    let item = |(client, remark): &(Arc<Client>, String)| {
        view! { <li><bdi translate="no">{client.short_label()}</bdi> " " {code(&client.id)} " " <span class="hint">{remark.clone()}</span></li> }.into_any()
    };
    view! {
        <ul class="client-list" aria-label=label tabindex="0">
            {live(move || page.get().of(&rows).iter().map(item).collect::<Vec<_>>().into_any())}
        </ul>
        <Pager label="Pages of this list" page on_turn=move |index| wanted.set(index) />
    }
}
