//! Access tokens: cleaning up a pasted token, and reading its claims.

pub mod cause;
pub mod diagnosis;
pub mod refusal;
pub mod request;

use base64::Engine;
use base64::engine::general_purpose::URL_SAFE_NO_PAD;
use percent_encoding::percent_decode_str;
use serde::Deserialize;
use serde_json::{Map, Value};

use crate::model::Timestamp;
use crate::model::client::secret::Secret;
use crate::model::text::time::LAST_TIMESTAMP;
use crate::model::text::{is_blank, tidy};

const MAX_PASTED_BYTES: usize = 64 * 1024;

#[derive(Clone, Copy, Debug, PartialEq, Eq, thiserror::Error)]
pub enum TokenError {
    #[error("{}", tr!("Request a token, or paste one."))]
    Empty,
    #[error("{}", tr!("The pasted text is larger than 64 KB, which is the limit for a token."))]
    TooLarge,
    #[error("{}", tr!(
        "The pasted text contains characters that a token cannot have, such as an ellipsis \
         or an accented letter. Copy the whole token again."
    ))]
    OddCharacters,
    #[error("{}", tr!(
        "No token was found in this text, so it will not be sent. Paste the token itself, \
         or a command or header that has it after “Bearer”."
    ))]
    NotAToken,
}

/// Reads a token as people paste it: alone, in the JSON response, or in a header or a command.
pub fn parse(pasted: &str) -> Result<Secret, TokenError> {
    if pasted.trim().len() > MAX_PASTED_BYTES {
        return Err(TokenError::TooLarge);
    }
    let pasted = &tidy(&percent_decode_str(pasted).decode_utf8_lossy());
    let response: Value = serde_json::from_str(pasted).unwrap_or_default();
    let text = unquote(response.get("access_token").and_then(Value::as_str).unwrap_or(pasted));
    // Terminals and email wrap a long token over several lines.
    let token: String = match after_bearer(text) {
        Some(rest) => first_word(
            unquote(rest).split(['"', '\'', '”', '’', '`', '^']).next().unwrap_or_default(),
        ),
        None => text.lines().map(unquote).collect(),
    };
    match token.as_str() {
        "" => Err(TokenError::Empty),
        token if is_token(token) => Ok(Secret::new(token)),
        token if token.is_ascii() => Err(TokenError::NotAToken),
        _ => Err(TokenError::OddCharacters),
    }
}

fn after_bearer(text: &str) -> Option<&str> {
    let lower = text.to_ascii_lowercase();
    let mut rests =
        lower.match_indices("bearer").filter_map(|(start, word)| text.get(start + word.len()..));
    rests.find(|rest| rest.starts_with(is_blank))
}

/// The word continues on each following line that could be part of a token, and is not an option or
/// an address.
fn first_word(text: &str) -> String {
    let continues = |line: &&str| {
        let name = line.trim_start_matches('-');
        let is_option = line.starts_with('-')
            && (name.len() < 5
                || name.bytes().all(|byte| byte.is_ascii_lowercase() || byte == b'-'));
        is_token(line) && !is_option && !(line.contains('.') && line.contains('/'))
    };
    let mut lines = text.lines().map(unquote);
    let first = lines.next().unwrap_or_default();
    match first.split_once(is_blank) {
        Some((word, _)) => word.into(),
        None => [first].into_iter().chain(lines.take_while(continues)).collect(),
    }
}

/// The syntax of RFC 6750 section 2.1. It keeps a command or a form, which may hold a secret, from
/// being sent as a token.
fn is_token(text: &str) -> bool {
    !text.is_empty() && text.trim_end_matches('=').chars().all(is_token_character)
}

fn is_token_character(c: char) -> bool {
    c.is_ascii_alphanumeric() || "-._~+/".contains(c)
}

/// The claims of each JWT in any text, such as a quoted mail that has wrapped or encoded the token.
/// A JWT's first two parts are JSON objects in base64, and its signature may be missing.
pub fn claims_in(text: &str) -> Vec<Map<String, Value>> {
    let text = percent_decode_str(text)
        .decode_utf8_lossy()
        .replace(|c| is_blank(c) || matches!(c, '>' | '='), "");
    let parts: Vec<_> = text.split('.').collect();
    let pairs = parts.iter().zip(parts.iter().skip(1));
    pairs
        .filter(|(header, _)| header.contains("eyJ"))
        .filter_map(|(_, payload)| object_at(payload))
        .collect()
}

/// The JSON object that base64 text starts with. Other words may follow it.
fn object_at(text: &str) -> Option<Map<String, Value>> {
    let is_base64 = |c: &char| c.is_ascii_alphanumeric() || matches!(c, '-' | '_');
    let mut digits: String = text.chars().take_while(is_base64).chain(['A'; 3]).collect();
    digits.truncate(digits.len() / 4 * 4);
    let bytes = URL_SAFE_NO_PAD.decode(digits).ok()?;
    match Value::deserialize(&mut serde_json::Deserializer::from_str(&String::from_utf8_lossy(
        &bytes,
    ))) {
        Ok(Value::Object(object)) => Some(object),
        _ => None,
    }
}

fn unquote(text: &str) -> &str {
    text.trim_matches(|c: char| is_blank(c) || "\"'`“”‘’,;>^".contains(c))
}

/// A JWT's claims, with the signature unchecked. None for an opaque token.
pub fn claims(token: &Secret) -> Option<Map<String, Value>> {
    match token.expose().split('.').collect::<Vec<_>>().as_slice() {
        [header, payload, _signature] => object_at(header).and_then(|_| object_at(payload)),
        _ => None,
    }
}

/// The time in an `exp`, `iat` or `nbf` claim. None for any other claim.
pub fn claim_time(name: &str, value: &Value) -> Option<Timestamp> {
    if !matches!(name, "exp" | "iat" | "nbf") {
        return None;
    }
    let seconds = value.as_f64()? as Timestamp;
    (0..=LAST_TIMESTAMP).contains(&seconds).then_some(seconds)
}

/// What is known about a token. `None` means unknown, which is usual for a pasted opaque token.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct TokenFacts {
    pub client_id: Option<String>,
    /// Empty for a token that has no scope.
    pub scopes: Option<Vec<String>>,
    /// The token is a JWT without a scope claim. The server may keep the scope to itself.
    pub hides_scope: bool,
    pub expires_at: Option<Timestamp>,
    /// Turbokeys received the token from this instance, so it is complete and belongs here.
    pub issued_here: bool,
}

impl TokenFacts {
    pub fn from_claims(claims: &Map<String, Value>) -> Self {
        let first = |names: &[&str]| names.iter().find_map(|name| claims.get(*name));
        let scopes = match first(&["scope", "scp"]) {
            Some(Value::Array(scopes)) => {
                Some(scopes.iter().filter_map(Value::as_str).map(str::to_owned).collect())
            }
            Some(Value::String(scopes)) => Some(split_scopes(scopes)),
            _ => None,
        };
        Self {
            client_id: first(&["client_id", "azp", "sub"])
                .and_then(Value::as_str)
                .map(str::to_owned),
            hides_scope: scopes.is_none(),
            scopes,
            expires_at: claims.get("exp").and_then(|value| claim_time("exp", value)),
            issued_here: false,
        }
    }
}

pub fn split_scopes(scopes: &str) -> Vec<String> {
    scopes.split_whitespace().map(str::to_owned).collect()
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct IssuedToken {
    pub value: Secret,
    pub facts: TokenFacts,
}

#[cfg(test)]
mod tests {
    use proptest::prelude::*;

    use super::*;
    use crate::model::testing::{jwt, seeded};

    #[test]
    fn facts_come_from_the_claims() {
        for scope in [r#""role:A role:B""#, r#"["role:A", "role:B"]"#] {
            let claims =
                claims(&jwt(&format!(r#"{{"sub": "id", "exp": 12.5, "scope": {scope}}}"#)))
                    .unwrap();
            let scopes = Some(vec!["role:A".into(), "role:B".into()]);
            let expected = TokenFacts {
                client_id: Some("id".into()),
                scopes,
                expires_at: Some(12),
                ..TokenFacts::default()
            };
            assert_eq!(TokenFacts::from_claims(&claims), expected);
        }
        assert_eq!(
            TokenFacts::from_claims(&claims(&jwt(r#"{"exp": -1e300}"#)).unwrap()).expires_at,
            None
        );
    }

    #[test]
    fn a_token_that_is_not_a_jwt_has_no_claims() {
        for token in [Secret::new("ory_at_abc.def"), Secret::new("a.b.c"), jwt("[1]")] {
            assert_eq!(claims(&token), None);
        }
    }

    #[test]
    fn oversized_or_non_ascii_text_is_rejected() {
        assert!(parse(&"a".repeat(MAX_PASTED_BYTES)).is_ok());
        assert!(
            parse(&"a".repeat(MAX_PASTED_BYTES + 1)).unwrap_err().to_string().contains("64 KB")
        );
        assert!(parse("eyJhbGci…").is_err());
    }

    #[test]
    fn text_that_holds_no_token_is_refused() {
        for text in [
            "curl -u id:secret https://turbo/oauth2/token",
            "client_id=id&client_secret=secret",
            "Authorization: Basic aWQ6c2VjcmV0",
            "curl -H \"Authorization: Bearer $TOKEN\" https://turbo",
        ] {
            assert_eq!(parse(text), Err(TokenError::NotAToken), "{text}");
        }
        assert_eq!(parse("ab\n  cd\r\nef="), Ok(Secret::new("abcdef=")));
        assert_eq!(parse("curl -H 'Authorization: Bearer ab\ncd' host"), Ok(Secret::new("abcd")));
    }

    proptest! {
        #![proptest_config(seeded())]

        #[test]
        fn quotes_prefixes_and_json_around_a_pasted_token_are_removed(token in "[A-Za-z0-9._~+/-]{1,40}=?") {
            for wrapping in [" @\n", "\u{200b}Bearer \u{200b}@\u{feff}", "Bearer @", "\"@\",", "'bearer  @'", "Authorization: Bearer \"@\"",
                "curl -k https://turbo/api \\\n  -H \"Authorization: Bearer @\" \\\n  -d secret=x", "curl --oauth2-bearer @ host",
                "--oauth2-bearer @\n--insecure", "--oauth2-bearer @\n-k", "Bearer @\nturbo.example.com/api", "Bearer%20@", "curl ^\"https://turbo^\" ^\n  -H ^\"Authorization: Bearer @^\" ^\n  --insecure", "GET / HTTP/1.1\nAuthorization: Bearer @\nAccept: */*", r#"{"access_token": "@"}"#] {
                prop_assert_eq!(parse(&wrapping.replace('@', &token)), Ok(Secret::new(&token)));
            }
        }
    }
}
