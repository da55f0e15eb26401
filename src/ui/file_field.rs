use leptos::ev::{self, Event};
use leptos::html::Input;
use leptos::prelude::*;
use web_sys::{DragEvent, File, FileList, HtmlInputElement};

use super::{Notes, unique_id};

/// Takes a file that is chosen, or dropped anywhere on the page, where the browser would
/// otherwise open it in place of the panel.
#[component]
pub fn FileField(
    label: &'static str,
    #[prop(into)] on_file: Callback<File>,
    #[prop(optional)] notes: Notes,
) -> impl IntoView {
    let id = unique_id();
    let notes_id = unique_id();
    let input = NodeRef::<Input>::new();
    let take = move |files: Option<FileList>| {
        if let Some(file) = files.and_then(|files| files.get(0)) {
            on_file.run(file);
        }
    };
    let choose = move |event: Event| {
        let input: HtmlInputElement = event_target(&event);
        take(input.files());
        // Choosing the same file again, after an edit, must count as a change.
        input.set_value("");
    };
    let on_drag = window_event_listener(ev::dragover, |event| _ = claim_files(&event));
    let on_drop = window_event_listener(ev::drop, move |event| {
        let files = claim_files(&event);
        if is_in_front(input) {
            take(files);
        }
    });
    on_cleanup(move || {
        on_drag.remove();
        on_drop.remove();
    });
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

/// Keeps the browser from opening the files that are being dragged.
fn claim_files(event: &DragEvent) -> Option<FileList> {
    let data = event.data_transfer().filter(|data| data.types().includes(&"Files".into(), 0))?;
    event.prevent_default();
    data.files()
}

/// Of two fields, the one in a dialog has the drop.
fn is_in_front(input: NodeRef<Input>) -> bool {
    let has_dialog = document().query_selector("dialog[open]").is_ok_and(|found| found.is_some());
    !has_dialog || input.get_untracked().is_some_and(|input| input.matches("dialog *") == Ok(true))
}
