//! `#/clients/{id}/replace`: a new secret without downtime, which the API can give only as a new client.

use std::sync::Arc;

use leptos::prelude::*;

use super::form::ClientForm;
use super::shared::client_facts::{client_href, identity};
use super::shared::list_gate::{ListTrouble, LoadingLine, WhenDeleted, read_afresh, with_client};
use crate::model::client::Client;
use crate::model::client::draft::Draft;
use crate::model::fleet::to_delete::ToDelete;
use crate::model::navigation::Route;
use crate::state::State;
use crate::state::work::Work;
use crate::state::writes::deletion::Question;
use crate::ui::{Button, Card, LinkButton, Look, Notice, PageHeader, Tone, live};

#[derive(Clone, Copy, PartialEq, Eq)]
enum Step {
    Create,
    Save,
    Retire,
}

#[component]
pub fn ReplacePage(id: String, replacement: Option<String>) -> impl IntoView {
    let clients = State::get().clients;
    // The last step is offered only while a fresh list has the replacement.
    let replacement_id = replacement.filter(|replacement| *replacement != id);
    let names_replacement = replacement_id.is_some();
    let has_looked = if names_replacement { read_afresh() } else { true.into() };
    let replacement = Memo::new(move |_| clients.get(replacement_id.as_ref()?));
    let when_deleted = if names_replacement { WhenDeleted::Leave } else { WhenDeleted::Stay };
    with_client(id, when_deleted, move |old| {
        let title = tr!("Replace “{name}”", name = old.short_label());
        let back = (tr!("Back to the client"), client_href(&old));
        let content = move || {
            if !has_looked.get() {
                return view! { <LoadingLine /> }.into_any();
            }
            match replacement.get() {
                Some(replacement) => {
                    view! { <Retirement old=old.clone() replacement /> }.into_any()
                }
                None => {
                    view! { <ReplacementForm old=old.clone() had_replacement=names_replacement /> }
                        .into_any()
                }
            }
        };
        let lead = tr!(
            "Turbonomic cannot rotate a secret, so you make a twin and switch the consumer over. \
             The client ID changes too. The old client stays until you delete it, and you can \
             stop at any step."
        );
        view! {
            <PageHeader title lead back />
            <ListTrouble />
            <Stepper replacement />
            {live(content)}
        }
    })
}

#[component]
fn Stepper(replacement: Memo<Option<Arc<Client>>>) -> impl IntoView {
    let creation = Work::get().creation;
    let current = move || {
        if creation.handover().is_some() {
            Step::Save
        } else if replacement.read().is_some() {
            Step::Retire
        } else {
            Step::Create
        }
    };
    let item = move |step: Step, label: &'static str| {
        view! { <li aria-current=move || (current() == step).then_some("step")>{label}</li> }
    };
    view! {
        <ol class="stepper" aria-label=tr!("Steps")>
            {item(Step::Create, tr!("Create a twin"))}
            {item(Step::Save, tr!("Save and test its credentials"))}
            {item(Step::Retire, tr!("Retire the old client"))}
        </ol>
    }
}

#[component]
fn ReplacementForm(old: Arc<Client>, had_replacement: bool) -> impl IntoView {
    let clients = State::get().clients;
    let initial = Draft::replacement_of(&old, &untrack(|| clients.fleet()));
    view! {
        <Show when=move || had_replacement>
            <Notice
                tone=Tone::Warning
                title=tr!("The twin is not in the list")
                message=tr!("It may have been deleted. Keep the old client until it has another.")
            />
        </Show>
        <ClientForm initial replaces=old />
    }
}

#[component]
fn Retirement(old: Arc<Client>, replacement: Arc<Client>) -> impl IntoView {
    let deletion = Work::get().deletion;
    let old_facts = identity(&old);
    let replacement_facts = identity(&replacement);
    let to_delete = ToDelete { client: old, replacement: Some(replacement) };
    let retire = move |()| deletion.ask(Question::One(to_delete.clone()));
    view! {
        <div class="columns even">
            <Card title=tr!("Old client")>{old_facts}</Card>
            <Card title=tr!("Its twin")>{replacement_facts}</Card>
        </div>
        <Card title=tr!("Has the consumer switched?")>
            <p>
                {tr!(
                    "Give the consumer the new ID and secret, and restart it if it is a probe. \
                 Deleting the old client stops its tokens at once."
                )}
            </p>
            <div class="actions">
                <Button label=tr!("Delete the old client") look=Look::Danger on_click=retire />
                <LinkButton label=tr!("Keep it for now") href=Route::home().href() />
            </div>
        </Card>
    }
}
