//! String literals for each language that a snippet is written in.

use base64::Engine;
use base64::engine::general_purpose::STANDARD;

use crate::model::text::is_invisible;

pub fn shell(text: &str) -> String {
    format!("'{}'", text.replace('\'', r"'\''"))
}

/// Quotes `text` so that a shell, python-dotenv and Node all read the same value. None if no
/// quoting works for all three.
pub fn portable_env(text: &str) -> Option<String> {
    let is_plain = |byte: u8| byte.is_ascii_alphanumeric() || b"_-.:/+=@,~".contains(&byte);
    let has_home_folder = text.starts_with('~') || text.contains(":~");
    // python-dotenv expands `${x}` and reads backslashes even between single quotes.
    let suits_single = !text.contains('\'')
        && !text.contains("${")
        && !text.contains(r"\\")
        && !text.ends_with('\\');
    if text.bytes().all(is_plain) && !has_home_folder {
        // Avoid quotes, because `docker --env-file` and other tools keep them as part of the value.
        Some(text.to_owned())
    } else if text.contains(char::is_control) {
        None
    } else if suits_single {
        Some(format!("'{text}'"))
    } else {
        (!text.contains(['"', '$', '`', '\\'])).then(|| format!("\"{text}\""))
    }
}

pub fn env(text: &str) -> String {
    portable_env(text).unwrap_or_else(|| shell(text))
}

/// PowerShell also ends a literal at a typographic single quote.
pub fn powershell(text: &str) -> String {
    let mut quoted = String::from('\'');
    for character in text.chars() {
        if matches!(character, '\'' | '\u{2018}'..='\u{201b}') {
            quoted.push(character);
        }
        quoted.push(character);
    }
    quoted + "'"
}

/// A literal that JSON, Python and YAML all read alike.
pub fn double(text: &str) -> String {
    double_with(text, &|character, _| character.into())
}

/// Like `double`, but also escapes HCL's `${` and `%{`.
pub fn hcl(text: &str) -> String {
    double_with(text, &|character, rest| match character {
        '$' | '%' if rest.starts_with('{') => format!("{character}{character}"),
        // Unescaped, this character would merge with the `$${` or `%%{` that follows.
        '$' | '%' if rest.trim_start_matches(character).starts_with('{') => code_point(character),
        _ => character.into(),
    })
}

/// Encodes once and adds no newline. People who encode by hand often get both wrong.
pub fn base64(text: &str) -> String {
    double(&STANDARD.encode(text))
}

fn code_point(character: char) -> String {
    format!("\\u{:04x}", u32::from(character))
}

/// `plain` writes a character that needs no JSON escape, and is given the text that follows it.
fn double_with(text: &str, plain: &dyn Fn(char, &str) -> String) -> String {
    let mut quoted = String::from('"');
    let mut characters = text.chars();
    while let Some(character) = characters.next() {
        quoted.push_str(&match character {
            '"' | '\\' => format!("\\{character}"),
            _ if is_invisible(character) => code_point(character),
            _ => plain(character, characters.as_str()),
        });
    }
    quoted + "\""
}

#[cfg(test)]
mod tests {
    use proptest::prelude::*;

    use super::*;
    use crate::model::testing::{awkward_text, seeded};

    /// Reads one verbatim string as the PowerShell language specification (2.3.5.2) defines it,
    /// and returns it with whatever follows.
    fn read_powershell(source: &str) -> (String, String) {
        let is_quote = |c: &char| ['\'', '‘', '’', '‚', '‛'].contains(c);
        let mut characters = source.chars().peekable();
        assert!(characters.next_if(is_quote).is_some());
        let mut value = String::new();
        loop {
            let character = characters.next().expect("an unterminated string");
            if !is_quote(&character) {
                value.push(character);
            } else if let Some(escaped) = characters.next_if(is_quote) {
                value.push(escaped);
            } else {
                return (value, characters.collect());
            }
        }
    }

    #[test]
    fn hcl_templates_are_made_literal() {
        assert_eq!(hcl("${a} %{b} $5 100%"), r#""$${a} %%{b} $5 100%""#);
        assert_eq!(hcl("$${a}"), r#""\u0024$${a}""#);
    }

    proptest! {
        #![proptest_config(seeded())]

        #[test]
        fn a_shell_reads_quoted_text_back_as_one_word(text in awkward_text()) {
            prop_assert_eq!(shlex::split(&shell(&text)).unwrap(), [text.as_str()]);
            prop_assert_eq!(shlex::split(&format!("A={}", env(&text))).unwrap(), [format!("A={text}")]);
        }

        #[test]
        fn powershell_reads_quoted_text_back_as_one_string(text in awkward_text()) {
            prop_assert_eq!(read_powershell(&powershell(&text)), (text, String::new()));
        }

        #[test]
        fn a_double_quoted_literal_is_json(text in awkward_text()) {
            prop_assert_eq!(serde_json::from_str::<String>(&double(&text)).unwrap(), text);
        }

        #[test]
        fn hcl_never_opens_a_template(text in "[$%{}a\"\\\\]{0,12}") {
            let escapes_hidden = hcl(&text).replace("$${", "D").replace("%%{", "P");
            let (dollar, percent) = ("${", "%{");
            prop_assert!(![dollar, percent, "$D", "%P"].iter().any(|opening| escapes_hidden.contains(opening)));
            let read: String = serde_json::from_str(&escapes_hidden).unwrap();
            prop_assert_eq!(read.replace('D', dollar).replace('P', percent), text);
        }
    }
}
