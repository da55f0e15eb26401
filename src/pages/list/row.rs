//! One row of the list. A page has up to a hundred rows, so the stylesheet draws their icons.

use std::sync::Arc;

use leptos::ev::MouseEvent;
use leptos::prelude::*;
use leptos::task::spawn_local;

use super::action::{ListAction, action_handler};
use crate::browser::language::local_time;
use crate::i18n::{Message, join, list};
use crate::model::client::{Client, lifetime};
use crate::model::fleet::finding::{Description, Finding};
use crate::model::fleet::to_delete::ToDelete;
use crate::model::text::drawable;
use crate::model::text::time::iso_time;
use crate::pages::clients::facts::{client_href, lines, token_lifetime};
use crate::pages::clients::selection::Selection;
use crate::state::State;
use crate::ui::{COPY_BY_HAND, Tone, copy, not_given};

/// Only the findings are reactive, because they depend on other clients. A client never changes.
#[component]
pub fn Row(client: Arc<Client>, is_new: bool, selection: Selection) -> impl IntoView {
    let State { clients, toast, .. } = State::get();
    let on_action = action_handler();
    let own = StoredValue::new(client.clone());
    let findings = Memo::new(move |_| clients.fleet().findings_of(&own.read_value().id));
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
    let delete = move |_| {
        on_action.run(ListAction::DeleteOne(ToDelete::in_fleet(&own.get_value(), &clients.fleet())))
    };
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
                <a href=client_href(&client) translate="no" dir="auto">
                    {name.clone()}
                </a>
                {is_new.then(|| view! { <span class="tag is-create">{tr!("New")}</span> })}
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
