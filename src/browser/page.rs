//! The page itself: its address, its title, its settings and the guard against leaving it.

use wasm_bindgen::JsValue;
use wasm_bindgen::prelude::{Closure, JsCast};
use web_sys::{BeforeUnloadEvent, window};

use super::{document, listen};

pub fn origin() -> String {
    window().and_then(|window| window.location().origin().ok()).unwrap_or_default()
}

pub fn hash() -> String {
    window().and_then(|window| window.location().hash().ok()).unwrap_or_default()
}

/// The page's URL without its hash.
pub fn address() -> String {
    let href = window().and_then(|window| window.location().href().ok()).unwrap_or_default();
    href.split('#').next().unwrap_or_default().into()
}

/// "?a=1", or empty.
pub fn query() -> String {
    window().and_then(|window| window.location().search().ok()).unwrap_or_default()
}

/// Reloads the page with this query, on the same route.
pub fn load_with(query: &str) {
    let Some(location) = window().map(|window| window.location()) else { return };
    // Setting the same query would not reload the page.
    let _ = if query == self::query() { location.reload() } else { location.set_search(query) };
}

/// Calls `returned` when the user comes back to this tab or window.
pub fn on_return(returned: impl Fn() + Copy + 'static) {
    let Some(window) = window() else { return };
    let returned_if_shown = move || {
        if !is_hidden() {
            returned();
        }
    };
    listen(&window, "focus", returned_if_shown);
    // `visibilitychange` also fires when Back restores the page from the browser's cache.
    on_visibility_change(returned_if_shown);
}

pub fn on_visibility_change(changed: impl Fn() + 'static) {
    if let Some(document) = document() {
        listen(&document, "visibilitychange", changed);
    }
}

pub fn is_hidden() -> bool {
    document().is_some_and(|document| document.hidden())
}

pub fn is_offline() -> bool {
    window().is_some_and(|window| !window.navigator().on_line())
}

pub fn on_network_change(changed: impl Fn() + Copy + 'static) {
    if let Some(window) = window() {
        listen(&window, "online", changed);
        listen(&window, "offline", changed);
    }
}

/// Changes the hash without a `hashchange` event.
pub fn set_hash(hash: &str, add_to_history: bool) {
    let Some(history) = window().and_then(|window| window.history().ok()) else { return };
    // Safari rejects very frequent changes. The error is ignored, because the screen still updates.
    let _ = if add_to_history {
        history.push_state_with_url(&JsValue::NULL, "", Some(hash))
    } else {
        history.replace_state_with_url(&JsValue::NULL, "", Some(hash))
    };
}

pub fn set_title(title: &str) {
    super::title::set_screen(title);
}

/// Focuses the heading and scrolls to the top, so that a new screen behaves like a new page.
pub fn go_to_heading() {
    super::focus::first("h1");
    scroll_to(0.0);
}

pub fn scroll_position() -> f64 {
    window().and_then(|window| window.scroll_y().ok()).unwrap_or_default()
}

pub fn scroll_to(position: f64) {
    window().inspect(|window| window.scroll_to_with_x_and_y(0.0, position));
}

/// Sends `input` to the matching fields, because a password manager may fill one without an event.
pub fn announce_input(selector: &str) -> Option<()> {
    let fields = document()?.query_selector_all(selector).ok()?;
    for field in (0..fields.length()).filter_map(|index| fields.get(index)) {
        let event = web_sys::Event::new("input").ok()?;
        event.init_event_with_bubbles("input", true);
        _ = field.dispatch_event(&event);
    }
    Some(())
}

/// Removes the loading screen, and returns the text of `settings.json` that boot.js left on it.
pub fn take_over_from_loader() -> Option<String> {
    let loader = document()?.get_element_by_id("loader")?;
    loader.remove();
    loader.get_attribute("data-settings")
}

/// Makes the browser ask for confirmation before a reload or close, whenever `should_ask` is true.
pub fn guard_unload(should_ask: impl Fn() -> bool + 'static) {
    let handler = Closure::<dyn Fn(BeforeUnloadEvent)>::new(move |event: BeforeUnloadEvent| {
        if should_ask() {
            event.prevent_default();
            event.set_return_value("unsaved");
        }
    });
    if let Some(window) = window() {
        let _ = window.add_event_listener_with_callback(
            "beforeunload",
            handler.into_js_value().unchecked_ref(),
        );
    }
}
