use leptos::ev::{Event, MouseEvent};
use leptos::prelude::*;
use leptos::task::spawn_local;
use wasm_bindgen::JsCast;
use web_sys::Element;

use super::{Icon, text};
use crate::browser::{clipboard, clock};

pub const COPY_BY_HAND: &str =
    "Not copied: the browser refused. The text is selected: press Ctrl+C or ⌘C.";
const COPIED_SHOWN_MS: i32 = 2500;

/// Copies `value`, and tells `report` whether that worked. If not, it selects the
/// `data-copy-source` element of the `.copyable` around the event's target.
pub fn copy(event: &Event, value: String, report: impl FnOnce(bool) + 'static) {
    let target = event.target().map(JsCast::unchecked_into::<Element>);
    spawn_local(async move {
        let is_copied = clipboard::copy(&value).await;
        drop(value);
        report(is_copied);
        if !is_copied {
            clock::sleep(0).await;
            let source = target.and_then(|target| {
                target.closest(".copyable").ok()??.query_selector("[data-copy-source]").ok()?
            });
            source.inspect(clipboard::select);
        }
    });
}

/// Whether the last copy worked, for as long as that is worth showing.
#[derive(Clone, Copy, Default)]
pub struct CopyResult(RwSignal<Option<bool>>);

impl CopyResult {
    pub fn copy(self, event: &Event, value: String, on_refused: Option<Callback<()>>) {
        self.0.set(None);
        let report = move |is_copied: bool| {
            self.0.try_set(Some(is_copied));
            if !is_copied {
                on_refused.and_then(|on_refused| on_refused.try_run(()));
                return;
            }
            spawn_local(async move {
                clock::sleep(COPIED_SHOWN_MS).await;
                self.0.try_update(|result| result.take_if(|is_copied| *is_copied));
            });
        };
        copy(event, value, report);
    }

    pub fn view(self) -> impl IntoView {
        let success = text(move || if self.0.get() == Some(true) { "Copied" } else { "" }.into());
        view! {
            <span class="copy-result" aria-live="polite" prop:textContent=success></span>
            <Show when=move || self.0.get() == Some(false)>
                <span class="copy-result" role="alert">
                    {COPY_BY_HAND}
                </span>
            </Show>
        }
    }
}

/// Where copying fails, it calls `on_refused` and selects the text: see `copy`.
#[component]
pub fn CopyButton(
    #[prop(into)] label: Signal<String>,
    #[prop(into)] value: Signal<String>,
    #[prop(default = "icon-only")] look: &'static str,
    #[prop(optional, into)] on_refused: Option<Callback<()>>,
) -> impl IntoView {
    let result = CopyResult::default();
    let name = look.contains("icon-only").then_some(label);
    view! {
        <span class="copy">
            <button
                type="button"
                class=format!("button {look}")
                aria-label=name
                title=name
                on:click=move |event: MouseEvent| {
                    result.copy(&event, value.get_untracked(), on_refused)
                }
            >
                {Icon::Copy.view()}
                {name.is_none().then(|| view! { <span prop:textContent=label></span> })}
            </button>
            {result.view()}
        </span>
    }
}
