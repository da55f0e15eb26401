//! What a client is for: the presets, and what each consumer rejects.

use crate::model::client::Method;
use crate::model::client::lifetime::{DEFAULT_SECONDS, HOUR, MINUTE};
use crate::model::client::role::{self, AUTOMATOR, OBSERVER, PROBE_ADMIN, Reach};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Purpose {
    Probe,
    Terraform,
    ReadOnly,
    Automation,
}

impl Purpose {
    pub const ALL: [Self; 4] = [Self::Probe, Self::Terraform, Self::ReadOnly, Self::Automation];

    pub fn label(self) -> &'static str {
        match self {
            Self::Probe => "Kubeturbo or Prometurbo",
            Self::Terraform => "Terraform",
            Self::ReadOnly => "Read-only script",
            Self::Automation => "Automation that executes actions",
        }
    }

    pub fn summary(self) -> &'static str {
        match self {
            Self::Probe => "One client for each probe.",
            Self::Terraform => "A token that outlasts a run.",
            Self::ReadOnly => "Reports and monitoring.",
            Self::Automation => "Pipelines and runbooks.",
        }
    }

    /// The role, method and lifetime to start from.
    pub fn preset(self) -> (&'static str, Method, u64) {
        match self {
            Self::Probe => (PROBE_ADMIN, Method::Post, DEFAULT_SECONDS),
            Self::Terraform => (OBSERVER, Method::Basic, HOUR),
            Self::ReadOnly => (OBSERVER, Method::Basic, DEFAULT_SECONDS),
            Self::Automation => (AUTOMATOR, Method::Basic, DEFAULT_SECONDS),
        }
    }

    /// The purpose that a role gives away.
    pub fn implied_by(role: &str) -> Option<Self> {
        (role == PROBE_ADMIN).then_some(Self::Probe)
    }

    pub fn role_objection(self, role: &str) -> Option<String> {
        let reach = role::reach(role);
        let executes_actions =
            role == AUTOMATOR || matches!(reach, None | Some(Reach::Administers));
        match self {
            Self::Probe if role != PROBE_ADMIN => Some(
                "Kubeturbo and Prometurbo will not connect: they need the role PROBE_ADMIN.".into(),
            ),
            Self::Terraform if matches!(role, "PARKER" | "PARKER_AUTOMATOR" | PROBE_ADMIN) => {
                Some(format!("The Terraform provider rejects the role {role}."))
            }
            Self::ReadOnly if reach.is_some_and(|reach| reach != Reach::Reads) => {
                Some(format!("{role} can make changes. OBSERVER is enough for a read-only script."))
            }
            Self::Automation if !executes_actions => Some(format!(
                "{role} cannot execute actions. AUTOMATOR is the least role that can."
            )),
            _ => None,
        }
    }

    pub fn method_objection(self, allows_request_body: bool) -> Option<&'static str> {
        (self == Self::Probe && !allows_request_body).then_some(
            "Kubeturbo and Prometurbo will not connect: they send the secret in the request body.",
        )
    }

    pub fn lifetime_objection(self, seconds: u64) -> Option<&'static str> {
        (self == Self::Terraform && seconds < 30 * MINUTE)
            .then_some("The Terraform provider never renews its token, so a run that lasts longer than this fails.")
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn no_preset_objects_to_itself() {
        for purpose in Purpose::ALL {
            let (role, method, seconds) = purpose.preset();
            assert_eq!(purpose.role_objection(role), None);
            assert_eq!(purpose.method_objection(method == Method::Post), None);
            assert_eq!(purpose.lifetime_objection(seconds), None);
        }
    }

    #[test]
    fn terraform_rejects_exactly_three_roles() {
        let names = role::KNOWN.iter().map(|role| role.name);
        let rejected: Vec<_> =
            names.filter(|name| Purpose::Terraform.role_objection(name).is_some()).collect();
        assert_eq!(rejected, ["PARKER_AUTOMATOR", "PARKER", "PROBE_ADMIN"]);
    }
}
