//! Reasons to take a second look at a client, each with its explanation.

use super::Entry;
use super::status::Status;
use crate::i18n::Message;
use crate::model::client::Method;
use crate::model::client::lifetime::{DAY, HOUR};
use crate::model::client::role::{ADMINISTRATOR, PROBE_ADMIN, SITE_ADMIN};

enum_table! {
    pub enum Finding;
    pub fn description() -> Description;
    HighPrivilege => Description {
        key: "high-privilege",
        label: message!("High privilege"),
        why: message!(
            "With the ADMINISTRATOR or SITE_ADMIN role, anyone who has the secret can change \
             Turbonomic's settings and users."
        ),
        remedy: message!("Replace the client, and choose the least privileged role that it needs."),
    },
    Old => Description {
        key: "older-than-a-year",
        label: message!("Older than a year"),
        why: message!(
            "The longer a secret is in use, the more likely it is to have been copied or shared."
        ),
        remedy: message!("Replace the client, or delete it if nothing uses it."),
    },
    LongLifetime => Description {
        key: "long-lifetime",
        label: message!("Lifetime over an hour"),
        why: message!("A leaked token works until it expires or its client is deleted."),
        remedy: message!(
            "Replace the client and choose a shorter token lifetime, unless its consumer cannot renew \
             tokens."
        ),
    },
    DuplicateName => Description {
        key: "duplicate-name",
        label: message!("Name used twice"),
        why: message!("These clients have the same name, so it is easy to delete the wrong one."),
        remedy: message!(
            "Find out which client ID the consumer uses. Then delete the other client, or replace it \
             under a new name."
        ),
    },
    ProbeMethod => Description {
        key: "probe-without-request-body",
        label: message!("Probe cannot connect"),
        why: message!(
            "Kubeturbo and Prometurbo send the secret in the request body, which this PROBE_ADMIN \
             client does not allow."
        ),
        remedy: message!("Replace the client, and select “Request body”."),
    },
    HasReplacement => Description {
        key: "has-successor",
        label: message!("May have a replacement"),
        why: message!(
            "A newer client has a later version of the name, as in “probe” and “probe-v2”. Unless the \
             status names a replacement, the two clients may be unrelated."
        ),
        remedy: message!("Delete this client only after its consumer has switched to the replacement."),
    },
}

pub struct Description {
    /// Used in URLs and exports, so it never changes.
    pub key: &'static str,
    pub label: Message,
    pub why: Message,
    pub remedy: Message,
}

impl Finding {
    pub fn key(self) -> &'static str {
        self.description().key
    }

    pub fn from_key(key: &str) -> Option<Self> {
        Self::ALL.into_iter().find(|finding| finding.key().eq_ignore_ascii_case(key))
    }
}

impl Entry {
    pub fn findings(&self) -> impl Iterator<Item = Finding> {
        Finding::ALL.into_iter().filter(|finding| self.has(*finding))
    }

    /// A recorded replacement is a status, so a screen need not also say that there may be one.
    pub fn shows(&self, finding: Finding) -> bool {
        self.has(finding)
            && (finding != Finding::HasReplacement || self.standing.replacements.is_empty())
    }

    /// Beside the status “Due”, a client's age is not said again.
    pub fn shown_findings(&self) -> Vec<Finding> {
        let repeats =
            |finding| finding == Finding::Old && self.standing.status == Some(Status::Due);
        self.findings().filter(|finding| self.shows(*finding) && !repeats(*finding)).collect()
    }

    pub fn has(&self, finding: Finding) -> bool {
        let Self { client, roles, .. } = self;
        match finding {
            Finding::HighPrivilege => {
                roles.iter().any(|name| name == ADMINISTRATOR || name == SITE_ADMIN)
            }
            Finding::Old => self.age_seconds.is_some_and(|age| age > 365 * DAY as i64),
            Finding::LongLifetime => client.ttl_seconds.is_some_and(|seconds| seconds > HOUR),
            Finding::DuplicateName => self.tag.is_some(),
            Finding::ProbeMethod => {
                // An empty list means that the methods are unknown, not that this one is missing.
                roles.iter().any(|name| name == PROBE_ADMIN)
                    && !client.methods.is_empty()
                    && !client.allows(Method::Post)
            }
            Finding::HasReplacement => !self.replacements.is_empty(),
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::model::client::Client;
    use crate::model::testing::{NOW, client, fleet};

    fn findings(client: Client) -> Vec<Finding> {
        fleet(vec![client]).entries()[0].findings().collect()
    }

    #[test]
    fn a_value_exactly_at_the_limit_is_not_a_finding() {
        let past_the_limits_by = |seconds: u8| Client {
            ttl_seconds: Some(3600 + u64::from(seconds)),
            created_at: Some(NOW - 365 * 86_400 - i64::from(seconds)),
            ..client("1", "a", "OBSERVER")
        };
        assert_eq!(findings(past_the_limits_by(0)), []);
        assert_eq!(findings(past_the_limits_by(1)), [Finding::Old, Finding::LongLifetime]);
    }

    #[test]
    fn roles_are_read_in_any_case() {
        assert_eq!(findings(client("1", "a", "site_admin")), [Finding::HighPrivilege]);
        assert_eq!(findings(client("1", "a", "Probe_Admin")), [Finding::ProbeMethod]);
    }
}
