use leptos::prelude::*;

use super::{Notes, live, unique_id};

#[derive(Clone, Default, PartialEq, Eq)]
pub struct SelectOption {
    pub value: String,
    pub label: String,
    /// Neighbours with the same group stand under its heading.
    pub group: &'static str,
    pub is_disabled: bool,
}

impl SelectOption {
    pub fn new(value: &str, label: &str) -> Self {
        Self { value: value.into(), label: label.into(), ..Self::default() }
    }
}

#[component]
pub fn Select(
    label: &'static str,
    #[prop(into)] options: Signal<Vec<SelectOption>>,
    #[prop(into)] value: Signal<String>,
    #[prop(into)] on_change: Callback<String>,
    #[prop(optional)] notes: Notes,
) -> impl IntoView {
    let id = unique_id();
    // An open list must not be rebuilt under the pointer by a refresh that changed nothing.
    let options = Memo::new(move |_| options.get());
    let notes_id = format!("{id}-notes");
    let option = move |option: &SelectOption| {
        let own = option.value.clone();
        let is_selected: Signal<bool> = Signal::derive(move || value.get() == own);
        view! {
            <option
                value=option.value.clone()
                translate=(option.value == option.label).then_some("no")
                disabled=option.is_disabled
                prop:selected=is_selected
            >
                {option.label.clone()}
            </option>
        }
        .into_any()
    };
    let group = move |options: &[SelectOption]| {
        let views: Vec<_> = options.iter().map(option).collect();
        match options.first().map_or("", |option| option.group) {
            "" => views.into_any(),
            heading => view! { <optgroup label=heading>{views}</optgroup> }.into_any(),
        }
    };
    view! {
        <div class="field">
            <label for=id.clone()>{label}</label>
            <select
                id=id
                class="input"
                aria-describedby=notes_id.clone()
                aria-invalid=notes.aria_invalid()
                on:change=move |event| on_change.run(event_target_value(&event))
            >
                {live(move || {
                    options
                        .get()
                        .chunk_by(|a, b| a.group == b.group)
                        .map(group)
                        .collect::<Vec<_>>()
                        .into_any()
                })}
            </select>
            {notes.view(notes_id.clone())}
        </div>
    }
}
