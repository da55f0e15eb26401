//! Unicode's tables, borrowed from the browser.

use js_sys::JsString;

/// The browser's `model::text::LowerNfkd`.
pub fn lower_nfkd(text: &str) -> String {
    JsString::from(text).normalize("NFKD").to_lower_case().into()
}
