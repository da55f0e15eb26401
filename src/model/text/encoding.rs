//! A file's bytes as text.

use std::borrow::Cow;

/// Bytes in an encoding of this name, as text. The browser supplies it.
pub type Decode = fn(&[u8], &str) -> String;

/// Also says whether the bytes were not Unicode, so that Windows-1252 is a guess.
pub fn decoded(bytes: &[u8], decode: Decode) -> (Cow<'_, str>, bool) {
    match (bytes, str::from_utf8(bytes)) {
        ([0xff, 0xfe, ..] | [1..=0xff, 0, ..], _) => (decode(bytes, "utf-16le").into(), false),
        ([0xfe, 0xff, ..] | [0, 1..=0xff, ..], _) => (decode(bytes, "utf-16be").into(), false),
        (_, Ok(text)) => (text.into(), false),
        (_, Err(_)) => (
            decode(bytes.strip_prefix("\u{feff}".as_bytes()).unwrap_or(bytes), "windows-1252")
                .into(),
            true,
        ),
    }
}
