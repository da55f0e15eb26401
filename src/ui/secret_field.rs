use leptos::ev::{Event, KeyboardEvent};
use leptos::prelude::*;

use super::copy::Copier;
use super::{Button, Icon, Kind, Notes, TextField};

/// A field that is masked until `is_revealed`, with the button that reveals it.
#[component]
pub fn SecretField(
    label: &'static str,
    #[prop(into)] value: Signal<String>,
    is_revealed: RwSignal<bool>,
    #[prop(optional, into)] on_input: Option<Callback<String>>,
    #[prop(optional)] notes: Notes,
    #[prop(optional)] children: Option<Children>,
) -> impl IntoView {
    // Browsers silently refuse to copy from a masked field, so copy the value here.
    let copier = Copier::new();
    let reveal = Callback::new(move |()| is_revealed.set(true));
    let copy = move |event: &Event| {
        let is_in_field = event_target::<web_sys::Element>(event).tag_name() == "INPUT";
        if is_in_field && !is_revealed.get_untracked() && !value.read_untracked().is_empty() {
            event.prevent_default();
            copier.copy(event, value.get_untracked(), Some(reveal));
        }
    };
    let copy_on_shortcut = move |event: KeyboardEvent| {
        if is_copy_shortcut(&event) {
            copy(&event);
        }
    };
    let toggle_label =
        move || if is_revealed.get() { tr!("Hide secret") } else { tr!("Reveal secret") };
    let toggle = move |()| is_revealed.set(!is_revealed.get());
    let is_masked = move || !is_revealed.get();
    view! {
        <div on:keydown=copy_on_shortcut on:copy=move |event| copy(&event)>
            <TextField label value nostrip:on_input=on_input kind=Kind::Secret notes is_masked>
                <span class="copy">{copier.view()}</span>
                <Button label=toggle_label hide_label=true icon=Icon::Eye on_click=toggle />
                {children.map(|children| children())}
            </TextField>
        </div>
    }
}

fn is_copy_shortcut(event: &KeyboardEvent) -> bool {
    let key = event.key().to_ascii_lowercase();
    // On a Cyrillic or Greek layout, the shortcut depends on the key's physical position.
    let is_c_or_x = if key.is_ascii() {
        matches!(key.as_str(), "c" | "x" | "insert")
    } else {
        matches!(event.code().as_str(), "KeyC" | "KeyX")
    };
    (event.ctrl_key() || event.meta_key()) && !event.shift_key() && !event.alt_key() && is_c_or_x
}
