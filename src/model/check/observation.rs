//! What each check observed. No type here can hold text from the server.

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

#[derive(Clone, Debug, PartialEq, thiserror::Error)]
pub enum Observation {
    #[error(transparent)]
    Response(#[from] Observed),
    #[error("{0}")]
    Plain(Message),
    /// Only the roles that Turbokeys knows, because any other name is text from the server.
    #[error("{}", tr!("Your user has these roles: {roles}.", roles = list(_0)))]
    UserRoles(Vec<&'static str>),
    #[error("{}", tr!("The version is {version}.", version = dotted(*_0)))]
    Version([u32; 3]),
    #[error("{}", tr!(
        "The version is {version}, which is too old for OAuth 2.0 unless this is a white-label edition.",
        version = dotted(*_0)
    ))]
    OldVersion([u32; 3]),
    #[error("{}", tr!("The server listed {count} role." | "The server listed {count} roles." % *_0))]
    RoleCount(usize),
    #[error("{}", tr!("Entries in the list that have no usable clientId: {number}.", number = number(*_0)))]
    UnreadableEntries(usize),
    #[error("{}", tr!("The list has {count} page." | "The list has {count} pages." % *_0))]
    Pages(usize),
    #[error("{}", tr!(
        "The X-Total-Record-Count header is {number} higher than the number of entries received.",
        number = number(*_0)
    ))]
    Withheld(usize),
    /// How many seconds the server's clock is ahead of this computer's.
    #[error("{}", tr!(
        "The server's Date header differs from this computer's clock by {seconds} s.",
        seconds = _0.abs()
    ))]
    ClockLead(i64),
    #[error("{}", tr!("These fields are missing or have unexpected values: {fields}.", fields = list(_0)))]
    WrongFields(Vec<&'static str>),
    #[error("{}", tr!(
        "The server responded with status {status}, probably because the role OBSERVER is not \
         allowed to read licences.",
        status = _0
    ))]
    RoleMayNotRead(u16),
    #[error("{}", tr!("{response} The test client is still in the list.", response = _0))]
    StillListed(Observed),
}

impl From<Message> for Observation {
    fn from(message: Message) -> Self {
        Self::Plain(message)
    }
}

pub(super) fn dotted([major, minor, patch]: [u32; 3]) -> String {
    format!("{major}.{minor}.{patch}")
}
