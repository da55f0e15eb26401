//! What the scans of one cluster have shown. The result does not depend on their order.

use std::sync::Arc;

use rustc_hash::FxHashMap;
use serde::{Deserialize, Serialize};

use crate::model::Timestamp;

/// A report's time is a laptop's. The first number is that time, but no later than the server's time
/// when the report was loaded. The second is the time as written, which orders two such reports.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Serialize, Deserialize)]
pub struct ScanTime(pub Timestamp, pub Timestamp);

/// One probe, or a cluster or namespace that could not be searched. Unknown values are empty.
///
/// It is stored as an array of its fields, because their names would take half of the space.
#[derive(Clone, Debug, Default, PartialEq, Deserialize)]
pub struct Probe {
    #[serde(skip)]
    pub cluster: String,
    pub time: ScanTime,
    /// How many replacements the client had when the report was loaded. None if no client had the ID.
    pub known_replacements: Option<usize>,
    pub namespace: String,
    pub deployment: String,
    pub kind: String,
    pub secret_name: String,
    pub client_id: String,
    /// The client from before an unfinished switch. The probe may still run with it.
    pub previous_id: String,
    pub owner: String,
    pub address: String,
    pub target: String,
    pub notes: String,
    /// Why the row was not checked. None if it was.
    pub problem: Option<String>,
}

impl Probe {
    /// Equal for probes that read the same Secret.
    pub fn secret(&self) -> [&str; 3] {
        [&self.cluster, &self.namespace, &self.secret_name]
    }

    pub fn is_checked(&self) -> bool {
        self.problem.is_none()
    }

    /// The clients that the probe may be running with.
    pub fn client_ids(&self) -> impl Iterator<Item = &str> {
        [&*self.client_id, &self.previous_id].into_iter().filter(|id| !id.is_empty())
    }

    /// False for a probe that has nowhere to read a Secret from.
    pub fn has_volume(&self) -> bool {
        !self.notes.contains("no-volume")
    }

    pub fn has_password_in_secret(&self) -> bool {
        self.notes.contains("password-in-secret")
    }

    /// IBM's secure client is a tunnel that signs in for the probe.
    pub fn uses_secure_client(&self) -> bool {
        self.address.trim_end_matches('/').ends_with("/topology-processor")
    }

    fn deployment_key(&self) -> [&str; 3] {
        [&self.namespace, &self.deployment, &self.kind]
    }
}

#[derive(Clone, Debug, Default, PartialEq)]
pub struct Cluster {
    /// The newest scan that searched all of the cluster.
    pub searched_at: Option<ScanTime>,
    pub probes: Vec<Arc<Probe>>,
}

impl Cluster {
    pub fn scanned_at(&self) -> Option<ScanTime> {
        self.probes.iter().map(|probe| probe.time).chain(self.searched_at).max()
    }

    /// Whether the newest scan searched all of the cluster.
    pub fn is_checked(&self) -> bool {
        self.probes.iter().all(|probe| probe.is_checked())
    }

    /// Whether these rows, with this time as written, are already known.
    pub fn has_scan(&self, written: Timestamp, rows: &[Probe]) -> bool {
        let known = self.probes.iter().filter(|probe| probe.time.1 == written);
        let known: FxHashMap<_, _> =
            known.map(|probe| (probe.deployment_key(), &probe.client_id)).collect();
        self.scanned_at().is_some_and(|time| time.1 == written)
            && rows.iter().all(|row| known.get(&row.deployment_key()) == Some(&&row.client_id))
    }

    /// A sighting stands until a newer scan shows its Secret or its probe, or searches everywhere.
    pub(super) fn with_scan(mut self, time: ScanTime, rows: Vec<Arc<Probe>>) -> Self {
        if rows.iter().all(|row| row.is_checked()) {
            self.searched_at = self.searched_at.max(Some(time));
        }
        self.probes.extend(rows);
        let newest_scan = self.scanned_at();
        // Within one second, the row that was loaded later counts as newer.
        let (mut by_deployment, mut by_secret) = (FxHashMap::default(), FxHashMap::default());
        for (position, probe) in self.probes.iter().enumerate() {
            let newest =
                by_deployment.entry((probe.deployment_key(), probe.is_checked())).or_default();
            *newest = (probe.time, position).max(*newest);
            if probe.is_checked() && probe.has_volume() {
                let newest = by_secret.entry(probe.secret()).or_default();
                *newest = probe.time.max(*newest);
            }
        }
        let stands = |(position, probe): &(usize, &Arc<Probe>)| {
            let outdated_at = match probe.is_checked() {
                true => by_secret.get(&probe.secret()).copied().max(self.searched_at),
                false => newest_scan,
            };
            let key = (probe.deployment_key(), probe.is_checked());
            Some(probe.time) >= outdated_at
                && by_deployment.get(&key) == Some(&(probe.time, *position))
        };
        let probes = self.probes.iter().enumerate().filter(stands).map(|(_, probe)| probe.clone());
        Self { searched_at: self.searched_at, probes: probes.collect() }
    }

    pub(super) fn from_json(name: &str, text: &str) -> Option<Self> {
        let (searched_at, probes): (_, Vec<Probe>) = serde_json::from_str(text).ok()?;
        let placed = |probe| Arc::new(Probe { cluster: name.into(), ..probe });
        Some(Self { searched_at, probes: probes.into_iter().map(placed).collect() })
    }

    pub(super) fn to_json(&self) -> Option<String> {
        let rows = self.probes.iter().map(|probe| {
            (
                probe.time,
                probe.known_replacements,
                &probe.namespace,
                &probe.deployment,
                &probe.kind,
                &probe.secret_name,
                &probe.client_id,
                &probe.previous_id,
                &probe.owner,
                &probe.address,
                &probe.target,
                &probe.notes,
                &probe.problem,
            )
        });
        serde_json::to_string(&(self.searched_at, rows.collect::<Vec<_>>())).ok()
    }
}
