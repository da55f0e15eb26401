//! The released routes, which wrap `navigation`. Routes that were added later parse as `NotFound`.

use super::query::Query;
use crate::model::navigation::Route as Current;
pub use crate::model::text::url::escape;

#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Route {
    Clients(Query),
    Client { id: String },
    New { duplicate_of: Option<String> },
    Replace { id: String, twin: Option<String> },
    Token { client: Option<String> },
    NotFound,
}

impl Route {
    pub fn home() -> Self {
        Self::Clients(Query::default())
    }

    pub fn parse(hash: &str) -> Self {
        match Current::parse(hash) {
            Current::Clients(query) => Self::Clients(Query::from_current(query)),
            Current::Client { id } => Self::Client { id },
            Current::New { duplicate_of } => Self::New { duplicate_of },
            Current::Replace { id, replacement: twin } => Self::Replace { id, twin },
            Current::Token { client } => Self::Token { client },
            _ => Self::NotFound,
        }
    }

    pub fn href(&self) -> String {
        let current = match self.clone() {
            Self::Clients(query) => Current::Clients(query.current()),
            Self::Client { id } => Current::Client { id },
            Self::New { duplicate_of } => Current::New { duplicate_of },
            Self::Replace { id, twin } => Current::Replace { id, replacement: twin },
            Self::Token { client } => Current::Token { client },
            Self::NotFound => Current::NotFound,
        };
        current.href()
    }

    pub fn screen(&self) -> Self {
        if matches!(self, Self::Clients(_)) { Self::home() } else { self.clone() }
    }
}
