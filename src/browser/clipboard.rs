//! Copies to the clipboard, even on plain HTTP and inside a modal dialog.

use wasm_bindgen::JsCast;
use wasm_bindgen_futures::JsFuture;
use web_sys::{Element, HtmlDocument, HtmlInputElement, HtmlTextAreaElement};

use super::{active_layer, document, focus};

/// Returns whether the text really reached the clipboard.
pub async fn copy(text: &str) -> bool {
    let clipboard = super::window().navigator().clipboard();
    // Only secure origins have `navigator.clipboard`.
    if clipboard.is_object() && JsFuture::from(clipboard.write_text(text)).await.is_ok() {
        return true;
    }
    copy_by_selection(text).unwrap_or(false)
}

fn copy_by_selection(text: &str) -> Option<bool> {
    let document: HtmlDocument = document().unchecked_into();
    let focused = focus::current();
    let area: HtmlTextAreaElement = document.create_element("textarea").ok()?.unchecked_into();
    area.set_class_name("visually-hidden");
    area.set_value(text);
    // Outside an open dialog nothing can be selected, yet the command would report success.
    active_layer()?.append_child(&area).ok()?;
    area.select();
    let copied = area.focus().is_ok() && document.exec_command("copy").unwrap_or(false);
    area.set_value("");
    area.remove();
    focus::restore(focused.as_ref());
    Some(copied)
}

/// Selects an element's text, for the user to copy.
pub fn select(element: &Element) {
    focus::set(element);
    if let Some(input) = element.dyn_ref::<HtmlInputElement>() {
        input.select();
    } else if let Some(area) = element.dyn_ref::<HtmlTextAreaElement>() {
        area.select();
    } else if let Some(selection) = document().get_selection().ok().flatten() {
        let _ = selection.select_all_children(element);
    }
}

/// The text that is selected outside any field.
pub fn selection() -> String {
    let selection = document().get_selection().ok().flatten();
    selection.map(|selection| selection.to_string().into()).unwrap_or_default()
}
