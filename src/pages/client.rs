//! `#/clients/{id}`: all that is known of one client.

use std::sync::Arc;

use leptos::prelude::*;

use super::shared::client_facts::{code, copyable_id, flag_notice, token_lifetime, values};
use super::shared::list_gate::{ListTrouble, with_client};
use super::shared::snippets::Snippets;
use crate::model::client::Client;
use crate::model::client::role;
use crate::model::navigation::Route;
use crate::model::text::time::iso_time;
use crate::model::text::{one_line, raw_json};
use crate::state::State;
use crate::ui::{Button, Card, Fact, Icon, LinkButton, Look, PageHeader, Time, Tone, live};

#[component]
pub fn ClientPage(id: String) -> impl IntoView {
    with_client(id, false, screen)
}

fn screen(client: Arc<Client>) -> impl IntoView {
    let State { router, clients, deletion, .. } = State::get();
    let id = client.id.clone();
    let facts = facts(&client);
    let own = client.clone();
    let test = Route::Token { client: Some(id.clone()) }.href();
    let duplicate = Route::New { duplicate_of: Some(id.clone()) }.href();
    view! {
        <PageHeader title=client.short_label() back=("All clients", router.list().href())>
            <LinkButton label=tr!("Test") href=test />
            <LinkButton label=tr!("Duplicate") href=duplicate />
            <LinkButton label=tr!("Replace") href=Route::Replace { id, twin: None }.href() />
            <Button
                label=tr!("Delete")
                look=Look::DangerOutline
                icon=Icon::Trash
                on_click=move |()| deletion.ask_about_one(clients.retiree(own.clone()))
            />
        </PageHeader>
        <ListTrouble />
        <Findings id=client.id.clone() />
        <div class="columns">
            <Card title=tr!("Details")>{facts}</Card>
            <Card title=tr!("Snippets")>
                <p class="hint">
                    "The secret was shown only once, so these read it from the environment or \
                     leave a placeholder. Lost it? Replace the client."
                </p>
                <Snippets client />
            </Card>
        </div>
    }
}

/// They change with the other clients.
#[component]
fn Findings(id: String) -> impl IntoView {
    let clients = State::get().clients;
    let flags = Memo::new(move |_| clients.fleet().flags_of(&id));
    let notice = |flag| flag_notice(flag, Tone::Warning);
    view! {
        <Show when=move || !flags.read().is_empty()>
            <section class="findings" aria-label="Findings">
                {live(move || flags.get().into_iter().map(notice).collect_view())}
            </section>
        </Show>
    }
}

fn facts(client: &Client) -> impl IntoView + use<> {
    let allows = client.roles().iter().map(|name| role::allows(name)).collect::<Vec<_>>().join(" ");
    let name = values(Some(client.name.clone()).filter(|name| !name.is_empty()).as_slice());
    let seconds =
        client.ttl_seconds.map(|seconds| format!("{seconds} seconds")).unwrap_or_default();
    let known = [
        ("Name", name.into_any(), String::new()),
        ("Client ID", copyable_id(&client.id, "Copy client ID".into()).into_any(), String::new()),
        ("Role", values(&client.roles()).into_any(), allows),
        ("Scope", values(&client.scopes).into_any(), String::new()),
        ("Methods", values(&client.method_labels()).into_any(), client.methods.join(", ")),
        ("Token lifetime", token_lifetime(client).into_any(), seconds),
        (
            "Created",
            view! { <Time at=client.created_at /> }.into_any(),
            client.created_at.map(iso_time).unwrap_or_default(),
        ),
        ("Grant types", values(&client.grant_types).into_any(), String::new()),
        ("Audience", values(&client.audience).into_any(), String::new()),
    ];
    let other = client.other_fields.iter().map(|(name, value)| {
        (name.as_str(), code(&raw_json::write(value)).into_any(), String::new())
    });
    let fact = |(term, value, hint): (&str, AnyView, String)| {
        view! {
            <Fact term=one_line(
                term,
                200,
            )>{value} <span class="hint" prop:textContent=hint></span></Fact>
        }
    };
    view! { <dl class="facts">{known.into_iter().chain(other).map(fact).collect_view()}</dl> }
}
