//! Saving a file.

use js_sys::{Array, Uint8Array};
use wasm_bindgen::{JsCast, JsValue};
use wasm_bindgen_futures::spawn_local;
use web_sys::{Blob, BlobPropertyBag, HtmlAnchorElement, Url};

use super::{clock, document};

/// Returns whether the download started.
pub fn save(file_name: &str, content: impl AsRef<[u8]>) -> bool {
    start(file_name, &Uint8Array::from(content.as_ref())).is_some()
}

fn start(file_name: &str, content: &JsValue) -> Option<()> {
    let options = BlobPropertyBag::new();
    // With a text type, browsers add ".txt" to names such as "x.tf".
    options.set_type("application/octet-stream");
    let blob = Blob::new_with_u8_array_sequence_and_options(&Array::of1(content), &options).ok()?;
    let link: HtmlAnchorElement = document().create_element("a").ok()?.unchecked_into();
    let url = Url::create_object_url_with_blob(&blob).ok()?;
    link.set_href(&url);
    link.set_download(file_name);
    link.click();
    // The file may hold a secret, so its URL lives only until the download has begun.
    spawn_local(async move {
        clock::sleep(250).await;
        let _ = Url::revoke_object_url(&url);
    });
    Some(())
}
