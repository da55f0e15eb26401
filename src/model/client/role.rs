//! Turbonomic's roles. They vary by version, so a role is a name and this table is only advice.

use crate::i18n::Message;
use crate::model::text::tidy_ascii;

pub const ADMINISTRATOR: &str = "ADMINISTRATOR";
pub const SITE_ADMIN: &str = "SITE_ADMIN";
pub const AUTOMATOR: &str = "AUTOMATOR";
pub const OBSERVER: &str = "OBSERVER";
pub const REPORT_EDITOR: &str = "REPORT_EDITOR";
pub const PROBE_ADMIN: &str = "PROBE_ADMIN";

pub(crate) const UNKNOWN: Message =
    message!("The panel does not know this role. The server decides what it allows.");

/// How much a role allows.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Reach {
    Reads,
    Changes,
    Special,
    Administers,
}

impl Reach {
    pub fn label(self) -> &'static str {
        match self {
            Self::Reads => tr!("Sees data, executes nothing"),
            Self::Changes => tr!("Changes the environment"),
            Self::Special => tr!("For one job"),
            Self::Administers => tr!("Administers Turbonomic"),
        }
    }
}

#[derive(Debug)]
pub struct KnownRole {
    pub name: &'static str,
    pub reach: Reach,
    /// In English. The function `allows` gives it for the screen.
    pub allows: &'static str,
}

const fn role(name: &'static str, reach: Reach, allows: Message) -> KnownRole {
    KnownRole { name, reach, allows: allows.english() }
}

/// Narrowest first.
#[rustfmt::skip]
pub static KNOWN: [KnownRole; 13] = [
    role("SHARED_OBSERVER", Reach::Reads, message!("The narrowest role. Scoped to VMs and applications: the home page, custom dashboards and application maps. No actions.")),
    role("SHARED_ADVISOR", Reach::Reads, message!("Scoped to VMs and applications: the home page and dashboards. No actions.")),
    role(OBSERVER, Reach::Reads, message!("Sees the home page and dashboards, and can scope to VM groups and resource groups. No actions.")),
    role("OPERATIONAL_OBSERVER", Reach::Reads, message!("Sees the home page, dashboards, groups and policies. No actions.")),
    role("ADVISOR", Reach::Reads, message!("Sees all data and runs plans. No Place, policies or actions.")),
    role("PARKER_AUTOMATOR", Reach::Changes, message!("Sees all data and parks workloads, but cannot manage parking schedules.")),
    role("PARKER", Reach::Changes, message!("Sees all data, parks workloads and manages parking schedules.")),
    role("DEPLOYER", Reach::Changes, message!("Sees all data, reserves with Place, and writes placement policies and templates. No plans or actions.")),
    role(AUTOMATOR, Reach::Changes, message!("Every feature, with Plan, Park and Place: the least role that executes actions. No settings or policies.")),
    role(REPORT_EDITOR, Reach::Special, message!("Creates, edits and deletes reports.")),
    role(PROBE_ADMIN, Reach::Special, message!("The role that the Kubeturbo and Prometurbo probes require.")),
    role(SITE_ADMIN, Reach::Administers, message!("Every feature and the site's settings: groups, policies, workflows, templates, billing, targets, and users below administrator.")),
    role(ADMINISTRATOR, Reach::Administers, message!("Everything, the installation's settings included. On SaaS only IBM's staff hold it.")),
];

fn known(name: &str) -> Option<&'static KnownRole> {
    KNOWN.iter().find(|role| role.name == name)
}

pub fn is_known(name: &str) -> bool {
    known(name).is_some()
}

pub fn reach(name: &str) -> Option<Reach> {
    known(name).map(|role| role.reach)
}

pub fn allows(name: &str) -> &'static str {
    match known(name) {
        Some(role) => Message::new(role.allows).text(),
        None => UNKNOWN.text(),
    }
}

pub fn scope(name: &str) -> String {
    format!("role:{name}")
}

/// The role that a scope names, in upper case. Any other scope comes back as it is.
pub fn from_scope(scope: &str) -> String {
    match scope.split_once(':') {
        Some((prefix, name)) if prefix.eq_ignore_ascii_case("role") => name.to_ascii_uppercase(),
        _ => scope.to_owned(),
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, thiserror::Error)]
#[error("{}", self.message())]
pub(crate) enum RoleError {
    Empty,
    NotOneName,
}

impl RoleError {
    pub fn message(self) -> Message {
        match self {
            Self::Empty => message!("Choose a role, or type its name."),
            Self::NotOneName => message!(
                "A client has one role, whose name holds only letters, digits and underscores."
            ),
        }
    }
}

/// Reads a typed role, such as " role:cost analyst ".
pub(crate) fn parse(typed: &str) -> Result<String, RoleError> {
    let name = from_scope(&tidy_ascii(typed)).to_ascii_uppercase();
    let name = name.split_whitespace().collect::<Vec<_>>().join("_").replace('-', "_");
    if name.is_empty() {
        Err(RoleError::Empty)
    } else if name.bytes().all(|byte| byte.is_ascii_alphanumeric() || byte == b'_') {
        Ok(name)
    } else {
        Err(RoleError::NotOneName)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_typed_role_is_tidied() {
        for typed in ["COST_ANALYST", " cost analyst ", "Role: cost-analyst"] {
            assert_eq!(parse(typed).unwrap(), "COST_ANALYST");
        }
    }

    #[test]
    fn a_typed_role_is_one_name() {
        for typed in ["", "role:", "A,B", "role:A role:B", "rôle"] {
            assert!(parse(typed).is_err(), "{typed}");
        }
    }
}
