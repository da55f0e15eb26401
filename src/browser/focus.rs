//! Moves the keyboard focus, and makes sure that it is never lost.

use wasm_bindgen::JsCast;
use wasm_bindgen_futures::spawn_local;
use web_sys::{Element, FocusOptions, HtmlElement, HtmlTableCellElement};

use super::{active_layer, clock, document};

/// Returns None if no control has the focus.
pub fn current() -> Option<Element> {
    document().active_element().filter(|element| element.tag_name() != "BODY")
}

pub(super) fn set(element: &Element) {
    let _ = element.unchecked_ref::<HtmlElement>().focus();
}

/// Focuses the first match in the open dialog, or else in the page. Returns whether one was found.
pub fn first(selector: &str) -> bool {
    find(selector).inspect(set).is_some()
}

pub fn first_after_render(selector: impl Into<String>) {
    let selector = selector.into();
    after_render(move || _ = first(&selector));
}

/// Like `first`, but also opens the menu that contains the control.
pub fn reveal(selector: &str) {
    if let Some(menu) = find(selector).and_then(|control| control.closest("[popover]").ok()?) {
        let _ = menu.unchecked_ref::<HtmlElement>().show_popover();
    }
    first(selector);
}

fn find(selector: &str) -> Option<Element> {
    active_layer()?.query_selector(selector).ok()?
}

/// Returns the focus to `element`, or to the nearest landmark if `element` no longer exists.
pub fn restore(element: Option<&Element>) {
    if current().is_none() {
        element.inspect(|element| set(element));
    }
    if current().is_none()
        && let Some(landmark) = find("[data-focus-fallback]").or_else(|| find("h1, h2"))
    {
        // A table is taller than the window, and bringing it into view would scroll the header away.
        let options = FocusOptions::new();
        options.set_prevent_scroll(true);
        let _ = landmark.unchecked_ref::<HtmlElement>().focus_with_options(&options);
    }
}

/// The control below `element` in a table, which can take the focus if `element`'s row is removed.
pub fn below(element: &Element) -> Option<Element> {
    let cell: HtmlTableCellElement = element.closest("td").ok()??.unchecked_into();
    let selector = format!(":nth-child({}) > button", cell.cell_index() + 1);
    cell.parent_element()?.next_element_sibling()?.query_selector(&selector).ok()?
}

/// Runs `action` once the page shows the changes made so far.
pub fn after_render(action: impl FnOnce() + 'static) {
    spawn_local(async move {
        clock::sleep(0).await;
        action();
    });
}
