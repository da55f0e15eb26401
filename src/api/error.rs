//! `ApiError` is whatever goes wrong between the browser and the server. What is wrong with typed
//! input is `model`'s to say, and so is the explanation of a refused token (`model::token`).

use super::fields::{Fields, text};
use crate::model::check::Answer;
use crate::model::client::response::Response;
use crate::model::client::secret::Secret;
use crate::model::text::one_line;

pub const TIMEOUT_SECONDS: u32 = 30;
pub const MAX_REPLY_BYTES: usize = 64 * 1024 * 1024;
pub const MAX_CLIENTS: usize = 100_000;
const MAX_QUOTED_CHARACTERS: usize = 300;

#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
pub enum ApiError {
    #[error("{}", tr!("Your session had ended. Once you are signed in, try again."))]
    SessionEnded,
    #[error("{}", .0.message())]
    Refused(Refusal),
    #[error("{}", unreadable_message(*.status, .words))]
    Unreadable { status: u16, words: String },
    #[error("{}", tr!("The server answered with a redirect, as a gateway's sign-in page would."))]
    Redirected,
    #[error("{}", tr!(
        "The server could not be reached, or the connection dropped. Check your network."
    ))]
    Network,
    #[error("{}", tr!("The server gave no answer in 30 seconds."))]
    Timeout,
    #[error("{}", tr!("The reply is over 64 MB, the most that the panel reads."))]
    TooLarge,
    #[error("{}", tr!("The list has over 100,000 clients, the most that the panel reads."))]
    TooManyClients,
}

/// For the requests where it matters whether they left the browser: writes, and the jobs of a run.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
pub(crate) enum SendError {
    #[error("{}", tr!("The request was not sent."))]
    NotSent,
    /// No reply came, and the instance has not answered since.
    #[error("{}", tr!("The network went while the request was under way."))]
    Interrupted,
    #[error("{}", tr!("The extension's permission for this host was withdrawn before the server responded."))]
    PermissionWithdrawn,
    #[error("{}", tr!("You stopped waiting for the reply."))]
    Abandoned,
    #[error(transparent)]
    Failed(#[from] ApiError),
}

impl SendError {
    pub fn response(&self) -> Response {
        match self {
            Self::NotSent => Response::NotSent,
            Self::Interrupted | Self::PermissionWithdrawn => Response::Interrupted,
            Self::Abandoned => Response::Unclear,
            Self::Failed(error) => error.response(),
        }
    }

    pub fn answer(&self) -> Answer {
        self.clone().into_api_error().answer()
    }

    pub fn into_api_error(self) -> ApiError {
        match self {
            Self::Failed(error) => error,
            _ => ApiError::Network,
        }
    }
}

pub(crate) fn response_of<T>(result: &Result<T, SendError>) -> Response {
    result.as_ref().err().map_or(Response::Accepted, SendError::response)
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
        let oauth_error = Fields::parse(body).and_then(|mut fields| fields.take("error", text));
        let oauth_error = oauth_error.unwrap_or_default();
        Self { status, words: server_words(body), oauth_error, retry_after_seconds }
    }

    fn message(&self) -> String {
        let Self { status, words, .. } = self;
        match (status, words.as_str()) {
            (429, "") => {
                tr!("The server answered {status} (too many requests; wait a moment).", status)
            }
            (429, _) => tr!(
                "The server answered {status} (too many requests; wait a moment): “{words}”",
                status,
                words
            ),
            (502..=504, "") => {
                tr!("The server answered {status} (the service is down or overloaded).", status)
            }
            (502..=504, _) => tr!(
                "The server answered {status} (the service is down or overloaded): “{words}”",
                status,
                words
            ),
            (_, "") => tr!("The server answered {status}.", status),
            (_, _) => tr!("The server answered {status}: “{words}”", status, words),
        }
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
        self.response().is_outcome_unknown()
    }

    pub(crate) fn response(&self) -> Response {
        match self {
            Self::SessionEnded => Response::SessionEnded,
            Self::Refused(refusal) => {
                Response::of_status(refusal.status, refusal.retry_after_seconds)
            }
            _ => Response::Unclear,
        }
    }

    /// Without any of the server's words.
    pub(crate) fn answer(&self) -> Answer {
        match self {
            Self::Refused(refusal) => Answer::Status(refusal.status),
            Self::Unreadable { status, .. } => Answer::Unreadable(*status),
            Self::SessionEnded => Answer::NoSession,
            Self::Redirected => Answer::Redirect,
            Self::Network | Self::Timeout => Answer::Silence,
            Self::TooLarge | Self::TooManyClients => Answer::TooLarge,
        }
    }

    /// Without `credential`, which a server may quote when it refuses it.
    pub(crate) fn hiding(mut self, credential: &Secret) -> Self {
        if let Self::Refused(Refusal { words, .. }) | Self::Unreadable { words, .. } = &mut self {
            *words = credential.hide_in(words);
        }
        self
    }
}

fn unreadable_message(status: u16, words: &str) -> String {
    if words.is_empty() {
        tr!("The server answered {status}, but not with the JSON that was expected.", status)
    } else {
        tr!(
            "The server answered {status}, but not with the JSON that was expected: “{words}”",
            status,
            words
        )
    }
}

/// The message of a JSON error, the title of an HTML page, or the start of plain text. Other
/// JSON is never quoted, since a create's reply that we failed to read may hold a secret.
fn server_words(body: &str) -> String {
    let words = match body.trim_start().chars().next() {
        Some('{' | '[') => json_message(body).unwrap_or_default(),
        Some('<') => page_text(body),
        _ => return one_line(body, MAX_QUOTED_CHARACTERS),
    };
    one_line(&words, MAX_QUOTED_CHARACTERS)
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
