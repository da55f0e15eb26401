//! Decodes a file's bytes as text.

use std::borrow::Cow;

use crate::i18n::Message;

/// Decodes bytes in the named encoding. The browser supplies the implementation.
pub type Decode = fn(&[u8], &str) -> String;

/// A way to read a file that is not Unicode.
#[derive(Debug, PartialEq, Eq)]
pub struct Encoding {
    /// The name that browsers accept, in any letter case.
    pub name: &'static str,
    pub script: Message,
    /// The languages for which Excel saves files in this encoding.
    languages: &'static [&'static str],
}

const fn encoding(name: &'static str, script: Message, languages: &'static [&str]) -> Encoding {
    Encoding { name, script, languages }
}

pub static WESTERN: Encoding = encoding("Windows-1252", message!("Western European"), &[]);

#[rustfmt::skip]
pub static ENCODINGS: [&Encoding; 16] = [
    &WESTERN,
    &encoding("Shift_JIS", message!("Japanese"), &["ja"]),
    &encoding("GBK", message!("Simplified Chinese"), &["zh", "zh-hans"]),
    &encoding("Big5", message!("Traditional Chinese"), &["zh-tw", "zh-hk", "zh-mo", "zh-hant"]),
    &encoding("EUC-KR", message!("Korean"), &["ko"]),
    &encoding("Windows-1251", message!("Cyrillic"), &["ru", "uk", "be", "bg", "mk", "sr", "kk"]),
    &encoding("IBM866", message!("Cyrillic"), &[]),
    &encoding("Windows-1250", message!("Central European"), &["cs", "hr", "hu", "pl", "ro", "sk", "sl"]),
    &encoding("Windows-1253", message!("Greek"), &["el"]),
    &encoding("Windows-1254", message!("Turkish"), &["tr"]),
    &encoding("Windows-1255", message!("Hebrew"), &["he"]),
    &encoding("Windows-1256", message!("Arabic"), &["ar", "fa", "ur"]),
    &encoding("Windows-1257", message!("Baltic"), &["et", "lt", "lv"]),
    &encoding("Windows-874", message!("Thai"), &["th"]),
    &encoding("Macintosh", message!("Western European"), &[]),
    // For a Unicode file with a damaged byte.
    &encoding("UTF-8", message!("Unicode"), &[]),
];

impl Encoding {
    pub fn named(name: &str) -> Option<&'static Self> {
        ENCODINGS.into_iter().find(|encoding| encoding.name.eq_ignore_ascii_case(name))
    }

    /// The most likely encoding of a file from a user with this language, such as "ja-JP".
    pub fn usual_for(language: &str) -> &'static Self {
        let language = language.to_ascii_lowercase();
        let used_for = |tag: &str| ENCODINGS.into_iter().find(|own| own.languages.contains(&tag));
        shortened_tags(&language).find_map(used_for).unwrap_or(&WESTERN)
    }
}

/// For "zh-hant-tw", yields "zh-hant-tw", "zh-hant" and "zh".
fn shortened_tags(language: &str) -> impl Iterator<Item = &str> {
    std::iter::successors(Some(language), |tag| Some(tag.rsplit_once('-')?.0))
}

fn utf16_name(bytes: &[u8]) -> Option<&'static str> {
    match bytes {
        [0xff, 0xfe, ..] | [1..=0xff, 0, ..] => Some("utf-16le"),
        [0xfe, 0xff, ..] | [0, 1..=0xff, ..] => Some("utf-16be"),
        _ => None,
    }
}

pub fn is_unicode(bytes: &[u8]) -> bool {
    utf16_name(bytes).is_some() || str::from_utf8(bytes).is_ok()
}

/// `fallback` is the encoding to use if the bytes are not Unicode.
pub fn to_text<'a>(bytes: &'a [u8], fallback: &Encoding, decode: Decode) -> Cow<'a, str> {
    if let Some(name) = utf16_name(bytes) {
        return decode(bytes, name).into();
    }
    if let Ok(text) = str::from_utf8(bytes) {
        return text.into();
    }
    let content = bytes.strip_prefix("\u{feff}".as_bytes()).unwrap_or(bytes);
    decode(content, fallback.name).into()
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_language_has_its_usual_encoding() {
        for (language, name) in [
            ("ja-JP", "Shift_JIS"),
            ("zh-CN", "GBK"),
            ("zh-Hans-HK", "GBK"),
            ("zh-TW", "Big5"),
            ("ko", "EUC-KR"),
            ("ru-RU", "Windows-1251"),
            ("de-CH", "Windows-1252"),
        ] {
            assert_eq!(Encoding::usual_for(language).name, name);
        }
    }
}
