//! Text for people. Each message is a whole sentence or label. As in gettext, the English stays in
//! the code and is the key of its translations.
//!
//! ```text
//! tr!("Sign in")                                   a &'static str
//! tr!("“{name}” was deleted.", name)               a String
//! tr!("{count} client" | "{count} clients" % n)    a String
//! message!("Kubecost")                             a Message, for a table that is read later
//! ```
//!
//! As with `format!`, a placeholder without a value, or the reverse, does not compile.

use std::fmt::{self, Display, Write};

macro_rules! message {
    ($english:literal) => {
        $crate::i18n::Message::new($english)
    };
}

macro_rules! tr {
    ($english:literal $(,)?) => {
        message!($english).text()
    };
    ($one:literal | $many:literal % $count:expr $(, $name:ident $(= $value:expr)?)* $(,)?) => {{
        let _ = || format!(concat!($one, $many), count = "" $(, $name = "")*);
        $crate::i18n::fill_plural($one, $many, $count, &[$(placeholder!($name $(= $value)?)),*])
    }};
    ($english:literal, $($name:ident $(= $value:expr)?),+ $(,)?) => {{
        let _ = || format!(concat!($english), $($name = ""),+);
        $crate::i18n::fill(tr!($english), &[$(placeholder!($name $(= $value)?)),+])
    }};
}

macro_rules! placeholder {
    ($name:ident) => {
        placeholder!($name = $name)
    };
    ($name:ident = $value:expr) => {
        (stringify!($name), &$value as &dyn std::fmt::Display)
    };
}

// Declared after the macros, because its tests use them.
mod catalogue;

pub use catalogue::{in_english, use_catalogue};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Message(&'static str);

impl Message {
    pub const fn new(english: &'static str) -> Self {
        Self(english)
    }

    pub const fn english(self) -> &'static str {
        self.0
    }

    /// The message in the current language.
    pub fn text(self) -> &'static str {
        catalogue::translation(self.0, 0).unwrap_or(self.0)
    }
}

impl Display for Message {
    fn fmt(&self, formatter: &mut fmt::Formatter) -> fmt::Result {
        formatter.write_str(self.text())
    }
}

/// A placeholder's name, and its value.
type Placeholder<'a> = (&'a str, &'a dyn Display);

/// Braces within a value are never taken for another placeholder.
pub fn fill(template: &str, placeholders: &[Placeholder]) -> String {
    let mut filled = String::new();
    let mut rest = template;
    while let Some((before, opened)) = rest.split_once('{')
        && let Some((name, after)) = opened.split_once('}')
    {
        filled.push_str(before);
        if let Some((_, value)) = placeholders.iter().find(|(own, _)| *own == name) {
            let _ = write!(filled, "{value}");
        }
        rest = after;
    }
    filled + rest
}

pub fn fill_plural(
    one: &'static str,
    many: &'static str,
    count: usize,
    placeholders: &[Placeholder],
) -> String {
    let translated =
        catalogue::plural_form(count).and_then(|form| catalogue::translation(one, form));
    let template = translated.unwrap_or(if count == 1 { one } else { many });
    fill(template, &[placeholders, &[("count", &number(count))]].concat())
}

/// "12,345"
pub fn number(number: usize) -> String {
    grouped(number as u64)
}

pub fn grouped(number: u64) -> String {
    if number < 1000 {
        return number.to_string();
    }
    let separator = catalogue::thousands_separator().unwrap_or(",");
    format!("{}{separator}{:03}", grouped(number / 1000), number % 1000)
}

/// Joins whole sentences into a paragraph.
pub fn sentences(sentences: impl IntoIterator<Item: Display>) -> String {
    join(sentences, &sentence_gap())
}

/// Some languages put no space between sentences.
pub fn sentence_gap() -> String {
    tr!("{sentence} {next}", sentence = "", next = "")
}

/// "a, b, c"
pub fn list(items: impl IntoIterator<Item: Display>) -> String {
    join(items, &tr!("{item}, {next}", item = "", next = ""))
}

/// Leaves out the parts that are empty.
pub fn join_known(parts: &[&str], separator: &str) -> String {
    parts.iter().copied().filter(|part| !part.is_empty()).collect::<Vec<_>>().join(separator)
}

pub fn join(items: impl IntoIterator<Item: Display>, separator: &str) -> String {
    let texts: Vec<_> = items.into_iter().map(|item| item.to_string()).collect();
    texts.join(separator)
}

#[cfg(test)]
mod tests {
    #[test]
    fn a_value_stays_text_even_if_it_looks_like_a_placeholder() {
        let first = "{second}";
        assert_eq!(tr!("{first} and {second}", first, second = 2), "{second} and 2");
    }

    #[test]
    fn a_count_chooses_the_form_and_is_grouped() {
        let counted = |count| tr!("one {thing}" | "{count} of {thing}" % count, thing = "x");
        assert_eq!([0, 1, 1200].map(counted), ["0 of x", "one x", "1,200 of x"]);
    }
}
