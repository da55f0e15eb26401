//! What the remembered scans show about this instance's clients.

use std::collections::{HashMap, HashSet};
use std::sync::Arc;

use crate::model::client::Client;
use crate::model::fleet::{Entry, Fleet};
use crate::model::handover::quote;
use crate::model::instance::address::bare_host;
use crate::model::inventory::{Inventory, Probe};
use crate::model::order::OrderBy;

enum_table! {
    /// In the order in which the table shows them.
    pub enum ProbeState;
    pub fn label() -> &'static str;
    UnknownClient => tr!("Unknown client"),
    NotSwitched => tr!("Not switched"),
    OutOfDate => tr!("Out of date"),
    NotChecked => tr!("Not checked"),
    Shared => tr!("Shared"),
    NoClient => tr!("No client"),
    InUse => tr!("In use"),
    SecureClient => tr!("Secure client"),
    OtherInstance => tr!("Other instance"),
}

#[derive(Clone, Debug, PartialEq)]
pub struct Surveyed {
    pub probe: Arc<Probe>,
    pub state: ProbeState,
    /// The client that the probe was seen with.
    pub entry: Option<Arc<Entry>>,
}

impl Surveyed {
    pub fn may_rotate(&self) -> bool {
        use ProbeState::{NotChecked, OtherInstance, SecureClient};
        self.probe.has_volume() && !matches!(self.state, NotChecked | OtherInstance | SecureClient)
    }

    /// The command that removes the Secret's password, and the annotation in which `kubectl apply`
    /// keeps a copy of it. None if an owner would put the password back.
    pub fn password_removal(&self) -> Option<String> {
        let [context, namespace, secret] = self.probe.secret().map(quote::shell);
        let patch = r#"{"data":{"username":null,"password":null},"metadata":{"annotations":{"kubectl.kubernetes.io/last-applied-configuration":null}}}"#;
        self.probe.owner.is_empty().then(|| {
            format!(
                "kubectl --context={context} --namespace={namespace} patch \
                 --field-manager=kubectl-turbokeys --type=merge --patch='{patch}' -- secret {secret}"
            )
        })
    }

    /// None if the state needs no explanation.
    pub fn explanation(&self) -> Option<String> {
        let Probe { client_id: id, address, problem, .. } = &*self.probe;
        Some(match self.state {
            ProbeState::SecureClient => {
                tr!("This probe connects through IBM's secure client, so it needs no OAuth client.")
                    .into()
            }
            ProbeState::OtherInstance => tr!("This probe connects to {address}.", address),
            _ if !self.probe.has_volume() && problem.is_none() => tr!(
                "This probe has no credentials volume. Before you give it a new client, mount a \
                 Secret at /etc/turbonomic-credentials."
            )
            .into(),
            ProbeState::InUse if !self.probe.previous_id.is_empty() => tr!(
                "A switch has not been confirmed, so this probe may still run with the client {id}.",
                id = self.probe.previous_id
            ),
            ProbeState::InUse => return None,
            ProbeState::NotSwitched => tr!(
                "This probe still had the old client after its replacement was created. Run rollout.sh, or rotate it again if the ZIP is lost."
            )
            .into(),
            ProbeState::OutOfDate => tr!(
                "This probe's client has been replaced or deleted since the scan. Scan again to see which client it has now."
            )
            .into(),
            ProbeState::Shared if self.entry.as_ref().is_some_and(|entry| entry.count_secrets() == 1) => {
                tr!("Another probe mounts the same Secret, so the two share one client. Give each probe its own Secret.").into()
            }
            ProbeState::Shared => {
                tr!("Other Secrets hold the same client. A rotation gives each Secret its own.")
                    .into()
            }
            ProbeState::UnknownClient => {
                tr!("No client has the ID {id}. This probe will fail when it next connects.", id)
            }
            ProbeState::NoClient => {
                tr!("This probe uses a username and password, or has no credentials.").into()
            }
            ProbeState::NotChecked if problem.is_some() => tr!("discover.sh reported: {reason}", reason = problem.as_ref()?),
            ProbeState::NotChecked if address.is_empty() => {
                tr!(
                    "No client here has the ID {id}, and the probe's address could not be read.",
                    id
                )
            }
            ProbeState::NotChecked => {
                tr!("The list of clients is incomplete, and lacks the ID {id}.", id)
            }
        })
    }
}

#[derive(Debug, Default, PartialEq)]
pub struct Survey {
    /// Probes that need attention come first.
    pub rows: Vec<Surveyed>,
    /// The probe clients that are in no row. A cluster that was not checked may still use them.
    pub not_found: Vec<Arc<Client>>,
    /// The hosts by which probes are known to reach this instance.
    pub hosts: HashSet<String>,
}

impl Survey {
    pub fn new(
        inventory: &Inventory,
        fleet: &Fleet,
        is_fleet_whole: bool,
        instance_url: &str,
    ) -> Self {
        let is_own = |probe: &&Arc<Probe>| {
            probe.known_replacements.is_some() || fleet.get(&probe.client_id).is_some()
        };
        let aliases = inventory.probes().filter(is_own).map(|probe| bare_host(&probe.address));
        let hosts: HashSet<_> =
            aliases.chain([bare_host(instance_url)]).filter(|host| !host.is_empty()).collect();
        let replacements = fleet.entries().iter().filter(|entry| !entry.facts.replaces.is_empty());
        let replaced_at: HashMap<_, _> =
            replacements.map(|new| (&new.facts.replaces, new.client.created_at)).collect();
        let survey = |probe: &Arc<Probe>| {
            let entry = fleet.get(&probe.client_id);
            let made_since = fleet
                .newest_for(probe.secret())
                .filter(|new| new.client.created_at >= Some(probe.time.0));
            let has_id = !probe.client_id.is_empty();
            let was_deleted = probe.known_replacements.is_some()
                || replaced_at.get(&probe.client_id).is_some_and(|time| *time > Some(probe.time.0));
            let state = if !probe.is_checked() {
                ProbeState::NotChecked
            } else if let Some(entry) = entry {
                state_with(probe, entry)
            } else if probe.uses_secure_client() {
                ProbeState::SecureClient
            } else if made_since.is_some() || (was_deleted && is_fleet_whole) {
                ProbeState::OutOfDate
            } else if has_id && (probe.address.is_empty() || !is_fleet_whole) {
                ProbeState::NotChecked
            } else if !probe.address.is_empty() && !hosts.contains(&bare_host(&probe.address)) {
                ProbeState::OtherInstance
            } else if has_id {
                ProbeState::UnknownClient
            } else {
                ProbeState::NoClient
            };
            Surveyed { probe: probe.clone(), state, entry: entry.cloned() }
        };
        let mut clusters: Vec<_> = inventory.clusters().collect();
        clusters.order_by(|(name, _)| *name);
        let mut rows: Vec<_> =
            clusters.iter().flat_map(|(_, cluster)| &cluster.probes).map(survey).collect();
        rows.order_by(|row| row.state);
        let is_unseen =
            |entry: &&Arc<Entry>| entry.client.is_probe() && entry.standing.sightings.is_empty();
        let not_found =
            fleet.entries().iter().filter(is_unseen).map(|entry| entry.client.clone()).collect();
        Self { rows, not_found, hosts }
    }

    /// The IDs that this instance's probes were seen with, and that no client has.
    pub fn unknown_ids(&self) -> impl Iterator<Item = String> {
        let is_unknown = |row: &&Surveyed| {
            matches!(row.state, ProbeState::UnknownClient | ProbeState::OutOfDate)
                && row.entry.is_none()
        };
        self.rows
            .iter()
            .filter(is_unknown)
            .map(|row| row.probe.client_id.clone())
            .filter(|id| !id.is_empty())
    }
}

fn state_with(probe: &Probe, entry: &Entry) -> ProbeState {
    let replacements = &entry.standing.replacements;
    let Some(replaced_at) = replacements.iter().map(|new| new.created_at.unwrap_or(0)).max() else {
        return if entry.standing.sightings.len() > 1 {
            ProbeState::Shared
        } else {
            ProbeState::InUse
        };
    };
    // Both times are in whole seconds, so a close call goes by what was known at loading.
    let was_known = probe.known_replacements >= Some(replacements.len());
    let is_later = probe.time.0 > replaced_at || (was_known && probe.time.0 + 1 >= replaced_at);
    if is_later { ProbeState::NotSwitched } else { ProbeState::OutOfDate }
}
