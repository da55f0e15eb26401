//! Wrappers for the browser's services, except HTTP.

pub mod age;
pub mod clipboard;
pub mod clock;
pub mod crypto;
pub mod download;
pub mod extension;
pub mod file;
pub mod focus;
pub mod language;
pub mod page;
pub mod rescue;
pub mod sealing;
pub mod storage;
pub mod title;

use js_sys::Promise;
use leptos::prelude::{document, window};
use wasm_bindgen::prelude::{Closure, JsCast, JsValue};
use wasm_bindgen_futures::JsFuture;
use web_sys::{Element, EventTarget};

/// Adds a listener that is never removed.
fn listen(target: &EventTarget, event: &str, listener: impl Fn() + 'static) {
    let listener = Closure::<dyn Fn()>::new(listener).into_js_value();
    let _ = target.add_event_listener_with_callback(event, listener.unchecked_ref());
}

/// Awaits the promise that a call returns. Returns None if the call throws or the promise is
/// rejected.
async fn resolved(call: Result<Promise, JsValue>) -> Option<JsValue> {
    JsFuture::from(call.ok()?).await.ok()
}

/// The interactive part of the page: the top modal dialog if one is open, or else the body.
fn active_layer() -> Option<Element> {
    let document = document();
    // Dialogs stack in the order that they opened, and only the focus reveals that order.
    let focused =
        document.active_element().and_then(|element| element.closest("dialog[open]").ok()?);
    let dialogs = document.query_selector_all("dialog[open]").ok()?;
    let topmost = dialogs.length().checked_sub(1).and_then(|last| dialogs.get(last));
    focused.or(topmost.map(JsCast::unchecked_into)).or_else(|| document.body().map(Into::into))
}
