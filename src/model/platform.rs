//! Tables and parsers that the browser has already, and that would make the download larger.
//! Native tests get the same functions from crates.

/// Compatibility decomposition (NFKD), then lower case.
#[cfg(target_arch = "wasm32")]
pub fn lower_nfkd(text: &str) -> String {
    // `normalize` takes quadratic time on a long run of combining marks, so it gets the text in parts.
    let lower = |part: &[char]| {
        let part = js_sys::JsString::from(String::from_iter(part));
        String::from(part.normalize("NFKD").to_lower_case())
    };
    text.chars().collect::<Vec<_>>().chunks(1024).map(lower).collect()
}

#[cfg(not(target_arch = "wasm32"))]
pub fn lower_nfkd(text: &str) -> String {
    unicode_normalization::UnicodeNormalization::nfkd(text).collect::<String>().to_lowercase()
}

/// A URL's origin as the browser writes it, which is what the server receives in `Origin` and `Host`.
pub fn origin_of(url: &str) -> Option<String> {
    #[cfg(target_arch = "wasm32")]
    return Some(web_sys::Url::new(url).ok()?.origin());
    #[cfg(not(target_arch = "wasm32"))]
    return Some(url::Url::parse(url).ok()?.origin().ascii_serialization());
}
