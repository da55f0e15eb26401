//! A value that must not be printed by accident.

use std::collections::HashSet;
use std::fmt;

/// Shown in place of a secret. The length is fixed, so it reveals nothing about the secret.
pub const MASK: &str = "••••••••••••";

#[derive(Clone, PartialEq, Eq)]
pub struct Secret(String);

impl Secret {
    pub fn new(value: impl Into<String>) -> Self {
        Self(value.into())
    }

    pub fn expose(&self) -> &str {
        &self.0
    }
}

/// Masks each word of `text` that has a part of one of the `credentials`, because a server may quote
/// one cut short, or with some characters escaped. Shorter parts would match ordinary words.
pub fn hide(credentials: &[String], text: &str) -> String {
    const PART_BYTES: usize = 8;
    const MIN_BYTES_INSIDE_WORD: usize = 4;
    let parts: HashSet<_> =
        credentials.iter().flat_map(|own| own.as_bytes().windows(PART_BYTES)).collect();
    let whole = credentials.iter().filter(|own| own.len() >= MIN_BYTES_INSIDE_WORD);
    let text = whole.fold(text.to_owned(), |text, own| text.replace(own, MASK));
    let is_revealing = |word: &str| {
        word.as_bytes().windows(PART_BYTES).any(|part| parts.contains(part))
            || word
                .split(|c: char| !c.is_alphanumeric())
                .any(|run| credentials.iter().any(|own| own == run))
    };
    let masked = text.split_inclusive(char::is_whitespace).flat_map(|spaced| {
        let (word, space) = spaced.split_at(spaced.trim_end().len());
        [if is_revealing(word) { MASK } else { word }, space]
    });
    masked.collect()
}

impl fmt::Debug for Secret {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter.write_str("Secret(redacted)")
    }
}

/// Returns `selected` with the mask replaced by the secret's literal. `masked` and `whole` are the
/// same snippet, with the mask and with the secret. Returns None unless the selection includes the
/// whole mask and its quotes.
pub fn unmask(selected: &str, masked: &str, whole: &str) -> Option<String> {
    let (before, after) = masked.rsplit_once(MASK)?;
    let before = before.strip_suffix('"')?;
    let after = after.strip_prefix('"')?;
    let literal = whole.strip_prefix(before)?.strip_suffix(after)?;
    let (start, end) = selected.rsplit_once(&format!("\"{MASK}\""))?;
    Some(format!("{start}{literal}{end}"))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_selection_is_unmasked_only_if_it_includes_the_whole_mask() {
        let (masked, whole) = (format!("a=1\nb=\"{MASK}\"\nc"), "a=1\nb='s'\nc");
        assert_eq!(unmask(&format!("b=\"{MASK}\"\n"), &masked, whole).unwrap(), "b='s'\n");
        assert_eq!(unmask("b=\"•••", &masked, whole), None);
    }

    #[test]
    fn a_credential_of_any_length_is_hidden() {
        for own in ["ab", "hunter2", "0123456789abcdef"] {
            let hidden = hide(&[own.into()], &format!("Bad secret={own}.\nTry again"));
            assert!(!hidden.contains(own) && hidden.ends_with("\nTry again"), "{hidden}");
        }
    }

    #[test]
    fn debug_output_hides_the_value() {
        assert_eq!(format!("{:?}", Secret::new("hunter2")), "Secret(redacted)");
    }
}
