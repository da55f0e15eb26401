//! `sessionStorage`, which survives a reload, a crash or a discard of this tab, but not closing it.
//! If the browser blocks storage, nothing is kept.

use web_sys::Storage;

pub fn read(key: &str) -> Option<String> {
    storage()?.get_item(key).ok()?
}

/// None removes the key.
pub fn write(key: &str, text: Option<&str>) {
    let Some(storage) = storage() else { return };
    let _ = match text {
        Some(text) => storage.set_item(key, text),
        None => storage.remove_item(key),
    };
}

fn storage() -> Option<Storage> {
    web_sys::window()?.session_storage().ok()?
}
