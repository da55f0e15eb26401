//! `#/clients/{id}/replace`: a new secret without downtime, which the API can give only as a new client.

use std::sync::Arc;

use leptos::prelude::*;

use super::form::ClientForm;
use super::shared::client_facts::{client_href, identity};
use super::shared::list_gate::{ListTrouble, read_afresh, with_client};
use crate::model::client::Client;
use crate::model::client::draft::Draft;
use crate::model::fleet::retirement::Retiree;
use crate::model::navigation::Route;
use crate::state::State;
use crate::ui::{Button, Card, LinkButton, Look, Notice, PageHeader, Tone, live};

const STEPS: [&str; 3] =
    ["Create a twin", "Save and test its credentials", "Retire the old client"];

#[component]
pub fn ReplacePage(id: String, twin: Option<String>) -> impl IntoView {
    let State { clients, creation, .. } = State::get();
    // The last step is offered only while a fresh list has the twin.
    let twin_id = twin.filter(|twin| *twin != id);
    let names_twin = twin_id.is_some();
    let has_looked = if names_twin { read_afresh() } else { true.into() };
    let twin = Memo::new(move |_| clients.get(twin_id.as_ref()?));
    let current_step = move || {
        if creation.handover().is_some() {
            1
        } else if twin.read().is_some() {
            2
        } else {
            0
        }
    };
    let step = move |(index, label): (usize, &'static str)| {
        view! { <li aria-current=move || (current_step() == index).then_some("step")>{label}</li> }
    };
    with_client(id, !names_twin, move |old| {
        let (title, back) = (format!("Replace “{}”", old.short_label()), client_href(&old));
        let content = move || {
            match twin.get() {
            _ if !has_looked.get() => view! {
                <p class="loading" role="status">
                    "Loading clients…"
                </p>
            }.into_any(),
            Some(twin) => view! { <Retirement old=old.clone() twin /> }.into_any(),
            None => view! {
                {names_twin
                    .then(|| {
                        view! {
                            <Notice
                                tone=Tone::Warning
                                title=tr!("The twin is not in the list")
                                message=tr!(
                                    "It may have been deleted. Keep the old client until it has another."
                                )
                            />
                        }
                    })}
                <ClientForm
                    initial=Draft::twin_of(&old, &untrack(|| clients.fleet()))
                    replaces=old.clone()
                />
            }
            .into_any(),
        }
        };
        view! {
            <PageHeader
                title
                lead=tr!(
                    "Turbonomic cannot rotate a secret, so you make a twin and switch the \
                consumer over. The client ID changes too. The old client stays until you \
                delete it, and you can stop at any step."
                )
                back=("Back to the client", back)
            />
            <ListTrouble />
            <ol class="stepper" aria-label="Steps">
                {STEPS.into_iter().enumerate().map(step).collect_view()}
            </ol>
            {live(content)}
        }
    })
}

#[component]
fn Retirement(old: Arc<Client>, twin: Arc<Client>) -> impl IntoView {
    let deletion = State::get().deletion;
    let old_facts = identity(&old);
    let twin_facts = identity(&twin);
    let retiree = Retiree { client: old, twin: Some(twin) };
    let retire = move |()| deletion.ask_about_one(retiree.clone());
    view! {
        <div class="columns even">
            <Card title=tr!("Old client")>{old_facts}</Card>
            <Card title=tr!("Its twin")>{twin_facts}</Card>
        </div>
        <Card title=tr!("Has the consumer switched?")>
            <p>
                "Give the consumer the new ID and secret, and restart it if it is a probe. \
                 Deleting the old client stops its tokens at once."
            </p>
            <div class="actions">
                <Button label=tr!("Delete the old client") look=Look::Danger on_click=retire />
                <LinkButton label=tr!("Keep it for now") href=Route::home().href() />
            </div>
        </Card>
    }
}
