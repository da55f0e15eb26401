//! The page's language. boot.js chooses it, and fetches its catalogue while this module downloads.

use js_sys::{Array, Function, Promise, Reflect, Uint32Array};
use wasm_bindgen::{JsCast, JsValue};

use super::resolved;
use crate::model::Timestamp;

/// Reads a field of boot.js's `language` object.
fn field(name: &str) -> JsValue {
    let language = Reflect::get(&js_sys::global(), &"language".into());
    language.and_then(|language| Reflect::get(&language, &name.into())).unwrap_or_default()
}

/// Each language's code, and its own name for itself.
pub fn shipped() -> Vec<(String, String)> {
    let entry = |pair: Array| Some((pair.get(0).as_string()?, pair.get(1).as_string()?));
    let all: Array = field("shipped").dyn_into().unwrap_or_default();
    all.iter().filter_map(|pair| entry(pair.dyn_into().ok()?)).collect()
}

pub fn code() -> String {
    field("code").as_string().unwrap_or_default()
}

/// The catalogue as JSON, or an empty string for English.
pub fn catalogue() -> String {
    field("catalogue").as_string().unwrap_or_default()
}

/// "15 Jan 2027, 08:00"
pub fn local_time(time: Timestamp) -> String {
    let format: Function = field("formatTime").unchecked_into();
    let text = format.call1(&JsValue::NULL, &JsValue::from_f64(time as f64 * 1000.0));
    text.ok().and_then(|text| text.as_string()).unwrap_or_default()
}

/// The browser's `model::text::Collate`, for the page's language.
pub fn collate(names: &[&str]) -> Option<Vec<u32>> {
    let sort: Function = field("sortNames").dyn_into().ok()?;
    // One string crosses into JavaScript much faster than ten thousand do.
    let mut lines = String::new();
    for name in names {
        lines.extend(name.trim().split('\n'));
        lines.push('\n');
    }
    lines.pop()?;
    Some(Uint32Array::from(sort.call1(&JsValue::NULL, &lines.into()).ok()?).to_vec())
}

/// Puts the choice in the address, and fetches its catalogue. Returns the function that puts that
/// language in use, or English if it could not be loaded.
pub async fn choose(code: &str) -> impl FnOnce() + use<> {
    let choose: Function = field("choose").unchecked_into();
    let fetched = resolved(choose.call1(&JsValue::NULL, &code.into()).map(Promise::from)).await;
    move || _ = fetched.map(|put| put.unchecked_into::<Function>().call0(&JsValue::NULL))
}
