//! Gives boot.js a copy of the unsaved credentials, so that it can show them if this module
//! crashes.

use js_sys::{Map, Reflect};
use wasm_bindgen::JsCast;

use crate::model::client::NewCredentials;

fn lines_by_id() -> Option<Map> {
    Reflect::get(&js_sys::global(), &"unsavedCredentials".into()).ok()?.dyn_into().ok()
}

pub fn add(NewCredentials { client, secret }: &NewCredentials) {
    if let Some(lines) = lines_by_id() {
        let line = [&client.short_label(), &client.id, secret.expose()].join("\t");
        lines.set(&client.id.as_str().into(), &line.into());
    }
}

pub fn remove(client_id: &str) {
    if let Some(lines) = lines_by_id() {
        lines.delete(&client_id.into());
    }
}
