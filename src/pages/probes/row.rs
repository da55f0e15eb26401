//! One row of the table of probes.

use leptos::prelude::*;

use crate::browser::language::local_time;
use crate::i18n::join;
use crate::model::inventory::Probe;
use crate::model::probes::{ProbeState, Surveyed};
use crate::model::text::{drawable, full_name};
use crate::pages::clients::facts::{client_link, code};
use crate::pages::clients::selection::Selection;
use crate::pages::handover::steps::command_block;
use crate::ui::Choice;

/// Probes that read one Secret are selected together. None if the probe cannot be rotated.
pub fn selection_key(row: &Surveyed) -> Option<String> {
    row.may_rotate().then(|| row.probe.secret().join("\n"))
}

#[component]
pub fn Row(row: Surveyed, selection: Selection) -> impl IntoView {
    let Probe { cluster, namespace, deployment, kind, secret_name, owner, target, .. } =
        &*row.probe;
    let checkbox = selection_key(&row).map(|key| {
        let key = StoredValue::new(key);
        view! {
            <Choice
                label=tr!(
                    "Select {name}", name = full_name(&format!("{cluster} {namespace}/{deployment}"))
                )
                hide_label=true
                is_checked=move || selection.has(&key.read_value())
                on_change=move |is_selected| selection.set([&key.get_value()], is_selected)
            />
        }
    });
    let tag = match row.state {
        ProbeState::InUse => "tag is-create",
        ProbeState::UnknownClient => "tag is-error",
        ProbeState::Shared | ProbeState::NotChecked | ProbeState::NotSwitched => "tag is-ambiguous",
        ProbeState::OutOfDate
        | ProbeState::NoClient
        | ProbeState::SecureClient
        | ProbeState::OtherInstance => "tag",
    };
    let explanation =
        row.explanation().map(|text| view! { <p class="hint">{drawable(&text).into_owned()}</p> });
    let has_needless_password = row.probe.has_password_in_secret() && row.entry.is_some();
    let password = has_needless_password.then(|| {
        let command = row.password_removal();
        view! {
            <details>
                <summary>{tr!("The Secret still has a password")}</summary>
                <div class="next-step">
                    <p class="hint">
                        {tr!(
                            "After the probe has connected with its client, remove the keys username and password."
                        )}
                    </p>
                    {command
                        .map(|command| command_block(tr!("Command"), tr!("Copy command"), command))}
                </div>
            </details>
        }
    });
    let client = row
        .entry
        .as_ref()
        .map(|entry| (client_link(&entry.client), " ", entry.tag.as_deref().map(code)));
    view! {
        <tr>
            <td class="select">{checkbox}</td>
            <td class="action">
                <span
                    class=tag
                    title=tr!("Last seen on {time}", time = local_time(row.probe.time.0))
                >
                    {row.state.label()}
                </span>
            </td>
            <td class="name settings">{with_hint(cluster, &[namespace])}</td>
            <td class="settings">{with_hint(deployment, &[kind, target])}</td>
            <td class="settings">{with_hint(secret_name, &[owner])}</td>
            <td class="details">{client} {explanation} {password}</td>
        </tr>
    }
}

fn with_hint(value: &str, hints: &[&String]) -> impl IntoView + use<> {
    let value = full_name(value);
    let hint = full_name(&join(hints.iter().filter(|hint| !hint.is_empty()), " · "));
    view! {
        <bdi translate="no">{value}</bdi>
        " "
        <span class="hint" translate="no">
            {hint}
        </span>
    }
}
