//! Kubeturbo's targets. A target with the same name as a client suggests that the client is in use.
//! A client that matches no target may still be in use.

use std::collections::HashMap;

use super::name::Name;
use crate::model::client::Client;
use crate::model::text::tidy;

const TYPE: &str = "kubernetes";
const TARGET_PREFIX: &str = "kubernetes-";
const CLIENT_PREFIX: &str = "kubeturbo-";
const HEALTH_STATES: [&str; 4] = ["NORMAL", "MINOR", "MAJOR", "CRITICAL"];

#[derive(Clone, Debug, PartialEq)]
pub struct Target {
    pub name: String,
    /// The health state, as the server names it.
    pub health: Option<&'static str>,
}

impl Target {
    /// None for a target of another type.
    pub fn new(kind: &str, name: String, health: Option<&str>) -> Option<Self> {
        let kind = kind.to_ascii_lowercase();
        let health = HEALTH_STATES
            .into_iter()
            .find(|state| health.is_some_and(|own| own.eq_ignore_ascii_case(state)));
        (kind == TYPE || kind.starts_with(TARGET_PREFIX)).then_some(Self { name, health })
    }
}

/// Pairs each probe among `clients` with the targets that match its name.
pub fn namesakes<'a>(
    clients: impl IntoIterator<Item = &'a Client>,
    targets: &'a [Target],
) -> Vec<(&'a Client, &'a Target)> {
    let mut by_stem: HashMap<String, Vec<(Name, &Target)>> = HashMap::new();
    for target in targets {
        let name = bare_name(&target.name);
        let same_stem = by_stem.entry(name.lineage.stem.clone()).or_default();
        if !name.is_empty() && !same_stem.iter().any(|(earlier, _)| *earlier == name) {
            same_stem.push((name, target));
        }
    }
    let mut pairs = Vec::new();
    for client in clients.into_iter().filter(|client| client.is_probe()) {
        let own = bare_name(&client.name);
        let same_stem = by_stem.get(&own.lineage.stem).into_iter().flatten();
        pairs.extend(
            same_stem.filter(|(name, _)| name.leads_to(&own)).map(|(_, target)| (client, *target)),
        );
    }
    pairs
}

fn bare_name(name: &str) -> Name {
    let name = tidy(name).to_ascii_lowercase();
    let name = name.strip_prefix(TARGET_PREFIX).unwrap_or(&name);
    Name::new(name.strip_prefix(CLIENT_PREFIX).unwrap_or(name))
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::model::testing::client;

    #[test]
    fn a_probe_matches_a_target_only_by_its_whole_name() {
        for (name, role, target, matches) in [
            ("eu-1", "PROBE_ADMIN", "Kubernetes-eu-1", true),
            ("Kubeturbo-EU-1-v3", "PROBE_ADMIN", "Kubernetes-eu-1", true),
            ("eu-1-v2-of-1a2b3c4d", "PROBE_ADMIN", "Kubernetes-Eu-1", true),
            ("kubeturbo-eu-v3", "PROBE_ADMIN", "Kubernetes-kubeturbo-eu-v2", true),
            ("eu", "PROBE_ADMIN", "Kubernetes-eu-v2", false),
            ("eu-1", "PROBE_ADMIN", "Kubernetes-eu-10", false),
            ("eu-10", "PROBE_ADMIN", "Kubernetes-eu-1", false),
            ("prometurbo-eu-1", "PROBE_ADMIN", "Kubernetes-eu-1", false),
            ("eu-1", "OBSERVER", "Kubernetes-eu-1", false),
            ("", "PROBE_ADMIN", "Kubernetes-", false),
        ] {
            let targets = [Target::new("Kubernetes", target.into(), None).unwrap()];
            let client = client("id", name, role);
            assert_eq!(!namesakes([&client], &targets).is_empty(), matches, "{name}, {target}");
        }
        assert_eq!(Target::new("vCenter", "eu-1".into(), None), None);
    }
}
