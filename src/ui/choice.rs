use leptos::prelude::*;

use super::{Notes, unique_id};

/// A checkbox, or a radio button if `group` is set.
#[component]
pub fn Choice(
    #[prop(into)] label: Signal<String>,
    #[prop(into)] is_checked: Signal<bool>,
    #[prop(into)] on_change: Callback<bool>,
    #[prop(optional)] group: Option<&'static str>,
    #[prop(optional)] detail: &'static str,
    #[prop(optional)] hide_label: bool,
) -> impl IntoView {
    let id = unique_id();
    let detail_id = (!detail.is_empty()).then(|| format!("{id}-detail"));
    let shown_label =
        (!hide_label).then(|| view! { <label for=id.clone() prop:textContent=label></label> });
    let shown_detail = detail_id.clone().map(|id| {
        view! {
            <span id=id class="hint">
                {detail}
            </span>
        }
    });
    view! {
        <div class="choice">
            <input
                id=id.clone()
                type=if group.is_some() { "radio" } else { "checkbox" }
                name=group
                aria-label=hide_label.then_some(label)
                aria-describedby=detail_id.clone()
                prop:checked=is_checked
                on:change=move |event| on_change.run(event_target_checked(&event))
            />
            {shown_label}
            {shown_detail}
        </div>
    }
}

#[component]
pub fn ChoiceGroup(
    legend: &'static str,
    #[prop(optional)] class: &'static str,
    #[prop(optional)] notes: Notes,
    children: Children,
) -> impl IntoView {
    let notes_id = unique_id();
    view! {
        <fieldset class="field" aria-describedby=notes_id.clone() data-invalid=notes.aria_invalid()>
            <legend>{legend}</legend>
            <div class=format!("choices {class}")>{children()}</div>
            {notes.view(notes_id.clone())}
        </fieldset>
    }
}
