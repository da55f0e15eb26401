//! What a client is for: the settings that its consumer needs, and those that it cannot work with.

use super::Format;
use crate::i18n::Message;
use crate::model::client::Method;
use crate::model::text::one_line;

#[derive(Debug)]
pub struct Purpose {
    /// The purpose's name in an imported file.
    pub key: &'static str,
    pub other_names: &'static [&'static str],
    pub label: Message,
    pub summary: Message,
    pub role: &'static str,
    pub methods: &'static [Method],
    pub lifetime_seconds: u64,
    pub accepts_role: fn(&str) -> bool,
    pub why_not_role: fn(&str) -> String,
    /// Set if the consumer can use only one method.
    pub why_only_this_method: Option<Message>,
    pub objection_to_lifetime: fn(u64) -> Option<Message>,
    /// The preferred format comes first.
    pub formats: &'static [&'static Format],
}

impl PartialEq for Purpose {
    fn eq(&self, other: &Self) -> bool {
        self.key == other.key
    }
}

impl Purpose {
    pub fn objection_to_role(&'static self, role: &str) -> Option<Objection> {
        if (self.accepts_role)(role) {
            return None;
        }
        Some(Objection::Role { purpose: self, role: one_line(role, 80) })
    }

    pub fn objection_to_methods(&self, allowed: &[Method]) -> Option<Message> {
        self.why_only_this_method.filter(|_| !self.methods.iter().any(|own| allowed.contains(own)))
    }
}

/// Why a client or a snippet may not work as intended.
#[derive(Clone, Debug, PartialEq, thiserror::Error)]
pub enum Objection {
    #[error("{}", (purpose.why_not_role)(role))]
    Role { purpose: &'static Purpose, role: String },
    #[error("{0}")]
    Other(Message),
}

impl From<Message> for Objection {
    fn from(message: Message) -> Self {
        Self::Other(message)
    }
}
