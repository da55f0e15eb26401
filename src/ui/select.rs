use leptos::prelude::*;

use super::{Notes, live, unique_id};

#[derive(Clone, Default, PartialEq, Eq)]
pub struct SelectOption {
    pub value: String,
    pub label: String,
    /// Adjacent options with the same group are shown under that heading.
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
    let groups = move || {
        let options = options.get();
        let groups = options.chunk_by(|first, next| first.group == next.group);
        groups.map(|group| group_view(group, value)).collect_view()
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
                {live(groups)}
            </select>
            {notes.view(notes_id.clone())}
        </div>
    }
}

fn group_view(options: &[SelectOption], chosen: Signal<String>) -> AnyView {
    let views = options.iter().map(|option| option_view(option, chosen)).collect_view();
    match options.first().map_or("", |option| option.group) {
        "" => views.into_any(),
        heading => view! { <optgroup label=heading>{views}</optgroup> }.into_any(),
    }
}

fn option_view(option: &SelectOption, chosen: Signal<String>) -> AnyView {
    let own = option.value.clone();
    let is_selected = Signal::derive(move || chosen.get() == own);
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
}
