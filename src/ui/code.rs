use leptos::ev;
use leptos::prelude::*;

use super::{ErrorNotice, text_if};
use crate::browser::clipboard;
use crate::model::client::secret::{MASK, unmask};

/// A block of code. It takes the focus, so that the keyboard can scroll it.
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

/// Code with a secret in it. Copied by hand, it gives the secret and never the mask.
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
        "Nothing was copied: the selection had only a part of the masked secret. It is revealed \
         now, so select it again."
    );
    let shown = super::text(move || if is_revealed.get() { whole.get() } else { masked.get() });
    view! {
        <ErrorNotice message=text_if(failure, move || has_failed.get()) />
        <Code label text=shown />
    }
}
