//! Turbonomic's roles. They vary by version, so a role is kept as a string, and `KNOWN` is used
//! only to give advice.

use crate::i18n::Message;
use crate::model::text::tidy_ascii;

pub const ADMINISTRATOR: &str = "ADMINISTRATOR";
pub const SITE_ADMIN: &str = "SITE_ADMIN";
pub const AUTOMATOR: &str = "AUTOMATOR";
pub const OBSERVER: &str = "OBSERVER";
pub const REPORT_EDITOR: &str = "REPORT_EDITOR";
pub const PROBE_ADMIN: &str = "PROBE_ADMIN";

pub const UNKNOWN: Message =
    message!("Turbokeys does not know this role. The server decides what the role allows.");

enum_table! {
    /// How much a role allows.
    pub enum Reach;
    pub fn label() -> &'static str;
    Reads => tr!("Views data only"),
    Changes => tr!("Changes the environment"),
    Special => tr!("Special purpose"),
    Administers => tr!("Administers Turbonomic"),
}

#[derive(Debug)]
pub struct KnownRole {
    pub name: &'static str,
    pub reach: Reach,
    allows: Message,
}

const fn role(name: &'static str, reach: Reach, allows: Message) -> KnownRole {
    KnownRole { name, reach, allows }
}

/// Narrowest first.
#[rustfmt::skip]
pub static KNOWN: [KnownRole; 13] = [
    role("SHARED_OBSERVER", Reach::Reads, message!("Views the home page, custom dashboards and application maps, for VMs and applications only. Cannot execute actions. This role must be limited to a group, which is not possible for a client, so it may not work.")),
    role("SHARED_ADVISOR", Reach::Reads, message!("Views the home page and dashboards, for VMs and applications only. Cannot execute actions. This role must be limited to a group, which is not possible for a client, so it may not work.")),
    role(OBSERVER, Reach::Reads, message!("Views the home page and dashboards, and can set the scope to VM groups and resource groups. Cannot execute actions.")),
    role("OPERATIONAL_OBSERVER", Reach::Reads, message!("Views the home page, dashboards, groups and policies. Cannot execute actions.")),
    role("ADVISOR", Reach::Reads, message!("Views all data and runs plans. Cannot use Place, create policies or execute actions.")),
    role("PARKER_AUTOMATOR", Reach::Changes, message!("Views all data and parks workloads, but cannot manage parking schedules.")),
    role("PARKER", Reach::Changes, message!("Views all data, parks workloads and manages parking schedules.")),
    role("DEPLOYER", Reach::Changes, message!("Views all data, makes reservations with Place, and creates placement policies and templates. Cannot run plans or execute actions.")),
    role(AUTOMATOR, Reach::Changes, message!("The narrowest role that can execute actions. Uses every feature, including Plan, Park and Place, but cannot change settings or policies.")),
    role(REPORT_EDITOR, Reach::Special, message!("Creates, edits and deletes reports.")),
    role(PROBE_ADMIN, Reach::Special, message!("The role that the Kubeturbo and Prometurbo probes require.")),
    role(SITE_ADMIN, Reach::Administers, message!("Uses every feature and manages the site's settings: groups, policies, workflows, templates, billing, targets, and users below administrator.")),
    role(ADMINISTRATOR, Reach::Administers, message!("Can do everything, including changing the installation's settings. On SaaS, only IBM's staff have this role.")),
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
    known(name).map_or(UNKNOWN, |role| role.allows).text()
}

pub fn scope(name: &str) -> String {
    format!("role:{name}")
}

/// The role that a scope names, in upper case. Any other scope is returned unchanged.
pub fn from_scope(scope: &str) -> String {
    match scope.split_once(':') {
        Some((prefix, name)) if prefix.eq_ignore_ascii_case("role") => name.to_ascii_uppercase(),
        _ => scope.to_owned(),
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, thiserror::Error)]
pub enum RoleError {
    #[error("{}", tr!("Choose a role, or type its name."))]
    Empty,
    #[error("{}", tr!("Enter one role name, using only letters, digits and underscores."))]
    NotOneName,
}

/// Reads a typed role, such as " role:cost analyst ".
pub fn parse(typed: &str) -> Result<String, RoleError> {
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
    fn a_typed_role_is_normalised() {
        for typed in ["COST_ANALYST", " cost analyst ", "Role: cost-analyst"] {
            assert_eq!(parse(typed).unwrap(), "COST_ANALYST");
        }
    }

    #[test]
    fn anything_but_one_role_name_is_rejected() {
        for typed in ["", "role:", "A,B", "role:A role:B", "rôle"] {
            assert!(parse(typed).is_err(), "{typed}");
        }
    }
}
