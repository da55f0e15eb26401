//! `#/clients/{id}`: everything that is known about one client.

use super::clients::evidence::{Coverage, evidence};
use super::clients::facts::{
    client_link, code, copyable_id, finding_notice, token_lifetime, values,
};
use super::clients::list_gate::{ListTrouble, WhenDeleted, with_client};
use super::clients::target_hint::TargetHint;
use super::handover::connection::connection_settings;
use super::handover::later::LaterSnippets;
use super::inventory::InventoryCard;
use crate::model::client::role;
use crate::model::fleet::status::Status;
use crate::model::fleet::to_delete::ToDelete;
use crate::model::text::time::iso_time;
use crate::pages::prelude::*;

#[component]
pub fn ClientPage(id: String) -> impl IntoView {
    with_client(id, WhenDeleted::Leave, screen)
}

fn screen(client: Arc<Client>) -> impl IntoView {
    let clients = State::get().clients;
    let facts = facts(&client);
    let own = StoredValue::new(client.clone());
    let entry =
        Memo::new(move |_| clients.fleet().get(&own.read_value().id).cloned().unwrap_or_default());
    let status = Memo::new(move |_| entry.read().standing.status);
    let (known, connection) = (entry.get_untracked(), connection_settings(&client));
    view! {
        <PageHeader title=client.short_label() back=back_to_list()>
            {live(move || actions(&own.read_value(), status.get()))}
        </PageHeader>
        <ListTrouble />
        <StatusNotice entry />
        <Findings entry />
        <TargetHint clients=vec![client.clone()] tone=Tone::Info />
        <div class="columns">
            <div class="stack">
                <InventoryCard entry />
                <Card title=tr!("Details")>{facts}</Card>
                <Card title=tr!("Connection settings")>{connection}</Card>
            </div>
            <Card title=tr!("Snippets")>
                <LaterSnippets entry=known />
            </Card>
        </div>
    }
}

/// The button for the status's next step stands out.
fn actions(client: &Arc<Client>, status: Option<Status>) -> impl IntoView + use<> {
    let deletion = Work::get().deletion;
    let (id, own) = (client.id.clone(), StoredValue::new(client.clone()));
    let delete = move |()| deletion.ask_about(&own.read_value());
    let revoke = move |()| deletion.ask_one(ToDelete::at_once(&own.read_value()));
    let test = Route::Token { client: Some(id.clone()) }.href();
    let duplicate = Route::New { duplicate_of: Some(id.clone()) }.href();
    let replace = Route::Replace { id, replacement: None }.href();
    let (replace_look, delete_look) = match status {
        Some(Status::Due) => (Look::Primary, Look::DangerOutline),
        Some(Status::ReadyToDelete | Status::UnusedReplacement) => (Look::Outline, Look::Danger),
        _ => (Look::Outline, Look::DangerOutline),
    };
    view! {
        <LinkButton label=tr!("Test") href=test />
        <LinkButton label=tr!("Duplicate") href=duplicate />
        <LinkButton label=tr!("Replace") href=replace look=replace_look />
        <Button label=tr!("Revoke and replace") on_click=revoke />
        <Button label=tr!("Delete") look=delete_look icon=Icon::Trash on_click=delete />
    }
}

/// The status, its evidence and the next step.
#[component]
fn StatusNotice(entry: Memo<Arc<Entry>>) -> impl IntoView {
    let clients = State::get().clients;
    let writes = Work::get().writes;
    let coverage = Memo::new(move |_| Coverage::of(&clients.inventory().read()));
    live(move || {
        let entry = entry.get();
        let status = entry.standing.status;
        let is_probe = entry.client.is_probe();
        let is_covered = is_probe && coverage.get().is_some();
        if status.is_none()
            && entry.replacements.is_empty()
            && !entry.standing.is_in_use()
            && !is_covered
        {
            return None;
        }
        let (title, advice) = status
            .map(Status::description)
            .map_or(("", ""), |status| (status.label.text(), status.advice.text()));
        let message = evidence(&entry, &entry.replacements, &clients.fleet(), coverage.get());
        let links = entry.replacements.iter().map(|new| client_link(&new.client)).collect_view();
        let newest = entry.replacements.last().filter(|_| status == Some(Status::HasReplacement));
        let finish = newest.map(|new| {
            let (id, replacement) = (entry.client.id.clone(), Some(new.client.id.clone()));
            let href = Route::Replace { id, replacement }.href();
            view! { <LinkButton label=tr!("Finish the replacement") href look=Look::Primary /> }
        });
        let confirm = (status == Some(Status::SecretNotSaved)).then(|| {
            let on_click = move |()| {
                writes.confirm_saved(
                    writes.records(|records| records.unsaved_secret_of(&entry.client.id)),
                )
            };
            view! { <Button label=tr!("I have saved the secret") look=Look::Primary on_click /> }
        });
        Some(view! {
            <Notice tone=Tone::Info title message>
                <p>{(finish.is_none() || is_probe).then_some(advice)}</p>
                <div class="actions">{finish} {confirm} {links}</div>
            </Notice>
        })
    })
}

#[component]
fn Findings(entry: Memo<Arc<Entry>>) -> impl IntoView {
    let findings = Memo::new(move |_| entry.read().shown_findings());
    view! {
        <Show when=move || !findings.read().is_empty()>
            <section class="findings" aria-label=tr!("Findings")>
                {live(move || findings.get().into_iter().map(finding_notice).collect_view())}
            </section>
        </Show>
    }
}

fn facts(client: &Client) -> AnyView {
    let name = if client.name.is_empty() { vec![] } else { vec![client.name.clone()] };
    let allows = sentences(client.roles().iter().map(|name| role::allows(name)));
    let seconds = client.ttl_seconds.map(|seconds| tr!("In seconds: {seconds}", seconds));
    let hinted = |value: AnyView, hint: Option<String>| {
        (value, view! { <span class="hint">{hint}</span> }).into_any()
    };
    let mut facts = vec![
        (tr!("Name"), values(&name)),
        (tr!("Client ID"), copyable_id(&client.id, tr!("Copy client ID").into())),
        (tr!("Role"), hinted(values(&client.roles()), Some(allows))),
        (tr!("Scope"), values(&client.scopes)),
        (tr!("Methods"), hinted(values(&client.method_labels()), Some(list(&client.methods)))),
        (tr!("Token lifetime"), hinted(token_lifetime(client).into_any(), seconds)),
        (tr!("Created"), hinted(time(client.created_at), client.created_at.map(iso_time))),
        (tr!("Grant types"), values(&client.grant_types)),
        (tr!("Audience"), values(&client.audience)),
    ];
    let keys: Vec<_> = client.other_fields.keys().map(|key| one_line(key, 200)).collect();
    let others = client.other_fields.values().map(|json| code(json));
    facts.extend(keys.iter().map(String::as_str).zip(others));
    fact_list("facts", facts)
}
