use leptos::ev::{self, Event};
use leptos::html::Input;
use leptos::prelude::*;
use web_sys::{DragEvent, File, FileList, HtmlInputElement};

use super::{Notes, unique_id};

/// Accepts files that are chosen, or dropped anywhere on the page. Otherwise the browser would open
/// a dropped file in place of Turbokeys.
#[component]
pub fn FileField(
    label: &'static str,
    /// Called with at least one file.
    #[prop(into)]
    on_files: Callback<Vec<File>>,
    #[prop(optional)] takes_many: bool,
    /// Filters dropped files by name, for a page with two file fields.
    #[prop(default = |_| true)]
    takes_dropped: fn(&str) -> bool,
    #[prop(optional)] notes: Notes,
) -> impl IntoView {
    let id = unique_id();
    let notes_id = unique_id();
    let input = NodeRef::<Input>::new();
    let take = move |files: Vec<File>| {
        if !files.is_empty() {
            on_files.run(files);
        }
    };
    let choose = move |event: Event| {
        let input: HtmlInputElement = event_target(&event);
        take(files_in(input.files()));
        // Choosing the same file again, after an edit, must count as a change.
        input.set_value("");
    };
    // The input's native button uses the browser's language, which may differ from the page's.
    let button_label = if takes_many { tr!("Choose files") } else { tr!("Choose a file") };
    let on_drag = window_event_listener(ev::dragover, |event| _ = claim_files(&event));
    let on_drop = window_event_listener(ev::drop, move |event| {
        let mut files = files_in(claim_files(&event));
        files.retain(|file| takes_dropped(&file.name()));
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
            <div class="file-box">
                <input
                    type="file"
                    class="input file"
                    multiple=takes_many
                    id=id
                    node_ref=input
                    aria-describedby=notes_id.clone()
                    on:change=choose
                />
                <span class="button" aria-hidden="true">
                    {button_label}
                </span>
            </div>
            {notes.view(notes_id.clone())}
        </div>
    }
}

fn files_in(list: Option<FileList>) -> Vec<File> {
    let Some(list) = list else { return Vec::new() };
    (0..list.length()).filter_map(|index| list.get(index)).collect()
}

/// Keeps the browser from opening the files that are being dragged.
fn claim_files(event: &DragEvent) -> Option<FileList> {
    let data = event.data_transfer().filter(|data| data.types().includes(&"Files".into(), 0))?;
    event.prevent_default();
    data.files()
}

/// Whether this field should receive a drop. While a dialog is open, only a field inside it does.
fn is_in_front(input: NodeRef<Input>) -> bool {
    let has_dialog = document().query_selector("dialog[open]").is_ok_and(|found| found.is_some());
    !has_dialog || input.get_untracked().is_some_and(|input| input.matches("dialog *") == Ok(true))
}
