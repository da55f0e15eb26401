//! Unicode's tables, borrowed from the browser.

use js_sys::JsString;
use web_sys::TextDecoder;

/// The browser's `model::text::LowerNfkd`.
pub fn lower_nfkd(text: &str) -> String {
    JsString::from(text).normalize("NFKD").to_lower_case().into()
}

/// The browser's `model::text::encoding::Decode`.
pub(crate) fn decode(bytes: &[u8], encoding: &str) -> String {
    TextDecoder::new_with_label(encoding)
        .and_then(|decoder| decoder.decode_with_u8_array(bytes))
        .unwrap_or_default()
}
