//! Reasons to take a second look at a client, each with its explanation.

use super::basic_finding::BasicFinding;
use crate::i18n::Message;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Finding {
    Basic(BasicFinding),
    HasReplacement,
}

pub struct Description {
    /// In URLs and exports, so it never changes.
    pub key: &'static str,
    pub label: Message,
    pub why: Message,
    pub remedy: Message,
}

impl Finding {
    pub fn all() -> impl Iterator<Item = Self> {
        BasicFinding::ALL.into_iter().map(Self::Basic).chain([Self::HasReplacement])
    }

    pub fn key(self) -> &'static str {
        self.description().key
    }

    pub fn from_key(key: &str) -> Option<Self> {
        Self::all().find(|finding| finding.key().eq_ignore_ascii_case(key))
    }

    pub const fn description(self) -> Description {
        match self {
            Self::Basic(BasicFinding::HighPrivilege) => HIGH_PRIVILEGE,
            Self::Basic(BasicFinding::Old) => OLD,
            Self::Basic(BasicFinding::LongLifetime) => LONG_LIFETIME,
            Self::Basic(BasicFinding::DuplicateName) => DUPLICATE_NAME,
            Self::Basic(BasicFinding::ProbeMethod) => PROBE_METHOD,
            Self::HasReplacement => HAS_REPLACEMENT,
        }
    }
}

const HIGH_PRIVILEGE: Description = Description {
    key: "high-privilege",
    label: message!("High privilege"),
    why: message!(
        "With ADMINISTRATOR or SITE_ADMIN, whoever has the secret can change Turbonomic's \
         settings and users."
    ),
    remedy: message!("Replace the client with one in the narrowest role that does its job."),
};

const OLD: Description = Description {
    key: "older-than-a-year",
    label: message!("Older than a year"),
    why: message!(
        "The longer a secret is in use, the more places and people it may have passed through."
    ),
    remedy: message!("Replace the client, or delete it if nothing uses it."),
};

const LONG_LIFETIME: Description = Description {
    key: "long-lifetime",
    label: message!("Lifetime over an hour"),
    why: message!("A leaked token works until it expires or its client is deleted."),
    remedy: message!(
        "Replace the client with a shorter lifetime, unless its consumer cannot renew tokens."
    ),
};

const DUPLICATE_NAME: Description = Description {
    key: "duplicate-name",
    label: message!("Name used twice"),
    why: message!("Only the IDs tell these clients apart, so the wrong one is easily deleted."),
    remedy: message!(
        "Find which ID the consumer uses, then delete the other or replace it under a new name."
    ),
};

const PROBE_METHOD: Description = Description {
    key: "probe-without-request-body",
    label: message!("Probe cannot connect"),
    why: message!(
        "Kubeturbo and Prometurbo send the secret in the request body, which this PROBE_ADMIN \
         client does not allow."
    ),
    remedy: message!("Replace the client, and tick “Request body”."),
};

const HAS_REPLACEMENT: Description = Description {
    key: "has-successor",
    label: message!("Has a successor"),
    why: message!(
        "It has a twin, as probe has in probe-v2. Unless this tab made the twin, this goes by the \
         name alone. The panel cannot see which one a consumer uses."
    ),
    remedy: message!("Delete it once its consumer has switched."),
};
