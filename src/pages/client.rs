//! `#/clients/{id}`: all that is known of one client.

use std::sync::Arc;

use leptos::prelude::*;

use super::shared::client_facts::{code, copyable_id, created, token_lifetime, values};
use super::shared::list_gate::with_client;
use super::shared::snippets::Snippets;
use crate::model::client::Client;
use crate::model::client::role;
use crate::model::fleet::Entry;
use crate::model::fleet::finding::Finding;
use crate::model::route::Route;
use crate::model::text::time::iso_time;
use crate::state::State;
use crate::state::deletion::Target;
use crate::ui::{Button, Card, Fact, Icon, LinkButton, Notice, PageHeader, Tone};

#[component]
pub fn ClientPage(id: String) -> impl IntoView {
    with_client(id, screen)
}

fn screen(entry: Arc<Entry>) -> AnyView {
    let State { router, deletion, .. } = State::get();
    let (client, id) = (entry.client.clone(), entry.client.id.clone());
    let finding = |finding: &Finding| {
        let wording = finding.wording();
        view! { <Notice tone=Tone::Warning title=wording.label message=format!("{} {}", wording.why, wording.remedy) /> }.into_any()
    };
    let findings: Vec<_> = entry.findings.iter().map(finding).collect();
    let (facts, doomed) = (facts(&client), client.clone());
    view! {
        <PageHeader title=client.short_label() back=("All clients", router.list().href())>
            <LinkButton label="Test" href=Route::Token { client: Some(id.clone()) }.href() />
            <LinkButton label="Duplicate" href=Route::New { duplicate_of: Some(id.clone()) }.href() />
            <LinkButton label="Replace" href=Route::Replace { id, twin: None }.href() />
            <Button label="Delete" look="danger-outline" icon=Icon::Trash on_click=move |()| deletion.ask(Target::One(doomed.clone())) />
        </PageHeader>
        {(!findings.is_empty()).then(|| view! { <section class="findings" aria-label="Findings">{findings}</section> }.into_any())}
        <div class="columns">
            <Card title="Details">{facts}</Card>
            <Card title="Snippets">
                <p class="hint">"The secret was shown only once, so these read it from the environment or leave a placeholder. Lost it? Replace the client."</p>
                <Snippets client />
            </Card>
        </div>
    }
    .into_any()
}

fn facts(client: &Client) -> AnyView {
    let with_hint = |value: AnyView, hint: String| {
        view! { {value} <span class="hint">{hint}</span> }.into_any()
    };
    let allows = client.roles().iter().map(|name| role::allows(name)).collect::<Vec<_>>().join(" ");
    let known = [
        ("Name", values(Some(client.name.clone()).filter(|name| !name.is_empty()).as_slice())),
        ("Client ID", copyable_id(client.id.clone().into(), "Copy client ID".into())),
        ("Role", with_hint(values(&client.roles()), allows)),
        ("Scope", values(&client.scopes)),
        ("Methods", with_hint(values(&client.method_labels()), client.methods.join(", "))),
        (
            "Token lifetime",
            with_hint(
                token_lifetime(client).into_any(),
                client.ttl_seconds.map(|seconds| format!("{seconds} seconds")).unwrap_or_default(),
            ),
        ),
        (
            "Created",
            with_hint(created(client), client.created_at.map(iso_time).unwrap_or_default()),
        ),
        ("Grant types", values(&client.grant_types)),
        ("Audience", values(&client.audience)),
    ];
    let other =
        client.other_fields.iter().map(|(name, value)| (name.as_str(), code(&value.to_string())));
    let rows = known
        .into_iter()
        .chain(other)
        .map(|(term, value)| view! { <Fact term>{value}</Fact> }.into_any());
    view! { <dl class="facts">{rows.collect::<Vec<_>>()}</dl> }.into_any()
}
