//! A client's settings in a normalised form, so that two clients can be compared.

use crate::i18n;
use crate::model::client::lifetime::{self, DEFAULT_SECONDS};
use crate::model::client::{Client, Method, method_label};
use crate::model::text::one_line;

const MAX_SHOWN_CHARACTERS: usize = 200;

/// Missing values are filled in with the server's defaults.
#[derive(Clone, Debug, PartialEq)]
pub struct ClientSettings {
    roles: Vec<String>,
    /// Wire names, the known ones first.
    methods: Vec<String>,
    lifetime_seconds: u64,
}

/// Each variant has the old settings and the new ones.
#[derive(Clone, Debug, PartialEq, thiserror::Error)]
pub enum Difference {
    #[error("{}", tr!("Role: {old} → {new}", old = _0.roles(), new = _1.roles()))]
    Role(ClientSettings, ClientSettings),
    #[error("{}", tr!("Methods: {old} → {new}", old = _0.methods(), new = _1.methods()))]
    Methods(ClientSettings, ClientSettings),
    #[error("{}", tr!("Token lifetime: {old} → {new}", old = _0.lifetime(), new = _1.lifetime()))]
    Lifetime(ClientSettings, ClientSettings),
}

impl ClientSettings {
    pub fn of(client: &Client) -> Self {
        let mut known: Vec<_> = Method::ALL.into_iter().filter(|own| client.allows(*own)).collect();
        if client.methods.is_empty() {
            known.push(Method::Basic);
        }
        let unknown = client.methods.iter().filter(|name| Method::from_wire(name).is_none());
        let known = known.into_iter().map(|method| method.wire_name().to_owned());
        Self {
            roles: client.roles(),
            methods: known.chain(unknown.cloned()).collect(),
            lifetime_seconds: client.ttl_seconds.unwrap_or(DEFAULT_SECONDS),
        }
    }

    pub fn differences_to(&self, new: &Self) -> impl Iterator<Item = Difference> {
        let all: [(_, fn(_, _) -> _); 3] = [
            (self.roles != new.roles, Difference::Role),
            (self.methods != new.methods, Difference::Methods),
            (self.lifetime_seconds != new.lifetime_seconds, Difference::Lifetime),
        ];
        let differing = all.into_iter().filter(|(differs, _)| *differs);
        differing.map(|(_, difference)| difference(self.clone(), new.clone()))
    }

    pub fn roles(&self) -> String {
        if self.roles.is_empty() {
            return tr!("none").into();
        }
        one_line(&i18n::list(&self.roles), MAX_SHOWN_CHARACTERS)
    }

    pub fn methods(&self) -> String {
        let labels = self.methods.iter().map(|name| method_label(name));
        one_line(&i18n::list(labels), MAX_SHOWN_CHARACTERS)
    }

    pub fn lifetime(&self) -> String {
        lifetime::in_words(self.lifetime_seconds)
    }
}
