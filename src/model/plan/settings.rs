//! A client's settings in a normalised form, so that two clients can be compared.

use std::fmt;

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

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
enum ClientSetting {
    Role,
    Methods,
    Lifetime,
}

#[derive(Clone, Debug, PartialEq)]
pub struct Difference {
    setting: ClientSetting,
    old: ClientSettings,
    new: ClientSettings,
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

    pub fn differences_to(&self, new: &Self) -> Vec<Difference> {
        let differs = |setting: &ClientSetting| match setting {
            ClientSetting::Role => self.roles != new.roles,
            ClientSetting::Methods => self.methods != new.methods,
            ClientSetting::Lifetime => self.lifetime_seconds != new.lifetime_seconds,
        };
        let differing = [ClientSetting::Role, ClientSetting::Methods, ClientSetting::Lifetime]
            .into_iter()
            .filter(differs);
        let difference = |setting| Difference { setting, old: self.clone(), new: new.clone() };
        differing.map(difference).collect()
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

impl Difference {
    pub fn reversed(self) -> Self {
        Self { old: self.new, new: self.old, ..self }
    }
}

impl fmt::Display for Difference {
    fn fmt(&self, formatter: &mut fmt::Formatter) -> fmt::Result {
        let Self { setting, old, new } = self;
        formatter.write_str(&match setting {
            ClientSetting::Role => tr!("Role: {old} → {new}", old = old.roles(), new = new.roles()),
            ClientSetting::Methods => {
                tr!("Methods: {old} → {new}", old = old.methods(), new = new.methods())
            }
            ClientSetting::Lifetime => {
                tr!("Token lifetime: {old} → {new}", old = old.lifetime(), new = new.lifetime())
            }
        })
    }
}
