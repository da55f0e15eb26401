//! What a report shows about this instance's clients.

use std::collections::{HashMap, HashSet};
use std::sync::Arc;

use super::{Probe, Report};
use crate::model::client::Client;
use crate::model::fleet::Fleet;
use crate::model::handover::quote;
use crate::model::instance::address::bare_host;

/// In the order in which the table shows them.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum ProbeState {
    UnknownClient,
    NotChecked,
    Shared,
    NoClient,
    InUse,
    SecureClient,
    OtherInstance,
}

impl ProbeState {
    pub const ALL: [Self; 7] = [
        Self::UnknownClient,
        Self::NotChecked,
        Self::Shared,
        Self::NoClient,
        Self::InUse,
        Self::SecureClient,
        Self::OtherInstance,
    ];

    pub fn label(self) -> &'static str {
        match self {
            Self::UnknownClient => tr!("Unknown client"),
            Self::NotChecked => tr!("Not checked"),
            Self::Shared => tr!("Shared"),
            Self::NoClient => tr!("No client"),
            Self::InUse => tr!("In use"),
            Self::SecureClient => tr!("Secure client"),
            Self::OtherInstance => tr!("Other instance"),
        }
    }
}

#[derive(Clone, Debug, PartialEq)]
pub struct Surveyed {
    pub probe: Arc<Probe>,
    pub state: ProbeState,
    pub client: Option<Arc<Client>>,
}

impl Surveyed {
    pub fn may_rotate(&self) -> bool {
        use ProbeState::{NotChecked, OtherInstance, SecureClient};
        self.probe.has_volume && !matches!(self.state, NotChecked | OtherInstance | SecureClient)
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
        let Probe { client_id: id, address, problem: reason, is_checked, .. } = &*self.probe;
        Some(match self.state {
            ProbeState::SecureClient => {
                tr!("This probe connects through IBM's secure client, so it needs no OAuth client.")
                    .into()
            }
            ProbeState::OtherInstance => tr!("This probe connects to {address}.", address),
            _ if !self.probe.has_volume && *is_checked => tr!(
                "This probe has no credentials volume. Before you give it a new client, mount a \
                 Secret at /etc/turbonomic-credentials."
            )
            .into(),
            ProbeState::InUse if !self.probe.previous_id.is_empty() => tr!(
                "A switch has not been confirmed, so this probe may still run with the client {id}.",
                id = self.probe.previous_id
            ),
            ProbeState::InUse => return None,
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
            ProbeState::NotChecked if !is_checked => tr!("discover.sh reported: {reason}", reason),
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
}

impl Survey {
    pub fn new(report: &Report, fleet: &Fleet, is_fleet_whole: bool, instance_url: &str) -> Self {
        let hosts: HashSet<_> = report.hosts_of(fleet).chain([bare_host(instance_url)]).collect();
        let mut is_shared = HashMap::new();
        let mut survey = |probe: &Arc<Probe>| {
            let client = fleet.get(&probe.client_id).map(|entry| entry.client.clone());
            let state = if !probe.is_checked {
                ProbeState::NotChecked
            } else if let Some(Client { id, .. }) = client.as_deref() {
                let is_shared = is_shared
                    .entry(id.clone())
                    .or_insert_with(|| report.count_secrets_with(id) > 1);
                if *is_shared { ProbeState::Shared } else { ProbeState::InUse }
            } else if probe.uses_secure_client() {
                ProbeState::SecureClient
            } else if !probe.client_id.is_empty() && (probe.address.is_empty() || !is_fleet_whole) {
                ProbeState::NotChecked
            } else if !probe.address.is_empty() && !hosts.contains(&bare_host(&probe.address)) {
                ProbeState::OtherInstance
            } else if probe.client_id.is_empty() {
                ProbeState::NoClient
            } else {
                ProbeState::UnknownClient
            };
            Surveyed { probe: probe.clone(), state, client }
        };
        let rows: Vec<_> = report.probes.iter().map(&mut survey).collect();
        let in_state = |state| rows.iter().filter(move |row| row.state == state).cloned();
        let not_found = fleet
            .clients()
            .filter(|client| client.is_probe() && report.probes_using(&client.id).is_empty());
        Self {
            rows: ProbeState::ALL.into_iter().flat_map(in_state).collect(),
            not_found: not_found.cloned().collect(),
        }
    }

    /// The IDs that this instance's probes hold, and that no client has.
    pub fn unknown_ids(&self) -> impl Iterator<Item = String> {
        let unknown = self.rows.iter().filter(|row| row.state == ProbeState::UnknownClient);
        unknown.map(|row| row.probe.client_id.clone())
    }
}
