use leptos::ev::MouseEvent;
use leptos::prelude::*;
use leptos::task::spawn_local;
use wasm_bindgen::JsCast;
use web_sys::Element;

use super::{Icon, text};
use crate::browser::{clipboard, clock};

const COPIED: &str = "Copied";
const COPY_BY_HAND: &str = "The browser refused. The text is selected: press Ctrl+C or ⌘C.";
const COPIED_SHOWN_MS: i32 = 2500;

/// Where copying fails, it calls `on_refused` and selects the `data-copy-source` element of the
/// `.copyable` around it.
#[component]
pub fn CopyButton(
    #[prop(into)] label: Signal<String>,
    #[prop(into)] value: Signal<String>,
    #[prop(default = "icon-only")] look: &'static str,
    #[prop(optional, into)] on_refused: Option<Callback<()>>,
) -> impl IntoView {
    let result = RwSignal::new(String::new());
    let copy = move |event: MouseEvent| {
        let value = value.get_untracked();
        let button = event.current_target().map(JsCast::unchecked_into::<Element>);
        result.set(String::new());
        spawn_local(async move {
            if clipboard::copy(&value).await {
                drop(value);
                result.try_set(COPIED.into());
                clock::sleep(COPIED_SHOWN_MS).await;
                result.try_set(String::new());
                return;
            }
            on_refused.and_then(|on_refused| on_refused.try_run(()));
            result.try_set(COPY_BY_HAND.into());
            clock::sleep(0).await;
            let source = button.and_then(|button| {
                button.closest(".copyable").ok()??.query_selector("[data-copy-source]").ok()?
            });
            source.inspect(clipboard::select);
        });
    };
    let (name, caption) =
        if look.contains("icon-only") { (Some(label), None) } else { (None, Some(label)) };
    view! {
        <span class="copy">
            <button type="button" class=format!("button {look}") aria-label=name title=name on:click=copy>
                {Icon::Copy.view()}
                {caption.map(IntoAny::into_any)}
            </button>
            <span class="copy-result" aria-live="polite">{text(move || result.get())}</span>
        </span>
    }
}
