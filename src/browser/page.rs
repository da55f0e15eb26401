//! The page itself: its address, its title, its settings and the guard against leaving it.

use leptos::ev;
use leptos::prelude::window_event_listener;
use wasm_bindgen::JsValue;

use super::{document, listen, window};

pub fn origin() -> String {
    window().location().origin().unwrap_or_default()
}

pub fn hash() -> String {
    window().location().hash().unwrap_or_default()
}

/// The page's URL without its hash.
pub fn address() -> String {
    let href = window().location().href().unwrap_or_default();
    href.split('#').next().unwrap_or_default().into()
}

/// "?a=1", or empty.
pub fn query() -> String {
    window().location().search().unwrap_or_default()
}

/// Reloads the page with this query, on the same route.
pub fn load_with(query: &str) {
    let location = window().location();
    // Setting the same query would not reload the page.
    let _ = if query == self::query() { location.reload() } else { location.set_search(query) };
}

/// Calls `returned` when the user comes back to this tab or window.
pub fn on_return(returned: impl Fn() + Copy + 'static) {
    let returned_if_shown = move || {
        if !is_hidden() {
            returned();
        }
    };
    listen(&window(), "focus", returned_if_shown);
    // `visibilitychange` also fires when Back restores the page from the browser's cache.
    on_visibility_change(returned_if_shown);
}

pub fn on_visibility_change(changed: impl Fn() + 'static) {
    listen(&document(), "visibilitychange", changed);
}

pub fn is_hidden() -> bool {
    document().hidden()
}

pub fn is_offline() -> bool {
    !window().navigator().on_line()
}

pub fn on_network_change(changed: impl Fn() + Copy + 'static) {
    listen(&window(), "online", changed);
    listen(&window(), "offline", changed);
}

/// Changes the hash without a `hashchange` event.
pub fn set_hash(hash: &str, add_to_history: bool) {
    let Ok(history) = window().history() else { return };
    // Safari rejects very frequent changes. The error is ignored, because the screen still updates.
    let _ = if add_to_history {
        history.push_state_with_url(&JsValue::NULL, "", Some(hash))
    } else {
        history.replace_state_with_url(&JsValue::NULL, "", Some(hash))
    };
}

/// Focuses the heading and scrolls to the top, so that a new screen behaves like a new page.
pub fn go_to_heading() {
    super::focus::first("h1");
    scroll_to(0.0);
}

pub fn scroll_position() -> f64 {
    window().scroll_y().unwrap_or_default()
}

pub fn scroll_to(position: f64) {
    window().scroll_to_with_x_and_y(0.0, position);
}

/// Sends `input` to the matching fields, because a password manager may fill one without an event.
pub fn announce_input(selector: &str) -> Option<()> {
    let fields = document().query_selector_all(selector).ok()?;
    for field in (0..fields.length()).filter_map(|index| fields.get(index)) {
        let event = web_sys::Event::new("input").ok()?;
        event.init_event_with_bubbles("input", true);
        _ = field.dispatch_event(&event);
    }
    Some(())
}

/// Removes the loading screen, and returns the text of `settings.json` that boot.js left on it.
pub fn take_over_from_loader() -> Option<String> {
    let loader = document().get_element_by_id("loader")?;
    loader.remove();
    loader.get_attribute("data-settings")
}

/// Makes the browser ask for confirmation before a reload or close, whenever `should_ask` is true.
pub fn guard_unload(should_ask: impl Fn() -> bool + 'static) {
    window_event_listener(ev::beforeunload, move |event| {
        if should_ask() {
            event.prevent_default();
            event.set_return_value("unsaved");
        }
    });
}
