//! Where a row's secret will go, and the fields that change it.

use std::iter::once;

use leptos::ev::Event;

use crate::model::handover::kubernetes::{DEFAULT_NAMESPACE, DEFAULT_SECRET_NAME};
use crate::model::handover::{Destination, Format, FormatOption};
use crate::model::inventory::Facts;
use crate::model::plan::{Action, Step};
use crate::pages::prelude::*;
use crate::state::import::planning::Planner;

#[component]
pub fn DefaultFormat(planner: Planner) -> impl IntoView {
    let each_own = SelectOption::new(Format::EACH_OWN.english(), Format::EACH_OWN.text());
    let formats = Format::all_for(None).into_iter().map(|own| SelectOption::new(own.key, own.key));
    let chosen = move || planner.choices.read().format;
    view! {
        <Select
            label=tr!("Format")
            options=Vec::from_iter(once(each_own).chain(formats))
            value=move || chosen().map_or(Format::EACH_OWN.english(), |format| format.key)
            on_change=move |key: String| planner.choices.write().format = Format::named(&key)
        />
    }
}

#[component]
pub fn DestinationCell(step: Memo<Arc<Step>>, planner: Planner) -> impl IntoView {
    let place = text_of(move || {
        let Step { destination, typed, .. } = &**step.read();
        // A default says nothing about where an existing client's secret is.
        let is_known = |own: &&Destination| {
            typed.is_some()
                || own.cluster.is_some()
                || own.namespace.is_some()
                || own.secret_name.is_some()
        };
        destination.as_deref().filter(is_known).map(|own| describe(own, typed.is_none()))
    });
    view! {
        <td class="settings destination">
            <Show
                when=move || step.read().typed.is_some()
                fallback=move || view! { <span translate="no" prop:textContent=place></span> }
            >
                {untrack(|| fields(step, planner, place))}
            </Show>
        </td>
    }
}

/// A page has a hundred of these, so they are plain elements.
fn fields(step: Memo<Arc<Step>>, planner: Planner, place: Signal<String>) -> impl IntoView {
    let name = full_name(&step.read().name);
    let typed = move |read: fn(&Facts) -> &String| {
        move || step.read().typed.as_deref().map(read).cloned().unwrap_or_default()
    };
    let number = step.read().number;
    let edit = move |column| {
        move |event: Event| planner.choices.write().edit(number, column, event_target_value(&event))
    };
    let format = typed(|facts| &facts.format);
    let option = |own: &'static Format| view! { <option prop:selected=move || format() == own.key>{own.key}</option> };
    let field = |caption: &'static str, label: String, column, read, placeholder: &'static str| {
        view! {
            <span class="hint" aria-hidden="true">
                {caption}
            </span>
            <input
                class="input code"
                aria-label=label
                placeholder=placeholder
                translate="no"
                spellcheck="false"
                autocomplete="off"
                prop:value=typed(read)
                on:input=edit(column)
            />
        }
    };
    let (cluster, namespace) = (tr!("Cluster for {name}", name), tr!("Namespace for {name}", name));
    let secret = tr!("Secret name for {name}", name);
    let inputs = (
        field(tr!("Cluster"), cluster, "cluster", |own| &own.cluster, ""),
        field(tr!("Namespace"), namespace, "namespace", |own| &own.namespace, DEFAULT_NAMESPACE),
        field(
            tr!("Secret name"),
            secret,
            "secretName",
            |own| &own.secret_name,
            DEFAULT_SECRET_NAME,
        ),
    );
    let has_secret =
        move || Format::named(&format()).is_some_and(|format| format.has(FormatOption::SecretName));
    // The fields open when they need attention, and only the user closes them.
    let is_open = Memo::new(move |was_open: Option<&bool>| {
        was_open == Some(&true)
            || step.read().action == Action::Error
            || typed(|facts| &facts.cluster)().is_empty()
    });
    view! {
        <select
            class="input"
            translate="no"
            aria-label=tr!("Format for {name}", name)
            on:change=edit("format")
        >
            {Format::all_for(None).into_iter().map(option).collect_view()}
        </select>
        <details open=is_open hidden=move || !has_secret()>
            <summary
                translate="no"
                prop:textContent=move || {
                    if place.read().is_empty() { "…".into() } else { place.get() }
                }
            ></summary>
            {inputs}
        </details>
    }
}

fn describe(destination: &Destination, with_format: bool) -> String {
    let (format, [namespace, _]) = (destination.format, destination.known_names());
    let cluster = destination.cluster.as_ref().map(|cluster| one_line(&cluster.name, 120));
    let secret = destination
        .secret_address()
        .map(|own| format!("{}/{}", namespace.unwrap_or("…"), own.name));
    join([with_format.then(|| format.key.into()), cluster, secret].into_iter().flatten(), " · ")
}
