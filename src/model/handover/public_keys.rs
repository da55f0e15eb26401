//! Finds a colleague's public keys in what the user has pasted. The module that encrypts checks them.

use crate::model::text::{one_line, tidy};

/// A page of GitHub keys has a few. Each key adds to every encrypted file.
pub const MAX_KEYS: usize = 50;
const PRIVATE_MARKS: [&str; 4] =
    ["PRIVATE KEY", "AGE-SECRET-KEY-", "AGE-PLUGIN-", "PUTTY-USER-KEY-FILE"];

#[derive(Clone, Debug, PartialEq)]
pub struct PublicKey {
    pub line: usize,
    /// The key as age reads it. Empty if the line has none.
    pub text: String,
    /// The SSH key type, or "age".
    pub kind: String,
    pub comment: String,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, thiserror::Error)]
pub enum KeysError {
    #[error("{}", tr!("This is a private key, which its owner must keep secret. Ask for the public key, such as the file id_ed25519.pub."))]
    Private,
    #[error("{}", tr!("The limit is {most} keys.", most = MAX_KEYS))]
    TooMany,
    #[error("{}", tr!("age cannot encrypt one file for post-quantum keys and other keys together. Remove one kind."))]
    Mixed,
    #[error("{}", tr!("None of these keys can be used. Use an ssh-ed25519, ssh-rsa or age key."))]
    NoneUsable,
    #[error("{}", tr!("The encryption code could not be loaded. To try again, clear and select “Encrypt for a colleague”."))]
    NotLoaded,
}

impl PublicKey {
    pub fn is_post_quantum(&self) -> bool {
        self.text.starts_with("age1pq1")
    }
}

/// Returns an entry for each key, and for each other line that is not blank or a comment.
pub fn find(pasted: &str) -> Result<Vec<PublicKey>, KeysError> {
    let capitals = pasted.to_ascii_uppercase();
    if PRIVATE_MARKS.iter().any(|mark| capitals.contains(mark)) {
        return Err(KeysError::Private);
    }
    let mut keys = Vec::new();
    for (text, line) in pasted.lines().map(tidy).zip(1..).filter(|(text, _)| !text.is_empty()) {
        let found = keys_in(&text, line);
        let is_remark = text.starts_with(['#', '`']);
        let unread =
            PublicKey { line, text: String::new(), kind: String::new(), comment: String::new() };
        keys.extend((found.is_empty() && !is_remark).then_some(unread));
        keys.extend(
            found.into_iter().filter(|_| !text.starts_with('#') || text.contains("ublic key")),
        );
        if keys.len() > MAX_KEYS {
            return Err(KeysError::TooMany);
        }
    }
    Ok(keys)
}

/// A key can be in quotes, or follow other words such as the options of `authorized_keys`.
fn keys_in(text: &str, line: usize) -> Vec<PublicKey> {
    let words =
        text.split_whitespace().map(|word| word.trim_matches(['"', '\'', '`', '“', '”', ',']));
    let (mut words, mut keys) = (words.peekable(), Vec::<PublicKey>::new());
    while let Some(word) = words.next() {
        let key = |kind: &str, text| PublicKey {
            line,
            text,
            kind: one_line(kind, 40),
            comment: String::new(),
        };
        if let Some(blob) = words.next_if(|next| next.starts_with("AAAA")) {
            keys.push(key(word, format!("{word} {blob}")));
        } else if word.starts_with("age1") {
            keys.push(key("age", word.into()));
        } else if let Some(PublicKey { comment, .. }) = keys.last_mut() {
            *comment = one_line(format!("{comment} {word}").trim(), 80);
        }
    }
    keys
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn keys_are_found_as_people_paste_them() {
        let pasted = "# Team\r\n\r\n```\nno-pty ssh-rsa AAAAB3 ops at work ssh-ed25519\u{a0}AAAAC3\n`age1xyz`\n\
                      # ssh-rsa AAAAretired\nThanks!\nPublic key: age1pq1abc";
        let found: Vec<_> = find(pasted)
            .unwrap()
            .into_iter()
            .map(|key| (key.line, key.text, key.comment))
            .collect();
        let expected = [
            (4, "ssh-rsa AAAAB3", "ops at work"),
            (4, "ssh-ed25519 AAAAC3", ""),
            (5, "age1xyz", ""),
            (7, "", ""),
            (8, "age1pq1abc", ""),
        ];
        assert_eq!(
            found,
            expected.map(|(line, text, comment)| (line, text.into(), comment.into()))
        );
    }

    #[test]
    fn a_private_key_or_a_flood_is_refused() {
        for pasted in
            ["-----BEGIN OPENSSH PRIVATE KEY-----", "# public key: age1a\nAGE-SECRET-KEY-1A"]
        {
            assert_eq!(find(pasted), Err(KeysError::Private));
        }
        assert_eq!(find(&"age1a\n".repeat(MAX_KEYS + 1)), Err(KeysError::TooMany));
    }
}
