//! The encodings that the user can choose for a file. The browser does the decoding.

use crate::i18n::Message;

#[derive(Debug, PartialEq, Eq)]
pub struct Encoding {
    /// The name that browsers accept.
    pub name: &'static str,
    pub script: Message,
}

const fn encoding(name: &'static str, script: Message) -> Encoding {
    Encoding { name, script }
}

pub static UTF_8: Encoding = encoding("UTF-8", message!("Unicode"));

pub static ENCODINGS: [&Encoding; 18] = [
    &UTF_8,
    &encoding("UTF-16LE", message!("Unicode")),
    &encoding("UTF-16BE", message!("Unicode")),
    &encoding("Windows-1252", message!("Western European")),
    &encoding("Shift_JIS", message!("Japanese")),
    &encoding("GBK", message!("Simplified Chinese")),
    &encoding("Big5", message!("Traditional Chinese")),
    &encoding("EUC-KR", message!("Korean")),
    &encoding("Windows-1251", message!("Cyrillic")),
    &encoding("IBM866", message!("Cyrillic")),
    &encoding("Windows-1250", message!("Central European")),
    &encoding("Windows-1253", message!("Greek")),
    &encoding("Windows-1254", message!("Turkish")),
    &encoding("Windows-1255", message!("Hebrew")),
    &encoding("Windows-1256", message!("Arabic")),
    &encoding("Windows-1257", message!("Baltic")),
    &encoding("Windows-874", message!("Thai")),
    &encoding("Macintosh", message!("Western European")),
];

impl Encoding {
    pub fn named(name: &str) -> Option<&'static Self> {
        ENCODINGS.into_iter().find(|encoding| encoding.name == name)
    }
}

/// Whether decoding met bytes that are not valid in the chosen encoding.
pub fn is_damaged(text: &str) -> bool {
    text.contains(char::REPLACEMENT_CHARACTER)
}
