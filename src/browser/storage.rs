//! Web storage. If the browser blocks it, or it is full, nothing is kept.

use js_sys::Object;
use web_sys::Storage;

#[derive(Clone, Copy)]
pub enum Area {
    /// `localStorage`, which every tab of this origin shares.
    Browser,
    /// `sessionStorage`, which ends with the tab.
    Tab,
}

impl Area {
    pub fn keys(self) -> Vec<String> {
        let keys = self.storage().map(|storage| Object::keys(&storage)).unwrap_or_default();
        keys.iter().filter_map(|key| key.as_string()).collect()
    }

    pub fn read(self, key: &str) -> Option<String> {
        self.storage()?.get_item(key).ok()?
    }

    /// None removes the key. Returns whether the write succeeded.
    pub fn write(self, key: &str, text: Option<&str>) -> bool {
        self.storage().is_some_and(|storage| match text {
            Some(text) => storage.set_item(key, text).is_ok(),
            None => storage.remove_item(key).is_ok(),
        })
    }

    fn storage(self) -> Option<Storage> {
        match self {
            Self::Browser => super::window().local_storage().ok()?,
            Self::Tab => super::window().session_storage().ok()?,
        }
    }
}
