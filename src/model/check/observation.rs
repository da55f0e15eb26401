//! What came. Nothing here can hold a server's text.

use std::fmt;

use crate::i18n::{Message, list, number};

/// How a request ended.
#[derive(Clone, Copy, Debug, PartialEq, Eq, thiserror::Error)]
pub enum Answer {
    #[error("{}", tr!("The status was {status}.", status = _0))]
    Status(u16),
    #[error("{}", tr!("The status was {status}, but not with the JSON that was expected.", status = _0))]
    Unreadable(u16),
    #[error("{}", tr!("The answer was a redirect."))]
    Redirect,
    #[error("{}", tr!("There is no session."))]
    NoSession,
    #[error("{}", tr!("The answer was over the panel's limit."))]
    TooLarge,
    #[error("{}", tr!("No answer came."))]
    Silence,
}

impl Answer {
    pub fn is_success(self) -> bool {
        matches!(self, Self::Status(200..=299))
    }

    /// The network, a rate limiter or a gateway answered, so this shows nothing about Turbonomic.
    pub fn is_inconclusive(self) -> bool {
        matches!(self, Self::Silence | Self::Status(429 | 502..=504))
    }
}

#[derive(Clone, Debug, PartialEq)]
pub enum Observation {
    Answer(Answer),
    Plain(Message),
    /// Only those that the panel knows.
    UserRoles(Vec<&'static str>),
    Version([u32; 3]),
    OldVersion([u32; 3]),
    RoleCount(usize),
    UnreadableEntries(usize),
    Pages(usize),
    Withheld(usize),
    /// How far the server is ahead of this computer.
    ClockLead(i64),
    WrongFields(Vec<&'static str>),
    RoleMayNotRead(u16),
    StillListed(Answer),
}

impl From<Answer> for Observation {
    fn from(answer: Answer) -> Self {
        Self::Answer(answer)
    }
}

impl From<Message> for Observation {
    fn from(message: Message) -> Self {
        Self::Plain(message)
    }
}

pub(super) fn dotted([major, minor, patch]: [u32; 3]) -> String {
    format!("{major}.{minor}.{patch}")
}

impl fmt::Display for Observation {
    fn fmt(&self, formatter: &mut fmt::Formatter) -> fmt::Result {
        formatter.write_str(&match self {
            Self::Answer(answer) => answer.to_string(),
            Self::Plain(message) => message.to_string(),
            Self::UserRoles(roles) => tr!("You have {roles}.", roles = list(roles)),
            Self::Version(numbers) => tr!("The version is {version}.", version = dotted(*numbers)),
            Self::OldVersion(numbers) => tr!(
                "The version is {version}, which is too old unless this is a white-label edition.",
                version = dotted(*numbers)
            ),
            Self::RoleCount(count) => {
                tr!("It has {count} role." | "It has {count} roles." % *count)
            }
            Self::UnreadableEntries(count) => {
                tr!("Entries without a usable clientId: {number}.", number = number(*count))
            }
            Self::Pages(count) => {
                tr!("It came in {count} page." | "It came in {count} pages." % *count)
            }
            Self::Withheld(count) => {
                tr!(
                    "X-Total-Record-Count is {number} more than what came.",
                    number = number(*count)
                )
            }
            Self::ClockLead(seconds) => {
                tr!(
                    "The Date header differs from this computer's clock by {seconds} s.",
                    seconds = seconds.abs()
                )
            }
            Self::WrongFields(fields) => {
                tr!("Missing or different: {fields}.", fields = list(fields))
            }
            Self::RoleMayNotRead(status) => {
                tr!(
                    "The status was {status}, so the role OBSERVER probably may not read licences.",
                    status
                )
            }
            Self::StillListed(answer) => tr!("{answer} The client is still listed.", answer),
        })
    }
}
