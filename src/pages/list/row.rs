//! One row of the list. A page has up to a hundred rows, so the stylesheet draws their icons.

use leptos::ev::MouseEvent;

use super::action::{ListAction, action_handler};
use crate::browser::language::local_time;
use crate::model::client::lifetime;
use crate::model::fleet::finding::{Description, Finding};
use crate::model::fleet::status;
use crate::model::text::time::{iso_date, iso_time};
use crate::pages::clients::facts::{lines, link_to, token_lifetime};
use crate::pages::clients::selection::Selection;
use crate::pages::prelude::*;

/// The columns that appear once any client has a value for them.
#[derive(Clone, Copy, Default, PartialEq, Eq, Hash)]
pub struct KnownColumns {
    pub owner: bool,
    pub clusters: bool,
}

impl KnownColumns {
    pub fn of(fleet: &Fleet) -> Self {
        let any = |has: fn(&Entry) -> bool| fleet.entries().iter().any(|entry| has(entry));
        Self {
            owner: any(|entry| !entry.facts.owner.is_empty()),
            clusters: any(|entry| !entry.clusters().is_empty()),
        }
    }
}

/// Only what depends on the inventory or on other clients is reactive. A client never changes.
#[component]
pub fn Row(
    client: Arc<Client>,
    is_new: bool,
    columns: KnownColumns,
    selection: Selection,
) -> impl IntoView {
    let State { clients, toast, .. } = State::get();
    let on_action = action_handler();
    let own = StoredValue::new(client.clone());
    let entry =
        Memo::new(move |_| clients.fleet().get(&own.read_value().id).cloned().unwrap_or_default());
    let findings = Memo::new(move |_| entry.read().shown_findings());
    let fact = move |class: &'static str, read: fn(&Entry) -> String| {
        let value = move || short_name(&read(&entry.read()));
        view! { <td class=class translate="no" dir="auto" prop:textContent=value></td> }
    };
    let status = move |part: fn(status::Description) -> &'static str| {
        move || {
            entry.read().standing.status.map_or("", |status| part(status.description())).to_owned()
        }
    };
    let copy_id = move |event: MouseEvent| {
        let client = own.get_value();
        let copying = copy(&event, client.id.clone());
        spawn_local(async move {
            if copying.await {
                toast.show(tr!("Copied the ID of “{name}”.", name = client.short_label()));
            } else {
                toast.show_as(Tone::Error, COPY_BY_HAND.to_string());
            }
        });
    };
    let name = drawable(client.label()).into_owned();
    let roles = list(lines(&client.roles()).lines());
    let delete = move |_| on_action.run(ListAction::DeleteOne(own.get_value()));
    view! {
        <tr class:new=is_new>
            <td class="select">
                <input
                    type="checkbox"
                    aria-label=tr!("Select {name}", name)
                    prop:checked=move || selection.has(&own.read_value().id)
                    on:change=move |event| {
                        selection.set([&own.read_value().id], event_target_checked(&event))
                    }
                />
            </td>
            <td class="name">
                {link_to(&client, name.clone())}
                {is_new.then(|| view! { <span class="tag success">{tr!("New")}</span> })}
                <span
                    class="marks"
                    title=move || spell(&findings.read(), |description| description.why, "\n")
                    prop:textContent=move || spell(
                        &findings.read(),
                        |description| description.label,
                        " · ",
                    )
                ></span>
            </td>
            <td class="id copyable">
                <code translate="no" data-copy-source="">
                    {client.id.clone()}
                </code>
                <button
                    type="button"
                    class="glyph copy-glyph"
                    aria-label=tr!("Copy ID of {name}", name)
                    title=tr!("Copy the ID")
                    on:click=copy_id
                ></button>
            </td>
            <td class="role" translate="no" title=roles.clone()>
                {roles.clone()}
            </td>
            <td class="methods">{two_lines(&client.method_labels())}</td>
            <td class="lifetime" title=token_lifetime(&client)>
                {two_lines(&client.ttl_seconds.map(lifetime::parts).unwrap_or_default())}
            </td>
            <td class="created" title=client.created_at.map(iso_time)>
                {client.created_at.map_or_else(not_given, local_time)}
            </td>
            {columns.owner.then(|| fact("owner", |entry| entry.facts.owner.clone()))}
            {columns.clusters.then(|| fact("clusters", |entry| list(entry.clusters())))}
            <td
                class="status"
                data-status=status(|status| status.key)
                title=status(|status| status.advice.text())
            >
                <strong prop:textContent=status(|status| status.label.text())></strong>
                " "
                <span class="hint" prop:textContent=move || next_step(&entry.read())></span>
            </td>
            <td class="row-actions">
                <button
                    type="button"
                    class="glyph delete-glyph"
                    aria-label=tr!("Delete {name}", name)
                    title=tr!("Delete")
                    on:click=delete
                ></button>
            </td>
        </tr>
    }
}

fn next_step(entry: &Entry) -> String {
    match (entry.standing.status, entry.standing.due_at) {
        (Some(status), _) => status.description().next_step.to_string(),
        (None, Some(due_at)) => tr!("Rotate by {date}", date = iso_date(due_at)),
        (None, None) => tr!("Age unknown").into(),
    }
}

/// Fits the values on two lines, so that they do not make the row taller.
fn two_lines(values: &[String]) -> String {
    match lines(values).split_once('\n') {
        Some((first, others)) => format!("{first}\n{}", list(others.lines())),
        None => lines(values),
    }
}

fn spell(findings: &[Finding], part: fn(Description) -> Message, separator: &str) -> String {
    join(findings.iter().map(|finding| part(finding.description())), separator)
}
