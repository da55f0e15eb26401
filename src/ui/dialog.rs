use leptos::ev::{Event, KeyboardEvent};
use leptos::html;
use leptos::prelude::*;

use super::rebuild::Hold;
use super::unique_id;
use crate::browser::focus;

/// A modal dialog, open for as long as it is mounted. Only its owner can close it: Escape merely
/// calls `on_dismiss`, and the backdrop does nothing.
#[component]
pub fn Dialog(
    #[prop(into)] title: String,
    #[prop(optional, into)] on_dismiss: Option<Callback<()>>,
    #[prop(optional)] class: &'static str,
    children: Children,
) -> impl IntoView {
    let dialog = NodeRef::<html::Dialog>::new();
    give_focus_back_on_close();
    let hold = Hold::new();
    on_cleanup(move || drop(hold));
    let show = move || {
        if let Some(dialog) = dialog.try_get_untracked().flatten().filter(|dialog| !dialog.open()) {
            let _ = dialog.show_modal();
            // Someone who starts to type a name must not select a checkbox with its first space.
            let _ = focus::first(".dialog-confirmation input, .session-ended [type=password]")
                || focus::first("input");
        }
    };
    Effect::new(show);
    let dismiss = move |event: &Event| {
        event.prevent_default();
        if let Some(on_dismiss) = on_dismiss {
            on_dismiss.run(());
        }
    };
    let escape = move |event: KeyboardEvent| {
        if event.key() != "Escape" {
            return;
        }
        // This Escape belongs to the input method. In Safari, only the key code shows that.
        if event.is_composing() || event.key_code() == 229 {
            event.prevent_default();
        } else {
            dismiss(&event);
        }
    };
    let title_id = unique_id();
    // Browsers close the dialog on a second Escape even if `cancel` was prevented, so `keydown` and
    // `close` are handled too.
    view! {
        <dialog
            node_ref=dialog
            class=format!("dialog {class}")
            aria-labelledby=title_id.clone()
            on:keydown=escape
            on:cancel=move |event: Event| dismiss(&event)
            on:close=move |_| show()
        >
            <h2 id=title_id.clone() tabindex="-1">
                {title}
            </h2>
            {children()}
        </dialog>
    }
}

/// Returns the focus to the control that opened the dialog, or to the control below it if its row
/// was removed.
fn give_focus_back_on_close() {
    let opener = focus::current();
    let neighbour = opener.as_ref().and_then(focus::below);
    let heirs = StoredValue::new_local([opener, neighbour]);
    on_cleanup(move || {
        let heirs = heirs.try_get_value().unwrap_or_default();
        focus::after_render(move || {
            focus::restore(heirs.iter().flatten().find(|heir| heir.is_connected()));
        });
    });
}
