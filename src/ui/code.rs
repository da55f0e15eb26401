use leptos::ev;
use leptos::prelude::*;

use super::{ErrorNotice, text_if};
use crate::browser::clipboard;
use crate::model::client::secret::{MASK, unmask};

/// A block of code. It is focusable, so that it can be scrolled with the keyboard.
#[component]
pub fn Code(label: &'static str, #[prop(into)] text: Signal<String>) -> impl IntoView {
    view! {
        <pre
            class="code-block"
            role="group"
            aria-label=label
            tabindex="0"
            translate="no"
            data-copy-source=""
            prop:textContent=text
        ></pre>
    }
}

/// Code that contains a secret. Copying a selection gives the real secret, never the mask.
#[component]
pub fn MaskedCode(
    label: &'static str,
    #[prop(into)] masked: Signal<String>,
    #[prop(into)] whole: Signal<String>,
    is_revealed: RwSignal<bool>,
) -> impl IntoView {
    let has_failed = RwSignal::new(false);
    let listener = window_event_listener(ev::copy, move |event| {
        has_failed.set(false);
        let selected = clipboard::selection();
        let masked = masked.get_untracked();
        let has_mask = masked.contains(MASK) && selected.contains(|next| MASK.contains(next));
        if is_revealed.get_untracked() || !has_mask {
            return;
        }
        event.prevent_default();
        let real = unmask(&selected, &masked, &whole.get_untracked()).zip(event.clipboard_data());
        if real.is_none_or(|(text, clipboard)| clipboard.set_data("text/plain", &text).is_err()) {
            is_revealed.set(true);
            has_failed.set(true);
        }
    });
    on_cleanup(move || listener.remove());
    let failure = tr!(
        "Nothing was copied, because the selection included only part of the masked secret. The \
         secret is now visible. Select it and copy again."
    );
    let shown = super::text(move || if is_revealed.get() { whole.get() } else { masked.get() });
    view! {
        <ErrorNotice message=text_if(failure, move || has_failed.get()) />
        <Code label text=shown />
    }
}
