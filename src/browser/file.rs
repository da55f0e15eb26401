//! Reads a file that the user chose. The file is never uploaded.

use js_sys::Uint8Array;
use wasm_bindgen_futures::JsFuture;
use web_sys::File;

/// Reads at most `limit` + 1 bytes, which is enough to detect a file that is too large. Returns
/// None for a folder, or for a file that has been moved.
pub async fn read(file: &File, limit: usize) -> Option<Vec<u8>> {
    let start = file.slice_with_f64_and_f64(0.0, limit as f64 + 1.0).ok()?;
    Some(Uint8Array::new(&JsFuture::from(start.array_buffer()).await.ok()?).to_vec())
}
