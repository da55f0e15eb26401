//! Folding, ordering and tidying of text that people typed.

pub mod amount;
pub mod csv;
pub mod encoding;
pub mod json;
mod numerals;
pub mod raw_json;
pub mod time;
pub mod url;

use std::borrow::Cow;

use super::platform::lower_nfkd;

/// File systems allow 255 bytes, which must also fit the file name's prefix and extension.
const MAX_STEM_BYTES: usize = 200;

/// Returns the positions of the names in the order of the user's language. The browser supplies it.
pub type Collate = fn(&[&str]) -> Option<Vec<u32>>;

/// The browser's sort is much faster when `items` are nearly in order already.
pub fn collated<T: Clone>(items: Vec<T>, name_of: impl Fn(&T) -> &str, collate: Collate) -> Vec<T> {
    let Some(positions) = collate(&items.iter().map(name_of).collect::<Vec<_>>()) else {
        return items;
    };
    positions.into_iter().filter_map(|position| items.get(position as usize).cloned()).collect()
}

/// The text without letter case or accents, and with hiragana for katakana, for searching.
pub fn fold(text: &str) -> String {
    if text.is_ascii() {
        return text.to_ascii_lowercase();
    }
    let mut folded = String::with_capacity(text.len());
    for character in lower_nfkd(text).chars() {
        match character {
            '\u{300}'..='\u{36f}' => {}
            // These have no decomposition, yet people type them as plain letters.
            'ß' => folded.push_str("ss"),
            'æ' => folded.push_str("ae"),
            'œ' => folded.push_str("oe"),
            'ø' => folded.push('o'),
            'ł' => folded.push('l'),
            'đ' => folded.push('d'),
            'ı' => folded.push('i'),
            'ς' => folded.push('σ'),
            'ァ'..='ヶ' => folded
                .extend(char::from_u32(u32::from(character) - u32::from('ァ') + u32::from('ぁ'))),
            other => folded.push(other),
        }
    }
    folded
}

/// Bytes whose plain order is the natural order of `text`: "probe-2" before "probe-10".
pub fn natural_key(text: &str) -> Vec<u8> {
    let mut key = Vec::with_capacity(text.len() + 4);
    for run in text.as_bytes().chunk_by(|a, b| a.is_ascii_digit() == b.is_ascii_digit()) {
        if run.first().is_some_and(u8::is_ascii_digit) {
            let digits = run.iter().skip_while(|digit| **digit == b'0');
            key.push(b'0');
            key.push(u8::try_from(digits.clone().count()).unwrap_or(u8::MAX));
            key.extend(digits);
        } else {
            key.extend(run);
        }
    }
    key
}

/// Control characters, line separators and direction marks, which users can neither see nor retype.
pub fn is_invisible(character: char) -> bool {
    character.is_control()
        || matches!(character, '\u{ad}' | '\u{61c}' | '\u{180e}' | '\u{200b}'..='\u{200f}' | '\u{2028}'..='\u{202e}'
            | '\u{2060}'..='\u{2069}' | '\u{feff}' | '\u{fffe}' | '\u{ffff}')
}

pub fn is_blank(character: char) -> bool {
    character.is_whitespace() || is_invisible(character)
}

/// Persian spelling and some emoji need these between their characters.
fn is_joiner(character: char) -> bool {
    matches!(character, '\u{200c}' | '\u{200d}')
}

/// Whether the text contains an invisible character other than a joiner.
pub fn has_hidden_character(text: &str) -> bool {
    text.chars().any(|character| is_invisible(character) && !is_joiner(character))
}

/// Trims spaces and invisible characters, and converts full-width digits to ASCII. Every field
/// except a password goes through this function.
pub fn tidy(typed: &str) -> String {
    let digit = |character| {
        if ('０'..='９').contains(&character) { narrow(character) } else { character }
    };
    let trimmed = typed.trim_matches(is_blank);
    if trimmed.is_ascii() { trimmed.into() } else { trimmed.chars().map(digit).collect() }
}

/// Like `tidy`, but converts every full-width character. For values that can only be ASCII, such as
/// a role or a host.
pub fn tidy_ascii(typed: &str) -> String {
    tidy(typed).chars().map(narrow).collect()
}

/// Normalises a keyword: "Client ID", "client_id" and "clientId" all become "clientid".
pub fn keyword(typed: &str) -> String {
    let mut word = tidy_ascii(typed).to_ascii_lowercase();
    word.retain(char::is_alphanumeric);
    word
}

/// Whether the built-in `name` normalises to `keyword`.
pub fn spells(name: &str, keyword: &str) -> bool {
    let letters = name.chars().filter(|character| character.is_alphanumeric());
    letters.map(|letter| letter.to_ascii_lowercase()).eq(keyword.chars())
}

fn narrow(character: char) -> char {
    match character {
        '！'..='～' => char::from((u32::from(character) - 0xfee0) as u8),
        '\u{a0}' | '\u{202f}' | '\u{3000}' => ' ',
        other => other,
    }
}

/// One visible line of at most `limit` characters, with an ellipsis where it was cut.
pub fn one_line(text: &str, limit: usize) -> String {
    let words = text
        .split(|character| is_blank(character) && !is_joiner(character))
        .map(|word| word.trim_matches(is_joiner))
        .filter(|word| !word.is_empty());
    let mut characters = words.flat_map(|word| std::iter::once(' ').chain(word.chars())).skip(1);
    let mut line: String = characters.by_ref().take(limit).collect();
    if characters.next().is_some() {
        line.push('…');
    }
    line
}

/// A name for a sentence or a heading. A long one loses its middle, because client names often
/// differ only at the end.
pub fn short_name(name: &str) -> String {
    const KEPT_AT_EACH_END: usize = 30;
    let line = one_line(name, usize::MAX);
    let length = line.chars().count();
    if length <= 2 * KEPT_AT_EACH_END {
        return line;
    }
    let end = line.chars().skip(length - KEPT_AT_EACH_END);
    line.chars().take(KEPT_AT_EACH_END).chain(['…']).chain(end).collect()
}

/// A name for a list or a table. The limit is higher than for a name in a sentence, because client
/// names often differ only at the end.
pub fn full_name(name: &str) -> String {
    one_line(name, 500)
}

/// Returns the text unchanged, unless it is too long for any screen and must be truncated.
pub fn drawable(text: &str) -> Cow<'_, str> {
    const MAX_DRAWN: usize = 2000;
    match text.char_indices().nth(MAX_DRAWN) {
        Some((end, _)) => format!("{}…", text.split_at(end).0).into(),
        None => text.into(),
    }
}

/// Whether `typed` matches `expected`, ignoring spacing, letter case and accents.
pub fn confirms(typed: &str, expected: &str) -> bool {
    let essence = |text: &str| {
        let mut folded = fold(text);
        folded.retain(|c| !is_blank(c));
        folded
    };
    !tidy(typed).is_empty() && essence(typed) == essence(expected)
}

/// Whether `typed` is `count`, with or without thousands separators.
pub fn confirms_count(typed: &str, count: usize) -> bool {
    let mut digits = tidy_ascii(typed);
    let is_separator = |c: char| c.is_whitespace() || (count >= 1000 && matches!(c, ',' | '.'));
    digits.retain(|c| !is_separator(c));
    digits == count.to_string()
}

/// A letter of Japanese, Chinese or Korean, which has no spelling in ASCII to fall back on.
fn is_east_asian(character: char) -> bool {
    character.is_alphanumeric()
        && matches!(character, '\u{3005}'..='\u{d7a3}' | '\u{f900}'..='\u{faff}' | '\u{ff66}'..='\u{ff9f}' | '\u{20000}'..='\u{323af}')
}

/// Returns a file name that is safe on any system, and in a shell without quotes.
pub fn file_stem(name: &str) -> String {
    let is_kept = |character: char| character.is_ascii_alphanumeric() || is_east_asian(character);
    let words = name.split(|character| !is_kept(character)).filter(|word| !word.is_empty());
    let whole = words.collect::<Vec<_>>().join("-");
    let start = whole.char_indices().take(60).take_while(|(offset, _)| *offset < MAX_STEM_BYTES);
    let stem: String = start.map(|(_, character)| character).collect();
    if stem.is_empty() { "client".into() } else { stem }
}

#[cfg(test)]
mod tests {
    use proptest::prelude::*;

    use super::*;
    use crate::model::testing::{awkward_text, seeded};

    #[test]
    fn folding_drops_case_and_accents() {
        assert_eq!(fold("ZÜRICH Straße Łódź Ｔｏ İ"), "zurich strasse lodz to i");
        assert_eq!(fold("テスト ﾃﾞｰﾀ"), fold("てすと でーた"));
    }

    #[test]
    fn a_name_that_cannot_be_typed_exactly_can_still_be_confirmed() {
        assert!(confirms(" Two lines ", "two\nlines\u{202e}"));
        assert!(!confirms("two line", "two\nlines"));
        assert!(!confirms("", "\u{200b}"));
    }

    #[test]
    fn tidying_touches_only_the_ends_and_the_digits() {
        assert_eq!(tidy("\u{200b} ａ\u{200d}b ６００\u{feff}\u{a0}\n"), "ａ\u{200d}b 600");
        assert_eq!(tidy_ascii("\u{202a}１．５ｈ\u{202c}"), "1.5h");
        assert!(confirms_count("\u{200b}１２", 12));
    }

    #[test]
    fn one_line_keeps_joiners_and_removes_control_characters() {
        for name in ["می\u{200c}خواهم", "👩\u{200d}💻"] {
            assert_eq!(one_line(name, 20), name);
            assert!(!has_hidden_character(name));
        }
        assert_eq!(one_line("a\u{7}b c", 4), "a b …");
        assert!(has_hidden_character("a\u{7}b"));
    }

    #[test]
    fn a_count_may_have_separators() {
        assert!(confirms_count(" 1,200 ", 1200));
        assert!(!confirms_count("1.2", 12));
        assert!(!confirms_count("120", 1200));
    }

    proptest! {
        #![proptest_config(seeded())]

        #[test]
        fn numbers_in_names_order_by_value(a: u64, b: u64, zeros in 0..3usize) {
            let left = natural_key(&format!("probe-{}{a}x", "0".repeat(zeros)));
            prop_assert_eq!(left.cmp(&natural_key(&format!("probe-{b}x"))), a.cmp(&b));
        }

        #[test]
        fn tidying_twice_changes_nothing(text in awkward_text()) {
            prop_assert_eq!(tidy(&format!("\u{200b} {}\u{2060}", tidy(&text))), tidy(&text));
        }

        #[test]
        fn a_file_stem_is_short_and_plain(name in awkward_text()) {
            let stem = file_stem(&name.repeat(20));
            prop_assert!((1..=60).contains(&stem.chars().count()) && stem.len() < 204 && !stem.starts_with('-'));
            prop_assert!(stem.chars().all(|c| c.is_ascii_alphanumeric() || is_east_asian(c) || c == '-'));
        }
    }
}
