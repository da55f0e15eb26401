use leptos::ev::{self, Event};
use leptos::prelude::*;
use web_sys::{DragEvent, File, HtmlInputElement};

use super::{Notes, unique_id};

/// Takes a file that is chosen, or dropped anywhere on the page, where the browser would
/// otherwise open it in place of the panel.
#[component]
pub fn FileField(
    label: &'static str,
    #[prop(into)] on_file: Callback<File>,
    #[prop(optional)] notes: Notes,
) -> impl IntoView {
    let (id, notes_id, input) = (unique_id(), unique_id(), NodeRef::<leptos::html::Input>::new());
    let choose = move |event: Event| {
        let input: HtmlInputElement = event_target(&event);
        if let Some(file) = input.files().and_then(|files| files.get(0)) {
            on_file.run(file);
        }
        // Choosing the same file again, after an edit, must count as a change.
        input.set_value("");
    };
    let keep = |event: &DragEvent| {
        let files =
            event.data_transfer().filter(|data| data.types().includes(&"Files".into(), 0))?;
        event.prevent_default();
        files.files()?.get(0)
    };
    // Of two fields, the one in a dialog has the drop.
    let is_in_front = move || {
        let has_dialog =
            document().query_selector("dialog[open]").is_ok_and(|found| found.is_some());
        !has_dialog
            || input.get_untracked().is_some_and(|input| input.matches("dialog *") == Ok(true))
    };
    let listeners = [
        window_event_listener(ev::dragover, move |event| drop(keep(&event))),
        window_event_listener(ev::drop, move |event| {
            if let Some(file) = keep(&event).filter(|_| is_in_front()) {
                on_file.run(file);
            }
        }),
    ];
    on_cleanup(move || listeners.into_iter().for_each(WindowListenerHandle::remove));
    view! {
        <div class="field">
            <label for=id.clone()>{label}</label>
            <input
                type="file"
                class="input file"
                id=id
                node_ref=input
                aria-describedby=notes_id.clone()
                on:change=choose
            />
            {notes.view(notes_id.clone())}
        </div>
    }
}
