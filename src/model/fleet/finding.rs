//! Reasons to take a second look at a client.

use crate::model::Timestamp;
use crate::model::client::lifetime::{DAY, HOUR};
use crate::model::client::role::{self, PROBE_ADMIN, Reach};
use crate::model::client::{Client, Method};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Finding {
    HighPrivilege,
    Old,
    LongLifetime,
    DuplicateName,
    ProbeMethod,
}

pub struct Wording {
    /// In URLs and exports, so it never changes.
    pub key: &'static str,
    pub label: &'static str,
    pub why: &'static str,
    pub remedy: &'static str,
}

impl Finding {
    pub const ALL: [Self; 5] = [
        Self::HighPrivilege,
        Self::Old,
        Self::LongLifetime,
        Self::DuplicateName,
        Self::ProbeMethod,
    ];

    pub fn of(client: &Client, roles: &[String], shares_name: bool, now: Timestamp) -> Vec<Self> {
        let applies = |finding: &Self| match finding {
            Self::HighPrivilege => {
                roles.iter().any(|name| role::reach(name) == Some(Reach::Administers))
            }
            Self::Old => client.created_at.is_some_and(|created| now - created > 365 * DAY as i64),
            Self::LongLifetime => client.ttl_seconds.is_some_and(|seconds| seconds > HOUR),
            Self::DuplicateName => shares_name,
            Self::ProbeMethod => {
                // A list that names no methods does not say that this one is missing.
                let lacks_post = !client.methods.is_empty() && !client.allows(Method::Post);
                lacks_post && roles.iter().any(|name| name == PROBE_ADMIN)
            }
        };
        Self::ALL.into_iter().filter(applies).collect()
    }

    pub fn from_key(key: &str) -> Option<Self> {
        Self::ALL.into_iter().find(|finding| finding.wording().key.eq_ignore_ascii_case(key))
    }

    pub fn wording(self) -> &'static Wording {
        match self {
            Self::HighPrivilege => &Wording {
                key: "high-privilege",
                label: "High privilege",
                why: "With ADMINISTRATOR or SITE_ADMIN, whoever has the secret can change \
                    Turbonomic's settings and users.",
                remedy: "Replace the client with one in the narrowest role that does its job.",
            },
            Self::Old => &Wording {
                key: "older-than-a-year",
                label: "Older than a year",
                why: "The longer a secret is in use, the more places and people it may have passed through.",
                remedy: "Replace the client, or delete it if nothing uses it.",
            },
            Self::LongLifetime => &Wording {
                key: "long-lifetime",
                label: "Lifetime over an hour",
                why: "A leaked token works until it expires or its client is deleted.",
                remedy: "Replace the client with a shorter lifetime, unless its consumer cannot renew tokens.",
            },
            Self::DuplicateName => &Wording {
                key: "duplicate-name",
                label: "Name used twice",
                why: "Only the IDs tell these clients apart, so the wrong one is easily deleted.",
                remedy: "Find which ID the consumer uses, then delete the other or replace it under a new name.",
            },
            Self::ProbeMethod => &Wording {
                key: "probe-without-request-body",
                label: "Probe cannot connect",
                why: "Kubeturbo and Prometurbo send the secret in the request body, which this \
                    PROBE_ADMIN client does not allow.",
                remedy: "Replace the client, and tick “Request body”.",
            },
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::model::testing::{NOW, client};

    fn findings(client: &Client, now: Timestamp) -> Vec<Finding> {
        Finding::of(client, &client.roles(), false, now)
    }

    #[test]
    fn limits_are_exclusive() {
        let mut client = client("1", "a", "OBSERVER");
        (client.ttl_seconds, client.created_at) = (Some(3600), Some(NOW - 365 * 86_400));
        assert_eq!(findings(&client, NOW), []);
        client.ttl_seconds = Some(3601);
        assert_eq!(findings(&client, NOW + 1), [Finding::Old, Finding::LongLifetime]);
    }

    #[test]
    fn roles_are_read_in_any_case() {
        assert_eq!(findings(&client("1", "a", "site_admin"), NOW), [Finding::HighPrivilege]);
        assert_eq!(findings(&client("1", "a", "Probe_Admin"), NOW), [Finding::ProbeMethod]);
    }
}
