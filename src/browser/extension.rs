//! The browser APIs that Turbokeys uses as an extension, mainly to get permission for a host.

use std::hash::{DefaultHasher, Hasher};

use js_sys::{Array, Function, JSON, Promise, Reflect};
use serde_json::{Value, json};
use wasm_bindgen::prelude::*;

use super::{page, resolved};
use crate::model::instance::address::{Link, split_port};

#[wasm_bindgen(js_namespace = ["chrome", "permissions"])]
extern "C" {
    #[wasm_bindgen(catch)]
    fn contains(permissions: &JsValue) -> Result<Promise, JsValue>;
    #[wasm_bindgen(catch)]
    fn request(permissions: &JsValue) -> Result<Promise, JsValue>;
    #[wasm_bindgen(catch)]
    fn remove(permissions: &JsValue) -> Result<Promise, JsValue>;
    #[wasm_bindgen(catch, js_name = getAll)]
    fn get_all() -> Result<Promise, JsValue>;
}

#[wasm_bindgen]
extern "C" {
    type PermissionEvent;
    #[wasm_bindgen(thread_local_v2, js_namespace = ["chrome", "permissions"], js_name = onAdded)]
    static ON_ADDED: PermissionEvent;
    #[wasm_bindgen(thread_local_v2, js_namespace = ["chrome", "permissions"], js_name = onRemoved)]
    static ON_REMOVED: PermissionEvent;
    #[wasm_bindgen(method, js_name = addListener)]
    fn add_listener(this: &PermissionEvent, listener: &Function);
    #[wasm_bindgen(method, js_name = removeListener)]
    fn remove_listener(this: &PermissionEvent, listener: &Function);
    #[wasm_bindgen(catch, js_namespace = ["chrome", "declarativeNetRequest"], js_name = updateSessionRules)]
    fn update_session_rules(changes: &JsValue) -> Result<Promise, JsValue>;
}

pub fn is_here() -> bool {
    page::origin().contains("-extension://")
}

pub fn is_in_firefox() -> bool {
    page::origin().starts_with("moz-extension://")
}

fn to_js(value: &Value) -> JsValue {
    JSON::parse(&value.to_string()).unwrap_or_default()
}

async fn is_true(call: Result<Promise, JsValue>) -> bool {
    resolved(call).await.is_some_and(|result| result.is_truthy())
}

/// The permission for the host of `url`. If `url` is invalid, the permission cannot be granted.
fn permission(url: &str) -> JsValue {
    let origin = origin_in(url).unwrap_or_default();
    let (host, port) = split_port(&origin);
    let usual_port = if host.starts_with("https:") { "443" } else { "80" };
    // Firefox's patterns have no port. In Chromium, a pattern without a port would match every
    // port.
    let pattern = if is_in_firefox() {
        format!("{host}/*")
    } else {
        format!("{host}:{}/*", port.unwrap_or(usual_port))
    };
    to_js(&json!({ "origins": [pattern] }))
}

fn origin_in(url_or_pattern: &str) -> Option<String> {
    Some(Link::parse(url_or_pattern).ok()?.origin)
}

pub async fn is_allowed(url: &str) -> bool {
    is_true(contains(&permission(url))).await
}

/// Makes the request before the future is polled, because browsers prompt only during a user's
/// click.
pub fn ask_for(origin: &str) -> impl Future<Output = bool> + use<> {
    is_true(request(&permission(origin)))
}

/// Removes the permission using the patterns that were granted, which may or may not have a port.
pub async fn forget(origin: &str) -> bool {
    let mut patterns = granted_patterns().await.unwrap_or_default();
    patterns.retain(|pattern| origin_in(pattern).as_deref() == Some(origin));
    is_true(remove(&to_js(&json!({ "origins": patterns })))).await
}

pub async fn allowed_origins() -> Vec<String> {
    let patterns = granted_patterns().await.unwrap_or_default();
    let mut origins: Vec<_> = patterns.iter().filter_map(|pattern| origin_in(pattern)).collect();
    origins.dedup();
    origins
}

async fn granted_patterns() -> Option<Vec<String>> {
    let granted = resolved(get_all()).await?;
    let patterns: Array = Reflect::get(&granted, &"origins".into()).ok()?.dyn_into().ok()?;
    Some(patterns.iter().filter_map(|pattern| pattern.as_string()).collect())
}

/// Returns a function that stops listening.
pub fn on_permission_change(changed: impl Fn() + 'static) -> impl Fn() {
    let listener: Function = Closure::<dyn Fn()>::new(changed).into_js_value().unchecked_into();
    let for_both = move |change: fn(&PermissionEvent, &Function)| {
        for event in [&ON_ADDED, &ON_REMOVED] {
            event.with(|event| change(event, &listener));
        }
    };
    for_both(PermissionEvent::add_listener);
    move || for_both(PermissionEvent::remove_listener)
}

/// Sets the `Origin` header of this extension's requests to `origin`, as on Turbonomic's own pages.
/// A broader rule would disable Turbonomic's protection against requests from other sites.
pub async fn send_as_origin(origin: &str) -> bool {
    // One rule for each instance, which all its tabs share.
    let mut hasher = DefaultHasher::new();
    hasher.write(origin.as_bytes());
    let id = (hasher.finish() >> 34) + 1;
    let own_origin = page::origin();
    let rule = json!({
        "id": id,
        "action": {
            "type": "modifyHeaders",
            "requestHeaders": [{ "header": "Origin", "operation": "set", "value": origin }],
        },
        "condition": {
            "urlFilter": format!("|{origin}/"),
            "initiatorDomains": [own_origin.rsplit('/').next()],
            "resourceTypes": ["xmlhttprequest"],
        },
    });
    let changes = json!({ "removeRuleIds": [id], "addRules": [rule] });
    resolved(update_session_rules(&to_js(&changes))).await.is_some()
}
