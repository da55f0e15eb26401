//! The table row for one step of a plan.

use std::sync::Arc;

use leptos::prelude::*;

use crate::browser::language::local_time;
use crate::model::handover::{Destination, FormatOptions};
use crate::model::inventory::Facts;
use crate::model::plan::reason::Reason;
use crate::model::plan::{Action, Step};
use crate::model::text::{full_name, one_line};
use crate::pages::clients::facts::client_href;
use crate::pages::clients::selection::Selection;
use crate::ui::{Choice, Tone, note_line};

/// The row has a checkbox only if it has a `selection_key`.
#[component]
pub fn Row(
    step: Arc<Step>,
    selection_key: Option<String>,
    selection: Selection,
    lacks_secret: bool,
) -> impl IntoView {
    let name = full_name(&step.name);
    let checkbox = selection_key.map(|key| {
        let key = StoredValue::new(key);
        // Label the checkbox with the client's name. After a rotation, the name in the file is also
        // the old client's name, so two checkboxes would have the same label.
        let name = step.client.as_ref().map_or(name.clone(), |client| full_name(client.label()));
        view! {
            <Choice
                label=tr!("Select {name}", name)
                hide_label=true
                is_checked=move || selection.has(&key.read_value())
                on_change=move |is_selected| selection.set([&key.get_value()], is_selected)
            />
        }
    });
    let name = match &step.client {
        Some(client) => view! {
            <a href=client_href(client) translate="no" dir="auto">
                {name}
            </a>
        }
        .into_any(),
        None => view! { <bdi translate="no">{name}</bdi> }.into_any(),
    };
    let tag = match step.action {
        Action::Create => "tag is-create",
        Action::Replace => "tag is-replace",
        Action::Ambiguous => "tag is-ambiguous",
        Action::Error => "tag is-error",
        Action::Unchanged | Action::Superseded | Action::NotInFile => "tag",
    };
    view! {
        <tr>
            <td class="select">{checkbox}</td>
            <td class="action">
                <span class=tag>{step.action.label()}</span>
            </td>
            <td class="name">{name} {remarks(&step.facts)}</td>
            <td class="settings">{settings(&step)}</td>
            <td class="settings">{step.destination.as_deref().map(destination)}</td>
            <td class="details">{details(&step, lacks_secret)}</td>
        </tr>
    }
}

fn remarks(Facts { owner, note, .. }: &Facts) -> impl IntoView + use<> {
    let owner = (!owner.is_empty()).then(|| tr!("Owner: {owner}", owner = full_name(owner)));
    let note = (!note.is_empty()).then(|| full_name(note));
    [owner, note]
        .into_iter()
        .flatten()
        .map(|line| {
            view! {
                <p class="hint" dir="auto">
                    {line}
                </p>
            }
        })
        .collect_view()
}

fn settings(step: &Step) -> Option<impl IntoView + use<>> {
    let settings = step.settings()?;
    let others = format!("{} · {}", settings.methods(), settings.lifetime());
    Some(view! {
        <span translate="no">{settings.roles()}</span>
        " "
        <span class="hint">{others}</span>
    })
}

fn destination(destination: &Destination) -> impl IntoView + use<> {
    let defaults = FormatOptions::default();
    let cluster = destination.cluster.as_ref().map(|cluster| one_line(&cluster.name, 120));
    let place =
        cluster.into_iter().chain([destination.format.key.into()]).collect::<Vec<_>>().join(" · ");
    let address = destination.secret_address(destination.format, &defaults);
    let secret = address.map(|address| {
        let namespace =
            if destination.knows_namespace(destination.format) { address.namespace } else { "…" };
        format!("{namespace}/{}", address.name)
    });
    view! {
        <span translate="no">{place}</span>
        " "
        <span class="hint" translate="no">
            {secret}
        </span>
    }
}

fn details(step: &Step, lacks_secret: bool) -> Vec<AnyView> {
    // The due date, below, says the same as `Reason::Due`.
    let reasons = step.reasons.iter().filter(|reason| !matches!(reason, Reason::Due));
    let mut sentences: Vec<_> = reasons.map(ToString::to_string).collect();
    if let Some(time) = step.due_at.map(local_time) {
        sentences.push(match step.action {
            Action::Unchanged => tr!("Rotation is due on {time}.", time),
            _ => tr!("Rotation was due on {time}.", time),
        });
    }
    let mut lines: Vec<_> =
        sentences.into_iter().map(|sentence| view! { <p>{sentence}</p> }.into_any()).collect();
    lines.extend(step.cautions.iter().map(|caution| note_line(Tone::Warning, caution.to_string())));
    if lacks_secret {
        let advice =
            tr!("This client's secret may be lost. If you do not have the secret, replace the \
                 client.");
        lines.push(note_line(Tone::Error, advice.into()));
    }
    lines
}
