//! JSON for people to read.

use std::str::Chars;

/// Deeper nesting is not indented, so that the output is never many times larger than the input.
const MAX_DEPTH: usize = 24;

/// Indents JSON text. Unlike parsing and printing it, this keeps the order of keys and every digit
/// of a number, and works on a truncated response.
pub fn indent(json: &str) -> String {
    let mut indented = String::with_capacity(json.len() * 2);
    let mut depth = 0usize;
    let mut previous = ' ';
    let mut characters = json.chars();
    while let Some(character) = characters.next() {
        if character.is_ascii_whitespace() {
            continue;
        }
        let was_opened = matches!(previous, '{' | '[');
        let closes = matches!(character, '}' | ']');
        depth += usize::from(was_opened);
        let starts_line = (was_opened != closes || previous == ',') && depth <= MAX_DEPTH;
        depth = depth.saturating_sub(usize::from(closes));
        if starts_line {
            indented.push('\n');
            indented.push_str(&"  ".repeat(depth));
        } else if previous == ':' {
            indented.push(' ');
        }
        indented.push(character);
        if character == '"' {
            copy_string(&mut characters, &mut indented);
        }
        previous = character;
    }
    indented
}

/// Copies the rest of a string whose opening quote has already been read.
fn copy_string(characters: &mut Chars, copy: &mut String) {
    while let Some(character) = characters.next() {
        copy.push(character);
        match character {
            '"' => return,
            '\\' => copy.extend(characters.next()),
            _ => {}
        }
    }
}

/// Indents what looks like JSON and leaves anything else as it is.
pub fn indent_if_json(body: &str) -> String {
    let start = body.trim_start();
    let is_array = start.strip_prefix('[').is_some_and(|rest| {
        rest.trim_start().starts_with(|c: char| c.is_ascii_digit() || "{[]\"-".contains(c))
    });
    if start.starts_with('{') || is_array { indent(body) } else { body.to_owned() }
}

#[cfg(test)]
mod tests {
    use proptest::prelude::*;
    use serde_json::json;

    use super::*;
    use crate::model::testing::{awkward_text, seeded};

    #[test]
    fn indenting_keeps_key_order_and_digits_and_accepts_truncated_json() {
        assert_eq!(
            indent(r#"{"z":123456789012345678901234,"a":["cu"#),
            "{\n  \"z\": 123456789012345678901234,\n  \"a\": [\n    \"cu"
        );
        assert_eq!(indent_if_json("[error] not json"), "[error] not json");
    }

    proptest! {
        #![proptest_config(seeded())]

        #[test]
        fn agrees_with_serde_json(key in awkward_text(), text in awkward_text()) {
            let value = json!([{ key: [text, 1, null, [], {}] }, [[true]]]);
            prop_assert_eq!(indent(&value.to_string()), serde_json::to_string_pretty(&value).unwrap());
        }
    }
}
