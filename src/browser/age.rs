//! The module in `encryption/`, which `boot.js` fetches.

use wasm_bindgen::prelude::*;

#[wasm_bindgen]
extern "C" {
    #[derive(Clone)]
    pub type Age;

    #[wasm_bindgen(js_name = loadEncryption, catch)]
    async fn load_encryption() -> Result<JsValue, JsValue>;

    /// None if age cannot use the key.
    #[wasm_bindgen(method)]
    pub fn fingerprint(this: &Age, key: &str) -> Option<String>;

    /// `keys` has one key on each line.
    #[wasm_bindgen(method, catch)]
    pub fn encrypt(
        this: &Age,
        keys: &str,
        bytes: &[u8],
        is_armoured: bool,
    ) -> Result<Option<Vec<u8>>, JsValue>;
}

pub async fn load() -> Option<Age> {
    Some(load_encryption().await.ok()?.unchecked_into())
}
