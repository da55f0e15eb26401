//! One client. A page has up to a hundred of these, so its icons are drawn by the stylesheet.

use std::sync::Arc;

use leptos::ev::MouseEvent;
use leptos::prelude::*;

use crate::browser::clock;
use crate::model::client::{Client, lifetime};
use crate::model::fleet::finding::Wording;
use crate::model::fleet::flag::Flag;
use crate::model::text::time::iso_time;
use crate::pages::shared::client_facts::{client_href, lines, token_lifetime};
use crate::pages::shared::ticks::Ticks;
use crate::state::State;
use crate::state::deletion::Target;
use crate::ui::{COPY_BY_HAND, NOT_GIVEN, copy};

/// A client never changes. Its findings do, with the other clients.
#[component]
pub fn Row(client: Arc<Client>, ticks: Ticks) -> impl IntoView {
    let State { clients, deletion, toast, .. } = State::get();
    let own = StoredValue::new(client.clone());
    let flags = Memo::new(move |_| clients.fleet.read().flags_of(&own.read_value().id));
    let copy_id = move |event: MouseEvent| {
        let client = own.get_value();
        copy(&event, client.id.clone(), move |is_copied| match is_copied {
            true => toast.show(format!("Copied the ID of “{}”.", client.short_label())),
            false => toast.show_error(COPY_BY_HAND.into()),
        });
    };
    let (label, roles) = (client.label(), lines(&client.roles()).replace('\n', ", "));
    let is_new = clients.created_ids.read_untracked().contains(&client.id);
    view! {
        <tr class:new=is_new>
            <td class="tick">
                <input
                    type="checkbox"
                    aria-label=format!("Select {label}")
                    prop:checked=move || ticks.has(&own.read_value().id)
                    on:change=move |event| {
                        ticks.set([&own.read_value().id], event_target_checked(&event))
                    }
                />
            </td>
            <td class="name">
                <a href=client_href(&client) translate="no" dir="auto" title=label.to_owned()>
                    {label.to_owned()}
                </a>
                {is_new.then(|| view! { <span class="tag is-create">"New"</span> })}
                <span
                    class="marks"
                    title=move || spell(&flags.read(), |wording| wording.why, "\n")
                    prop:textContent=move || spell(&flags.read(), |wording| wording.label, " · ")
                ></span>
            </td>
            <td class="id copyable">
                <code translate="no" data-copy-source="">
                    {client.id.clone()}
                </code>
                <button
                    type="button"
                    class="glyph copy-glyph"
                    aria-label=format!("Copy ID of {label}")
                    title="Copy the ID"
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
                {client.created_at.map_or(NOT_GIVEN.into(), clock::local)}
            </td>
            <td class="row-actions">
                <button
                    type="button"
                    class="glyph delete-glyph"
                    aria-label=format!("Delete {label}")
                    title="Delete"
                    on:click=move |_| deletion.ask(Target::One(own.get_value()))
                ></button>
            </td>
        </tr>
    }
}

/// No more, so that every row has one height.
fn two_lines(values: &[String]) -> String {
    lines(values).replace('\n', ", ").replacen(", ", "\n", 1)
}

fn spell(flags: &[Flag], part: fn(&Wording) -> &str, separator: &str) -> String {
    flags.iter().map(|flag| part(flag.wording())).collect::<Vec<_>>().join(separator)
}
