use leptos::ev::Event;
use leptos::prelude::*;
use wasm_bindgen::JsCast;
use web_sys::Element;

use super::{Icon, Look, Show, Size, ViewTask, text_if};
use crate::browser::{clipboard, clock, focus};
use crate::i18n::Message;

pub const COPY_BY_HAND: Message =
    message!("The browser blocked copying. Press Ctrl+C or ⌘C to copy the selected text.");
const COPIED_SHOWN_MS: u32 = 2500;

/// Returns whether `value` was copied. On failure, selects the `data-copy-source` element inside
/// the `.copyable` element that contains the event's target.
pub fn copy(event: &Event, value: String) -> impl Future<Output = bool> + use<> {
    let target = event.target().map(JsCast::unchecked_into::<Element>);
    async move {
        let is_copied = clipboard::copy(&value).await;
        if !is_copied {
            focus::after_render(move || _ = target.and_then(select_source));
        }
        is_copied
    }
}

fn select_source(target: Element) -> Option<()> {
    let source = target.closest(".copyable").ok()??.query_selector("[data-copy-source]").ok()??;
    clipboard::select(&source);
    Some(())
}

#[derive(Clone, Copy, PartialEq, Eq)]
enum Feedback {
    Nothing,
    Copied,
    Refused,
}

/// Copies text, and shows whether that succeeded.
#[derive(Clone, Copy)]
pub struct Copier {
    feedback: RwSignal<Feedback>,
    task: ViewTask,
}

impl Copier {
    pub fn new() -> Self {
        Self { feedback: RwSignal::new(Feedback::Nothing), task: ViewTask::dispensable() }
    }

    pub fn copy(self, event: &Event, value: String, on_refused: Option<Callback<()>>) {
        self.feedback.set(Feedback::Nothing);
        let copying = copy(event, value);
        self.task.start(async move {
            if copying.await {
                self.feedback.set(Feedback::Copied);
                clock::sleep(COPIED_SHOWN_MS).await;
                self.feedback.set(Feedback::Nothing);
                return;
            }
            self.feedback.set(Feedback::Refused);
            if let Some(on_refused) = on_refused {
                on_refused.run(());
            }
        });
    }

    pub fn view(self) -> impl IntoView {
        let success = text_if(tr!("Copied"), move || self.feedback.get() == Feedback::Copied);
        view! {
            <span class="copy-result" aria-live="polite" prop:textContent=success></span>
            <Show when=move || self.feedback.get() == Feedback::Refused>
                <span class="copy-result" role="alert">
                    {COPY_BY_HAND.text()}
                </span>
            </Show>
        }
    }
}

/// If copying fails, the button calls `on_refused` and selects the text: see `copy`.
#[component]
pub fn CopyButton(
    #[prop(into)] label: Signal<String>,
    #[prop(into)] value: Signal<String>,
    #[prop(optional)] look: Look,
    #[prop(optional)] size: Size,
    #[prop(default = true)] hide_label: bool,
    #[prop(optional, into)] is_disabled: Signal<bool>,
    #[prop(optional, into)] on_refused: Option<Callback<()>>,
) -> impl IntoView {
    let copier = Copier::new();
    let name = hide_label.then_some(label);
    view! {
        <span class="copy">
            <button
                type="button"
                class=look.classes(size, hide_label)
                aria-label=name
                title=name
                disabled=is_disabled
                on:click=move |event| copier.copy(&event, value.get_untracked(), on_refused)
            >
                {Icon::Copy.view()}
                {(!hide_label).then(|| view! { <span prop:textContent=label></span> })}
            </button>
            {copier.view()}
        </span>
    }
}
