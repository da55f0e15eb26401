//! What each check observed. No type here can hold text from the server.

use std::fmt;

use crate::i18n::{Message, list, number};

/// How a request ended.
#[derive(Clone, Copy, Debug, PartialEq, Eq, thiserror::Error)]
pub enum Observed {
    #[error("{}", tr!("The server responded with status {status}.", status = _0))]
    Status(u16),
    #[error("{}", tr!(
        "The server responded with status {status}, but not with the expected JSON.",
        status = _0
    ))]
    Unreadable(u16),
    #[error("{}", tr!("The server responded with a redirect."))]
    Redirect,
    #[error("{}", tr!("You are not signed in."))]
    NoSession,
    #[error("{}", tr!("The response was too large for Turbokeys to read."))]
    TooLarge,
    #[error("{}", tr!("The server did not respond."))]
    Silence,
}

impl Observed {
    pub fn is_success(self) -> bool {
        matches!(self, Self::Status(200..=299))
    }

    /// Whether the failure may come from the network, a rate limiter or a gateway, and so shows
    /// nothing about Turbonomic.
    pub fn is_inconclusive(self) -> bool {
        matches!(self, Self::Silence | Self::Status(429 | 502..=504))
    }
}

#[derive(Clone, Debug, PartialEq)]
pub enum Observation {
    Response(Observed),
    Plain(Message),
    /// Only the roles that Turbokeys knows, because any other name is text from the server.
    UserRoles(Vec<&'static str>),
    Version([u32; 3]),
    OldVersion([u32; 3]),
    RoleCount(usize),
    UnreadableEntries(usize),
    Pages(usize),
    Withheld(usize),
    /// How many seconds the server's clock is ahead of this computer's.
    ClockLead(i64),
    WrongFields(Vec<&'static str>),
    RoleMayNotRead(u16),
    StillListed(Observed),
}

impl From<Observed> for Observation {
    fn from(response: Observed) -> Self {
        Self::Response(response)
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
            Self::Response(response) => response.to_string(),
            Self::Plain(message) => message.to_string(),
            Self::UserRoles(roles) => {
                tr!("Your user has these roles: {roles}.", roles = list(roles))
            }
            Self::Version(numbers) => tr!("The version is {version}.", version = dotted(*numbers)),
            Self::OldVersion(numbers) => tr!(
                "The version is {version}, which is too old for OAuth 2.0 unless this is a \
                 white-label edition.",
                version = dotted(*numbers)
            ),
            Self::RoleCount(count) => {
                tr!("The server listed {count} role." | "The server listed {count} roles." % *count)
            }
            Self::UnreadableEntries(count) => {
                tr!(
                    "Entries in the list that have no usable clientId: {number}.",
                    number = number(*count)
                )
            }
            Self::Pages(count) => {
                tr!("The list has {count} page." | "The list has {count} pages." % *count)
            }
            Self::Withheld(count) => {
                tr!(
                    "The X-Total-Record-Count header is {number} higher than the number of entries \
                     received.",
                    number = number(*count)
                )
            }
            Self::ClockLead(seconds) => {
                tr!(
                    "The server's Date header differs from this computer's clock by {seconds} s.",
                    seconds = seconds.abs()
                )
            }
            Self::WrongFields(fields) => {
                tr!(
                    "These fields are missing or have unexpected values: {fields}.",
                    fields = list(fields)
                )
            }
            Self::RoleMayNotRead(status) => {
                tr!(
                    "The server responded with status {status}, probably because the role OBSERVER \
                     is not allowed to read licences.",
                    status
                )
            }
            Self::StillListed(response) => {
                tr!("{response} The test client is still in the list.", response)
            }
        })
    }
}
