//! Writes CSV in which a spreadsheet treats every cell as text, and never as a formula.
//!
//! A spreadsheet may split on a separator other than the comma. It then ignores our quotes, and
//! starts a new cell after each such separator or line break. So an apostrophe is added at each of
//! those places where a formula would follow.

use crate::i18n::join;

const CELL_BREAKS: [char; 5] = [';', '\t', '|', '\r', '\n'];
const FORMULA_STARTS: [char; 8] = ['=', '+', '-', '@', '＝', '＋', '－', '＠'];
/// The quotes that word processors insert. The import strips them from a cell, unless an apostrophe
/// guards the cell.
pub const CURLY_QUOTES: [char; 3] = ['“', '”', '„'];

/// RFC 4180, with the byte-order mark that makes Excel read UTF-8.
#[derive(Default)]
pub struct Sheet {
    pub text: String,
}

impl Sheet {
    pub fn with_header<'a>(headings: impl IntoIterator<Item = &'a str>) -> Self {
        Self { text: format!("\u{feff}{}\r\n", join(headings, ",")) }
    }

    /// Each cell comes after its heading. The first row's headings are the header.
    pub fn add(&mut self, row: &[(&str, &str)]) {
        if self.text.is_empty() {
            *self = Self::with_header(row.iter().map(|(heading, _)| *heading));
        }
        self.text += &join(row.iter().map(|(_, text)| cell(text)), ",");
        self.text += "\r\n";
    }
}

fn cell(text: &str) -> String {
    let guarded = guard(text);
    if guarded.contains([',', '"', '\r', '\n', ';', '\t']) {
        format!("\"{}\"", guarded.replace('"', "\"\""))
    } else {
        guarded
    }
}

/// Skips the text's own apostrophes, so that `unguard` can tell them from the ones that `guard`
/// adds.
fn needs_guard(part: &str, is_first: bool) -> bool {
    let part = part.trim_start_matches('\'');
    let content = part.trim_start_matches(|next: char| next.is_whitespace() || next == '"');
    let is_only_a_break = part.trim().is_empty() && part.ends_with(['\t', '\r', '\n']);
    content.starts_with(FORMULA_STARTS)
        || (is_first && (is_only_a_break || content.starts_with(CURLY_QUOTES)))
}

fn guard(text: &str) -> String {
    let mut guarded = String::with_capacity(text.len());
    for (index, part) in text.split_inclusive(CELL_BREAKS).enumerate() {
        if needs_guard(part, index == 0) {
            guarded.push('\'');
        }
        guarded.push_str(part);
    }
    guarded
}

/// Reverses `guard`, and returns the cell's original text.
pub fn unguard(cell: &str) -> String {
    let mut text = String::with_capacity(cell.len());
    for (index, part) in cell.split_inclusive(CELL_BREAKS).enumerate() {
        match part.strip_prefix('\'') {
            Some(rest) if needs_guard(rest, index == 0) => text.push_str(rest),
            _ => text.push_str(part),
        }
    }
    text
}

#[cfg(test)]
mod tests {
    use proptest::prelude::*;

    use super::*;
    use crate::model::testing::seeded;

    #[test]
    fn a_formula_is_guarded_wherever_a_cell_could_start() {
        assert_eq!(cell("x;=1+1;y"), "\"x;'=1+1;y\"");
        assert_eq!(cell("a-b, it's c"), "\"a-b, it's c\"");
    }

    proptest! {
        #![proptest_config(ProptestConfig { cases: 3000, ..seeded() })]

        #[test]
        fn any_text_round_trips_and_is_never_a_formula_under_any_separator(text in "[a=+@'\" ;,|\t\r\n“-]{0,8}") {
            prop_assert_eq!(unguard(&guard(&text)), text.clone());
            for part in cell(&text).split(CELL_BREAKS) {
                prop_assert!(!part.trim_start_matches([' ', '"']).starts_with(FORMULA_STARTS));
            }
        }
    }
}
