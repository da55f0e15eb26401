//! Puts a client's standing into words: what is known, and from when.

use crate::browser::language::local_time;
use crate::model::Timestamp;
use crate::model::fleet::claims::Unsaved;
use crate::model::fleet::replacement::Replacement;
use crate::model::fleet::status::Status;
use crate::model::inventory::{Cluster, Inventory, Probe};
use crate::model::plan::Note;
use crate::pages::prelude::*;

/// The Probes screen has the rest.
const MAX_SIGHTINGS: usize = 5;

/// What the remembered scans cover, for a sentence about a client that none of them has seen.
#[derive(Clone, Copy, PartialEq)]
pub struct Coverage {
    checked_clusters: usize,
    newest_scan: Timestamp,
}

impl Coverage {
    /// None if no report has been loaded.
    pub fn of(inventory: &Inventory) -> Option<Self> {
        let clusters = || inventory.clusters().map(|(_, cluster)| cluster);
        Some(Self {
            newest_scan: clusters().filter_map(Cluster::scanned_at).max()?.0,
            checked_clusters: clusters().filter(|cluster| cluster.is_checked()).count(),
        })
    }
}

pub fn evidence(
    entry: &Entry,
    replacements: &[Replacement],
    fleet: &Fleet,
    coverage: Option<Coverage>,
) -> String {
    let standing = &entry.standing;
    let names =
        || list(standing.replacements.iter().map(|new| tr!("“{name}”", name = new.short_label())));
    match standing.status {
        Some(Status::ReadyToDelete) => {
            let time = standing.proved_at.map(local_time).unwrap_or_default();
            return tr!(
                "On {time}, rollout.sh showed that this client's probes have connected with the replacement {names}.",
                time,
                names = names()
            );
        }
        Some(Status::UnusedReplacement) if entry.unsaved == Some(Unsaved::Lost) => {
            return tr!(
                "This replacement is unused: its secret never arrived, and {names} has taken its place.",
                names = names()
            );
        }
        Some(Status::UnusedReplacement) => {
            return tr!(
                "This replacement is unused: its Secret holds another client, and {names} has taken its place.",
                names = names()
            );
        }
        _ => {}
    }
    let mut parts: Vec<_> =
        standing.sightings.iter().take(MAX_SIGHTINGS).map(|probe| sighting(probe)).collect();
    if let more @ 1.. = standing.sightings.len().saturating_sub(MAX_SIGHTINGS) {
        parts
            .push(tr!("{count} more probe uses this client."
                | "{count} more probes use this client." % more));
    }
    if let Some(time) = standing.proved_at.filter(|_| standing.is_connected).map(local_time) {
        parts.push(tr!(
            "In use: on {time}, rollout.sh showed that a probe has connected with this client.",
            time
        ));
    }
    if matches!(entry.unsaved, Some(Unsaved::Lost | Unsaved::Unconfirmed)) {
        parts.push(tr!("This client's secret was not confirmed as saved.").into());
    }
    for new in replacements {
        parts.push(Note::of_replacement(new).to_string());
        parts.extend(new.other_role_than(&entry.client).map(|roles| roles.to_string()));
    }
    if let Some(old) = fleet.get(&entry.facts.replaces) {
        parts.push(tr!(
            "This client is the replacement of “{name}”.",
            name = old.client.short_label()
        ));
    }
    if !standing.is_in_use() {
        parts.extend(without_sighting(entry, coverage));
    }
    if parts.is_empty() {
        tr!("Turbokeys does not know what uses this client.").into()
    } else {
        sentences(parts)
    }
}

fn sighting(probe: &Probe) -> String {
    tr!(
        "In use: last seen on {time}, with {deployment} in the cluster {cluster}, namespace {namespace}.",
        time = local_time(probe.time.0),
        deployment = short_name(&probe.deployment),
        cluster = short_name(&probe.cluster),
        namespace = short_name(&probe.namespace)
    )
}

/// A scan from before the client was created says nothing about it.
fn without_sighting(
    Entry { client, facts, .. }: &Entry,
    coverage: Option<Coverage>,
) -> Vec<String> {
    let mut parts = Vec::new();
    if !facts.cluster.is_empty() {
        parts.push(tr!(
            "This client's destination is the cluster {cluster}.",
            cluster = short_name(&facts.cluster)
        ));
    }
    if let Some(Coverage { checked_clusters, newest_scan }) = coverage.filter(|_| client.is_probe())
    {
        parts.push(tr!("Not found in the probe reports, in which {count} cluster was checked."
            | "Not found in the probe reports, in which {count} clusters were checked."
                % checked_clusters));
        if client.created_at > Some(newest_scan) {
            parts.push(tr!("Those scans are older than this client.").into());
        }
    }
    parts
}
