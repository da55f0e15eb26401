//! CSV for spreadsheets, in which every cell stays text.
//!
//! A spreadsheet may split at another separator than our comma. Quotes then count for nothing, and
//! a cell starts after any such separator or line break. So an apostrophe guards each of those
//! places where a formula would follow.

const CELL_BREAKS: [char; 5] = [';', '\t', '|', '\r', '\n'];
const FORMULA_STARTS: [char; 8] = ['=', '+', '-', '@', '＝', '＋', '－', '＠'];
/// A word processor's. The import takes them off a cell, unless it is guarded.
pub const CURLY_QUOTES: [char; 3] = ['“', '”', '„'];

/// RFC 4180, with the byte-order mark that makes Excel read UTF-8.
pub fn sheet(header: &[&str], rows: impl IntoIterator<Item: AsRef<[String]>>) -> String {
    let mut sheet = format!("\u{feff}{}\r\n", header.join(","));
    for row in rows {
        let cells: Vec<_> = row.as_ref().iter().map(|text| cell(text)).collect();
        sheet.push_str(&cells.join(","));
        sheet.push_str("\r\n");
    }
    sheet
}

fn cell(text: &str) -> String {
    let guarded = guard(text);
    if guarded.contains([',', '"', '\r', '\n', ';', '\t']) {
        format!("\"{}\"", guarded.replace('"', "\"\""))
    } else {
        guarded
    }
}

/// Apostrophes of the text's own are looked past, so that `unguard` can tell ours from them.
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

/// The text that a cell was written from.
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
        fn any_text_is_inert_under_any_separator_and_comes_back_whole(text in "[a=+@'\" ;,|\t\r\n“-]{0,8}") {
            prop_assert_eq!(unguard(&guard(&text)), text.clone());
            for part in cell(&text).split(CELL_BREAKS) {
                prop_assert!(!part.trim_start_matches([' ', '"']).starts_with(FORMULA_STARTS));
            }
        }
    }
}
