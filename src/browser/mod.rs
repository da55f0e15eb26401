//! The browser's services, HTTP aside.

pub mod clipboard;
pub mod clock;
pub(crate) mod crypto;
pub mod download;
pub(crate) mod extension;
pub(crate) mod file;
pub mod focus;
pub mod page;
pub mod text;

use web_sys::Element;

fn document() -> Option<web_sys::Document> {
    web_sys::window()?.document()
}

/// The part of the page that works now: a modal dialog makes all else inert.
fn active_layer() -> Option<Element> {
    use wasm_bindgen::JsCast;
    let document = document()?;
    // Dialogs stack in the order that they opened, which only the focus tells.
    let focused =
        document.active_element().and_then(|element| element.closest("dialog[open]").ok()?);
    let dialogs = document.query_selector_all("dialog[open]").ok()?;
    let topmost = dialogs.length().checked_sub(1).and_then(|last| dialogs.get(last));
    focused.or(topmost.map(JsCast::unchecked_into)).or_else(|| document.body().map(Into::into))
}
