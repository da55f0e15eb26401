//! One instance's part of the web storage. If the browser blocks that, or it is full, nothing is kept.

use js_sys::Object;

use crate::model::instance::Instance;
use crate::model::inventory::Storage;

const PREFIX: &str = "turbokeys.";

/// `Window::local_storage` or `Window::session_storage`.
type Area = fn(&web_sys::Window) -> Result<Option<web_sys::Storage>, wasm_bindgen::JsValue>;

/// The extension can visit several instances, so each key ends with the address of its own.
#[derive(Clone)]
pub struct InstanceStorage {
    area: Area,
    ending: String,
}

impl InstanceStorage {
    pub fn new(area: Area, instance: &Instance) -> Self {
        Self { area, ending: format!(" {}", instance.url_of(&instance.api_base)) }
    }

    /// None for a key of another program or instance.
    pub fn own_key<'a>(&self, full_key: &'a str) -> Option<&'a str> {
        full_key.strip_prefix(PREFIX)?.strip_suffix(&self.ending)
    }

    fn full_key(&self, key: &str) -> String {
        [PREFIX, key, &self.ending].concat()
    }

    fn open(&self) -> Option<web_sys::Storage> {
        (self.area)(&super::window()).ok()?
    }
}

impl Storage for InstanceStorage {
    fn entries(&self) -> Vec<(String, String)> {
        let Some(storage) = self.open() else { return Vec::new() };
        let entry = |key: String| Some((self.own_key(&key)?.into(), storage.get_item(&key).ok()??));
        Object::keys(&storage).iter().filter_map(|key| entry(key.as_string()?)).collect()
    }

    fn read(&self, key: &str) -> Option<String> {
        self.open()?.get_item(&self.full_key(key)).ok()?
    }

    fn write(&self, key: &str, text: Option<&str>) -> bool {
        self.open().is_some_and(|storage| match text {
            Some(text) => storage.set_item(&self.full_key(key), text).is_ok(),
            None => storage.remove_item(&self.full_key(key)).is_ok(),
        })
    }
}
