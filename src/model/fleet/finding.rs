//! Reasons to take a second look at a client, each with its explanation.

use super::basic_finding::BasicFinding;
use crate::i18n::Message;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Finding {
    Basic(BasicFinding),
    HasReplacement,
}

pub struct Description {
    /// Used in URLs and exports, so it never changes.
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
        "With the ADMINISTRATOR or SITE_ADMIN role, anyone who has the secret can change \
         Turbonomic's settings and users."
    ),
    remedy: message!("Replace the client, and choose the least privileged role that it needs."),
};

const OLD: Description = Description {
    key: "older-than-a-year",
    label: message!("Older than a year"),
    why: message!(
        "The longer a secret is in use, the more likely it is to have been copied or shared."
    ),
    remedy: message!("Replace the client, or delete it if nothing uses it."),
};

const LONG_LIFETIME: Description = Description {
    key: "long-lifetime",
    label: message!("Lifetime over an hour"),
    why: message!("A leaked token works until it expires or its client is deleted."),
    remedy: message!(
        "Replace the client and choose a shorter token lifetime, unless its consumer cannot renew \
         tokens."
    ),
};

const DUPLICATE_NAME: Description = Description {
    key: "duplicate-name",
    label: message!("Name used twice"),
    why: message!("These clients have the same name, so it is easy to delete the wrong one."),
    remedy: message!(
        "Find out which client ID the consumer uses. Then delete the other client, or replace it \
         under a new name."
    ),
};

const PROBE_METHOD: Description = Description {
    key: "probe-without-request-body",
    label: message!("Probe cannot connect"),
    why: message!(
        "Kubeturbo and Prometurbo send the secret in the request body, which this PROBE_ADMIN \
         client does not allow."
    ),
    remedy: message!("Replace the client, and select “Request body”."),
};

const HAS_REPLACEMENT: Description = Description {
    key: "has-successor",
    label: message!("Has a replacement"),
    why: message!(
        "Another client appears to replace this one, as “probe-v2” replaces “probe”. Unless the \
         replacement was created in this tab, this is based only on the names and the creation times. \
         Turbonomic does not show which client a consumer uses."
    ),
    remedy: message!("Delete this client only after its consumer has switched to the replacement."),
};
