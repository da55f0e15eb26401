//! `#/clients/{id}/replace`: a new secret without downtime, which the API can give only as a new client.

use std::sync::Arc;

use leptos::prelude::*;

use super::form::ClientForm;
use super::shared::client_facts::identity;
use super::shared::list_gate::with_client;
use crate::model::client::Client;
use crate::model::client::draft::Draft;
use crate::model::route::Route;
use crate::state::State;
use crate::state::deletion::Target;
use crate::ui::{Button, Card, LinkButton, PageHeader, live, text};

const STEPS: [&str; 3] =
    ["Create a twin", "Save and test its credentials", "Retire the old client"];

#[component]
pub fn ReplacePage(id: String, twin: Option<String>) -> impl IntoView {
    let State { clients, creation, .. } = State::get();
    // The last step is offered only while the twin really exists.
    let twin_id = twin.filter(|twin| *twin != id);
    let twin = Memo::new(move |_| Some(clients.fleet.get().get(twin_id.as_ref()?)?.client.clone()));
    let current_step = move || {
        if creation.handover.get().is_some() {
            1
        } else if twin.get().is_some() {
            2
        } else {
            0
        }
    };
    let step = move |(index, label): (usize, &'static str)| {
        view! { <li aria-current=text(move || if current_step() == index { "step" } else { "false" }.into())>{label}</li> }.into_any()
    };
    with_client(id, move |entry| {
        let old = entry.client.clone();
        view! {
            <PageHeader
                title=format!("Replace “{}”", old.short_label())
                lead="Turbonomic cannot rotate a secret, so you make a twin and switch the consumer over. The client ID changes too. The old client works until you delete it, and you can stop at any step."
                back=("Back to the client", Route::Client { id: old.id.clone() }.href())
            />
            <ol class="stepper" aria-label="Steps">{STEPS.into_iter().enumerate().map(step).collect::<Vec<_>>()}</ol>
            {live(move || match twin.get() {
                Some(twin) => retire(old.clone(), &twin),
                None => view! { <ClientForm initial=Draft::twin_of(&old, &clients.fleet.get_untracked()) replaces=old.id.clone() /> }.into_any(),
            })}
        }
        .into_any()
    })
}

fn retire(old: Arc<Client>, twin: &Client) -> AnyView {
    let deletion = State::get().deletion;
    let (old_facts, twin_facts) = (identity(&old), identity(twin));
    view! {
        <div class="columns even">
            <Card title="Old client">{old_facts}</Card>
            <Card title="Its twin">{twin_facts}</Card>
        </div>
        <Card title="Has the consumer switched?">
            <p>"Both clients work now. Give the consumer the new ID and secret, and restart it if it is a probe. Deleting the old client stops its tokens at once."</p>
            <div class="actions">
                <Button label="Delete the old client" look="danger" on_click=move |()| deletion.ask(Target::One(old.clone())) />
                <LinkButton label="Keep it for now" href=Route::home().href() />
            </div>
        </Card>
    }
    .into_any()
}
