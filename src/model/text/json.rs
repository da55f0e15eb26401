//! JSON for people to read.

/// Indents JSON text. Unlike a parse and print, it keeps the order of keys and every digit of a
/// number, and it works on a reply that was cut short.
pub fn indent(json: &str) -> String {
    // Deeper nesting stops moving right, so that the output stays proportional to the input.
    const MAX_DEPTH: usize = 24;
    let mut out = String::with_capacity(json.len() * 2);
    let (mut depth, mut in_string, mut escaped, mut previous) = (0usize, false, false, ' ');
    for character in json.chars() {
        if in_string {
            in_string = escaped || character != '"';
            escaped = !escaped && character == '\\';
        } else if character.is_ascii_whitespace() {
            continue;
        } else {
            let (opened, closes) = (matches!(previous, '{' | '['), matches!(character, '}' | ']'));
            depth = (depth + usize::from(opened)).saturating_sub(usize::from(closes));
            if opened != closes || previous == ',' {
                out.push('\n');
                out.push_str(&"  ".repeat(depth.min(MAX_DEPTH)));
            } else if previous == ':' {
                out.push(' ');
            }
            in_string = character == '"';
            previous = character;
        }
        out.push(character);
    }
    out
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
    fn keeps_order_and_digits_and_survives_a_cut() {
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
