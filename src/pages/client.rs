//! `#/clients/{id}`: everything that is known about one client.

use std::sync::Arc;

use leptos::prelude::*;

use super::clients::facts::{
    ExistingReplacements, code, copyable_id, finding_notice, token_lifetime, values,
};
use super::clients::list_gate::{ListTrouble, WhenDeleted, with_client};
use super::clients::usage::Usage;
use super::handover::snippets::Snippets;
use crate::i18n::{list, sentences};
use crate::model::client::{Client, role};
use crate::model::fleet::to_delete::ToDelete;
use crate::model::navigation::Route;
use crate::model::text::one_line;
use crate::model::text::time::iso_time;
use crate::state::State;
use crate::state::work::Work;
use crate::state::writes::delete_dialog::Question;
use crate::ui::{Button, Card, Fact, Icon, LinkButton, Look, PageHeader, Time, Tone, live};

#[component]
pub fn ClientPage(id: String) -> impl IntoView {
    with_client(id, WhenDeleted::Leave, screen)
}

fn screen(client: Arc<Client>) -> impl IntoView {
    let State { router, clients, .. } = State::get();
    let deletion = Work::get().deletion;
    let id = client.id.clone();
    let facts = facts(&client);
    let own = StoredValue::new(client.clone());
    let ask = move |question: fn(ToDelete) -> Question| {
        deletion.ask(question(ToDelete::in_fleet(&own.read_value(), &clients.fleet())))
    };
    let test = Route::Token { client: Some(id.clone()) }.href();
    let duplicate = Route::New { duplicate_of: Some(id.clone()) }.href();
    view! {
        <PageHeader title=client.short_label() back=(tr!("All clients"), router.list().href())>
            <LinkButton label=tr!("Test") href=test />
            <LinkButton label=tr!("Duplicate") href=duplicate />
            <LinkButton
                label=tr!("Replace")
                href=Route::Replace {
                    id,
                    replacement: None,
                }
                    .href()
            />
            <Button
                label=tr!("Revoke and replace")
                look=Look::DangerOutline
                on_click=move |()| ask(Question::Revoke)
            />
            <Button
                label=tr!("Delete")
                look=Look::DangerOutline
                icon=Icon::Trash
                on_click=move |()| ask(Question::One)
            />
        </PageHeader>
        <ListTrouble />
        <Findings id=client.id.clone() />
        <ExistingReplacements old_id=client.id.clone() />
        <Usage clients=vec![client.clone()] tone=Tone::Info />
        <div class="columns">
            <Card title=tr!("Details")>{facts}</Card>
            <Card title=tr!("Snippets")>
                <p class="hint">
                    {tr!(
                        "The secret was shown only once, so these snippets read it from the \
                         environment or use a placeholder. If the secret is lost, replace the \
                         client."
                    )}
                </p>
                <Snippets client />
            </Card>
        </div>
    }
}

/// A client's findings depend on the other clients, so this component follows the whole list.
#[component]
fn Findings(id: String) -> impl IntoView {
    let clients = State::get().clients;
    let findings = Memo::new(move |_| clients.fleet().findings_of(&id));
    let notice = |finding| finding_notice(finding, Tone::Warning);
    view! {
        <Show when=move || !findings.read().is_empty()>
            <section class="findings" aria-label=tr!("Findings")>
                {live(move || findings.get().into_iter().map(notice).collect_view())}
            </section>
        </Show>
    }
}

fn facts(client: &Client) -> impl IntoView + use<> {
    let name = if client.name.is_empty() { vec![] } else { vec![client.name.clone()] };
    let allows = sentences(client.roles().iter().map(|name| role::allows(name)));
    let seconds = client.ttl_seconds.map(|seconds| tr!("In seconds: {seconds}", seconds));
    let created = view! { <Time at=client.created_at /> };
    let mut facts = vec![
        fact(tr!("Name"), values(&name), None),
        fact(tr!("Client ID"), copyable_id(&client.id, tr!("Copy client ID").into()), None),
        fact(tr!("Role"), values(&client.roles()), Some(allows)),
        fact(tr!("Scope"), values(&client.scopes), None),
        fact(tr!("Methods"), values(&client.method_labels()), Some(list(&client.methods))),
        fact(tr!("Token lifetime"), token_lifetime(client), seconds),
        fact(tr!("Created"), created, client.created_at.map(iso_time)),
        fact(tr!("Grant types"), values(&client.grant_types), None),
        fact(tr!("Audience"), values(&client.audience), None),
    ];
    for (key, value) in &client.other_fields {
        facts.push(fact(&one_line(key, 200), code(value), None));
    }
    view! { <dl class="facts">{facts}</dl> }
}

fn fact(term: &str, value: impl IntoView + 'static, hint: Option<String>) -> AnyView {
    let value = value.into_any();
    let hint = hint.unwrap_or_default();
    view! { <Fact term>{value} <span class="hint" prop:textContent=hint></span></Fact> }.into_any()
}
