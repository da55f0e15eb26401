//! `ApiError` covers failures between the browser and the server. Errors in typed input belong to
//! `model`, and `model::token` explains why a token was refused.

use super::fields::{Fields, text};
use crate::model::check::Observed;
use crate::model::client::response::Response;
use crate::model::client::secret::hide;
use crate::model::text::one_line;
use crate::model::token::refusal::Refusal;

pub const TIMEOUT_SECONDS: u32 = 30;
pub const MAX_REPLY_BYTES: usize = 64 * 1024 * 1024;
pub const MAX_CLIENTS: usize = 100_000;
const MAX_QUOTED_CHARACTERS: usize = 300;

#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
pub enum ApiError {
    #[error("{}", tr!(
        "The request failed because your session had ended. Try again after you sign in."
    ))]
    SessionEnded,
    #[error("{}", .0.message())]
    Refused(Refusal),
    #[error("{}", unreadable_message(*.status, .words))]
    Unreadable { status: u16, words: String },
    #[error("{}", tr!(
        "The server responded with a redirect, possibly to a gateway's sign-in page."
    ))]
    Redirected,
    #[error("{}", tr!(
        "The server could not be reached, or the connection was lost. Check your network."
    ))]
    Network,
    #[error("{}", tr!("The server did not respond within 30 seconds."))]
    Timeout,
    #[error("{}", tr!(
        "The response is larger than 64 MB, which is the most that Turbokeys can read."
    ))]
    TooLarge,
    #[error("{}", tr!(
        "The list has more than 100,000 clients, which is the most that Turbokeys can read."
    ))]
    TooManyClients,
    #[error("{}", tr!("The request was not sent."))]
    NotSent,
    /// No response arrived, and the instance has not responded to any request since.
    #[error("{}", tr!("The connection was lost before the server responded."))]
    Interrupted,
    #[error("{}", tr!("The extension's permission for this host was withdrawn before the server responded."))]
    PermissionWithdrawn,
    #[error("{}", tr!("You stopped waiting for the response."))]
    Abandoned,
}

pub fn response_of<T>(result: &Result<T, ApiError>) -> Response {
    match result {
        Ok(_) => Response::Accepted,
        Err(ApiError::SessionEnded) => Response::SessionEnded,
        Err(ApiError::Refused(refusal)) => {
            Response::of_status(refusal.status, refusal.retry_after_seconds)
        }
        Err(ApiError::NotSent) => Response::NotSent,
        Err(ApiError::Interrupted | ApiError::PermissionWithdrawn) => Response::Interrupted,
        Err(_) => Response::Unclear,
    }
}

impl Refusal {
    pub fn new(status: u16, body: &str) -> Self {
        let oauth_error = Fields::parse(body).and_then(|mut fields| fields.take("error", text));
        Self {
            status,
            words: server_words(body, &[]),
            oauth_error: oauth_error.unwrap_or_default(),
            is_web_page: is_web_page(body),
            ..Self::default()
        }
    }

    fn message(&self) -> String {
        let Self { status, words, .. } = self;
        match (status, words.as_str()) {
            (429, "") => {
                tr!(
                    "The server responded with status {status} (too many requests). Wait a moment, \
                     then try again.",
                    status
                )
            }
            (429, _) => tr!(
                "The server responded with status {status} (too many requests): “{words}”. Wait a \
                 moment, then try again.",
                status,
                words
            ),
            (502..=504, "") => {
                tr!(
                    "The server responded with status {status} (the service is down or \
                     overloaded).",
                    status
                )
            }
            (502..=504, _) => tr!(
                "The server responded with status {status} (the service is down or overloaded): \
                 “{words}”",
                status,
                words
            ),
            (_, "") => tr!("The server responded with status {status}.", status),
            (_, _) => tr!("The server responded with status {status}: “{words}”", status, words),
        }
    }
}

impl ApiError {
    pub fn unreadable(status: u16, body: &str) -> Self {
        Self::Unreadable { status, words: server_words(body, &[]) }
    }

    pub fn status(&self) -> Option<u16> {
        if let Self::Refused(refusal) = self { Some(refusal.status) } else { None }
    }

    /// The error as the instance check reports it, without any text from the server.
    pub fn observed(&self) -> Observed {
        match self {
            Self::Refused(refusal) => Observed::Status(refusal.status),
            Self::Unreadable { status, .. } => Observed::Unreadable(*status),
            Self::SessionEnded => Observed::NoSession,
            Self::Redirected => Observed::Redirect,
            Self::TooLarge | Self::TooManyClients => Observed::TooLarge,
            _ => Observed::Silence,
        }
    }

    /// Quotes the response's `body` again with `credentials` masked, because a server may quote a
    /// credential that it refuses.
    pub fn hiding(mut self, credentials: &[String], body: &str) -> Self {
        if let Self::Refused(Refusal { words, .. }) | Self::Unreadable { words, .. } = &mut self {
            *words = server_words(body, credentials);
        }
        self
    }
}

/// Such as a gateway's sign-in form.
pub fn is_web_page(body: &str) -> bool {
    body.trim_start().starts_with('<')
}

fn unreadable_message(status: u16, words: &str) -> String {
    if words.is_empty() {
        tr!("The server responded with status {status}, but not with the expected JSON.", status)
    } else {
        tr!(
            "The server responded with status {status}, but not with the expected JSON: “{words}”",
            status,
            words
        )
    }
}

/// The message of a JSON error, the title of an HTML page, or the start of plain text. Other JSON
/// is never quoted, because an unreadable response to creating a client may contain the secret.
fn server_words(body: &str, credentials: &[String]) -> String {
    // Mask before the final cut, which could leave a part of a credential that is too short to find.
    const SEARCHED_CHARACTERS: usize = 100_000;
    let words = match body.trim_start().chars().next() {
        Some('{' | '[') => one_line(&json_message(body).unwrap_or_default(), SEARCHED_CHARACTERS),
        Some('<') => one_line(&page_text(body), SEARCHED_CHARACTERS),
        _ => one_line(body, SEARCHED_CHARACTERS),
    };
    one_line(&hide(credentials, &words), MAX_QUOTED_CHARACTERS)
}

fn json_message(json: &str) -> Option<String> {
    let mut fields = Fields::parse(json)?;
    let keys = ["message", "error_description", "error", "exception"];
    keys.iter().filter_map(|key| fields.take(key, text)).find(|message| !message.is_empty())
}

fn page_text(html: &str) -> String {
    if let Some((_, rest)) = html.split_once("<title>")
        && let Some((title, _)) = rest.split_once("</title>")
    {
        return title.to_owned();
    }
    let outside_tags = html.split('<').filter_map(|part| Some(part.split_once('>')?.1));
    outside_tags.take(200).collect::<Vec<_>>().join(" ")
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn an_error_quotes_the_servers_message_but_no_other_json() {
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
                ApiError::Refused(Refusal::new(500, body)).to_string(),
                format!("The server responded with status 500{ending}")
            );
        }
    }
}
