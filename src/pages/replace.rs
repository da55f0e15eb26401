//! `#/clients/{id}/replace`: rotates a secret without downtime. The API cannot change a client's
//! secret, so this page creates a replacement and then deletes the old client.

use super::clients::facts::{ExistingReplacements, client_href, identity};
use super::clients::list_gate::{ListTrouble, WhenDeleted, read_afresh, with_client};
use super::form::ClientForm;
use crate::model::client::draft::Draft;
use crate::model::fleet::replacement::Replacement;
use crate::model::fleet::to_delete::ToDelete;
use crate::model::handover::planned::inherited_from;
use crate::pages::prelude::*;

#[derive(Clone, Copy, PartialEq, Eq)]
enum Step {
    Create,
    Save,
    Delete,
}

#[component]
pub fn ReplacePage(id: String, replacement: Option<String>) -> impl IntoView {
    let clients = State::get().clients;
    // Offer to delete the old client only if a freshly read list contains the replacement.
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
                return loading_line(tr!("Loading clients…"));
            }
            match replacement.get() {
                Some(replacement) => {
                    view! { <DeleteOldClient old=old.clone() replacement /> }.into_any()
                }
                None => {
                    view! { <ReplacementForm old=old.clone() had_replacement=names_replacement /> }
                        .into_any()
                }
            }
        };
        let lead = tr!(
            "Turbonomic cannot change a client's secret. Instead, create a replacement with a new \
             ID and secret, then switch the consumer (the application that uses the client) to it. \
             The old client works until you delete it, and you can stop at any step."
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
            Step::Delete
        } else {
            Step::Create
        }
    };
    let item = move |step: Step, label: &'static str| {
        view! { <li aria-current=move || (current() == step).then_some("step")>{label}</li> }
    };
    view! {
        <ol class="stepper" aria-label=tr!("Steps")>
            {item(Step::Create, tr!("Create a replacement"))}
            {item(Step::Save, tr!("Save and test its credentials"))}
            {item(Step::Delete, tr!("Delete the old client"))}
        </ol>
    }
}

#[component]
fn ReplacementForm(old: Arc<Client>, had_replacement: bool) -> impl IntoView {
    let clients = State::get().clients;
    let initial = Draft::replacement_of(&old, &untrack(|| clients.fleet()));
    let inherited = inherited_from(&old.id, &untrack(|| clients.fleet()));
    view! {
        <Show when=move || had_replacement>
            <Notice
                tone=Tone::Warning
                title=tr!("The replacement is not in the list")
                message=tr!(
                    "The replacement may have been deleted. Keep the old client until you have \
                     created another replacement."
                )
            />
        </Show>
        <ExistingReplacements old_id=old.id.clone() />
        <ClientForm initial inherited replaces=old />
    }
}

#[component]
fn DeleteOldClient(old: Arc<Client>, replacement: Arc<Client>) -> impl IntoView {
    let deletion = Work::get().deletion;
    let old_facts = identity(&old);
    let replacement_facts = identity(&replacement);
    let to_delete = ToDelete::new(&old, vec![Replacement::stated(&replacement)]);
    let delete_old = move |()| deletion.ask_one(to_delete.clone());
    view! {
        <div class="columns even">
            <Card title=tr!("Old client")>{old_facts}</Card>
            <Card title=tr!("Replacement")>{replacement_facts}</Card>
        </div>
        <Card title=tr!("Has the consumer switched?")>
            <p>
                {tr!(
                    "Give the consumer the new ID and secret. If the consumer is a probe, restart \
                     it. When you delete the old client, applications that still use it will lose \
                     access to Turbonomic."
                )}
            </p>
            <div class="actions">
                <Button label=tr!("Delete the old client") look=Look::Danger on_click=delete_old />
                <LinkButton label=tr!("Keep it for now") href=State::get().router.list().href() />
            </div>
        </Card>
    }
}
