//! `ApiError` is whatever goes wrong between the browser and the server. What is wrong with typed
//! input is `model`'s to say, and so is the explanation of a refused token (`model::token`).

use serde_json::Value;

use crate::model::client::outcome::{Answer, Reply};
use crate::model::text::one_line;

pub const TIMEOUT_SECONDS: u32 = 30;
pub const MAX_REPLY_BYTES: usize = 64 * 1024 * 1024;
pub const MAX_CLIENTS: usize = 100_000;

#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
pub enum ApiError {
    #[error("Your session had ended. Once you are signed in, try again.")]
    SessionEnded,
    #[error("The server answered {}{}{}", .0.status, meaning(.0.status), quoted(&.0.words))]
    Refused(Refusal),
    #[error("The server answered {status}, but not with the JSON that was expected{}", quoted(.words))]
    Unreadable { status: u16, words: String },
    #[error("The server answered with a redirect, as a gateway's sign-in page would.")]
    Redirected,
    #[error("The server could not be reached, or the connection dropped. Check your network.")]
    Network,
    #[error("The server gave no answer in {TIMEOUT_SECONDS} seconds.")]
    Timeout,
    #[error("The reply is over 64 MB, the most that the panel reads.")]
    TooLarge,
    #[error("The list has over 100,000 clients, the most that the panel reads.")]
    TooManyClients,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Refusal {
    pub status: u16,
    /// The server's own words.
    pub words: String,
    /// The `error` code of RFC 6749 section 5.2, or empty.
    pub oauth_error: String,
    pub retry_after_seconds: Option<u32>,
}

impl Refusal {
    pub fn new(status: u16, body: &str, retry_after_seconds: Option<u32>) -> Self {
        let json: Value = serde_json::from_str(body).unwrap_or_default();
        let oauth_error = json.get("error").and_then(Value::as_str).unwrap_or_default().to_owned();
        Self { status, words: server_words(body), oauth_error, retry_after_seconds }
    }
}

impl ApiError {
    pub fn unreadable(status: u16, body: &str) -> Self {
        Self::Unreadable { status, words: server_words(body) }
    }

    pub fn status(&self) -> Option<u16> {
        if let Self::Refused(refusal) = self { Some(refusal.status) } else { None }
    }

    /// Whether the server may have done what was asked, although we saw no success.
    pub fn leaves_outcome_unknown(&self) -> bool {
        matches!(self.answer().reply, Reply::Unclear | Reply::Overloaded)
    }

    /// What this failure says of a write.
    pub(crate) fn answer(&self) -> Answer {
        let (reply, retry_after_seconds) = match self {
            Self::SessionEnded => (Reply::SessionEnded, None),
            Self::Refused(refusal) => {
                (Reply::of_status(refusal.status), refusal.retry_after_seconds)
            }
            _ => (Reply::Unclear, None),
        };
        Answer { reply, words: self.to_string(), retry_after_seconds }
    }
}

fn meaning(status: u16) -> &'static str {
    match status {
        429 => " (too many requests; wait a moment)",
        502..=504 => " (the service is down or overloaded)",
        _ => "",
    }
}

fn quoted(words: &str) -> String {
    if words.is_empty() { ".".into() } else { format!(": “{words}”") }
}

/// The message of a JSON error, the title of an HTML page, or the start of plain text. Other
/// JSON is never quoted, since a create's reply that we failed to read may hold a secret.
fn server_words(body: &str) -> String {
    let words = match body.trim_start().chars().next() {
        Some('{' | '[') => {
            let json: Value = serde_json::from_str(body).unwrap_or_default();
            let keys = ["message", "error_description", "error", "exception"];
            let texts = keys.iter().filter_map(|key| json.get(key)?.as_str());
            texts.into_iter().find(|text| !text.is_empty()).unwrap_or_default().to_owned()
        }
        Some('<') => {
            let title =
                body.split_once("<title>").and_then(|(_, rest)| rest.split_once("</title>"));
            let outside_tags = || {
                body.split('<')
                    .filter_map(|part| Some(part.split_once('>')?.1))
                    .take(200)
                    .collect::<Vec<_>>()
                    .join(" ")
            };
            title.map_or_else(outside_tags, |(title, _)| title.to_owned())
        }
        _ => body.to_owned(),
    };
    one_line(&words.chars().take(2000).collect::<String>(), 300)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_servers_own_words_are_quoted() {
        for (body, ending) in [
            (r#"{"type": 500, "exception": "E", "message": "No room"}"#, ": “No room”"),
            (r#"{"message": "", "error": "invalid_scope"}"#, ": “invalid_scope”"),
            ("<html><title>Bad day</title><p>More</p>", ": “Bad day”"),
            ("<h1>No</h1>\n<p>title</p>", ": “No title”"),
            ("plain\nwords", ": “plain words”"),
            (r#"{"clientSecret": "cut off"#, "."),
            ("", "."),
        ] {
            assert_eq!(
                ApiError::Refused(Refusal::new(500, body, None)).to_string(),
                format!("The server answered 500{ending}")
            );
        }
    }
}
