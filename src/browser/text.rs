//! Unicode's tables, borrowed from the browser.

use js_sys::JsString;

/// `normalize` takes quadratic time on a long run of combining marks, so it gets the text in parts.
const NORMALISED_AT_ONCE: usize = 1024;

/// The browser's `model::text::LowerNfkd`.
pub fn lower_nfkd(text: &str) -> String {
    let mut lower = String::with_capacity(text.len());
    let mut rest = text;
    while !rest.is_empty() {
        let end = rest.char_indices().nth(NORMALISED_AT_ONCE).map_or(rest.len(), |(at, _)| at);
        let (part, after) = rest.split_at(end);
        lower += &String::from(JsString::from(part).normalize("NFKD").to_lower_case());
        rest = after;
    }
    lower
}
