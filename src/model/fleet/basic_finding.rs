//! The five findings of the released API. A released enum cannot gain a variant, so `Finding` wraps it.

use crate::model::Timestamp;
use crate::model::client::lifetime::{DAY, HOUR};
use crate::model::client::role::{self, PROBE_ADMIN, Reach};
use crate::model::client::{Client, Method};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum BasicFinding {
    HighPrivilege,
    Old,
    LongLifetime,
    DuplicateName,
    ProbeMethod,
}

impl BasicFinding {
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
                // An empty list means that the methods are unknown, not that this one is missing.
                let lacks_post = !client.methods.is_empty() && !client.allows(Method::Post);
                lacks_post && roles.iter().any(|name| name == PROBE_ADMIN)
            }
        };
        Self::ALL.into_iter().filter(applies).collect()
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::model::testing::{NOW, client};

    fn findings(client: &Client, now: Timestamp) -> Vec<BasicFinding> {
        BasicFinding::of(client, &client.roles(), false, now)
    }

    #[test]
    fn a_value_exactly_at_the_limit_is_not_a_finding() {
        let mut client = client("1", "a", "OBSERVER");
        (client.ttl_seconds, client.created_at) = (Some(3600), Some(NOW - 365 * 86_400));
        assert_eq!(findings(&client, NOW), []);
        client.ttl_seconds = Some(3601);
        assert_eq!(findings(&client, NOW + 1), [BasicFinding::Old, BasicFinding::LongLifetime]);
    }

    #[test]
    fn roles_are_read_in_any_case() {
        assert_eq!(findings(&client("1", "a", "site_admin"), NOW), [BasicFinding::HighPrivilege]);
        assert_eq!(findings(&client("1", "a", "Probe_Admin"), NOW), [BasicFinding::ProbeMethod]);
    }
}
