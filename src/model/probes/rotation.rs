//! The clients file that gives each Secret a new client of its own.

use std::collections::{HashMap, HashSet};

use super::{Probe, ProbeState, Surveyed};
use crate::model::fleet::Fleet;
use crate::model::fleet::name::Name;
use crate::model::handover::Format;
use crate::model::handover::probe::{HELM_VALUES, PROBE, SEALED_SECRET, SECRET, SECRET_STORE};
use crate::model::text::csv::sheet;
use crate::model::text::file_stem;

const COLUMNS: [&str; 7] =
    ["name", "purpose", "cluster", "namespace", "secretName", "format", "clientId"];

pub fn clients_file(rows: &[Surveyed], fleet: &Fleet) -> String {
    let mut secrets = HashSet::new();
    let mut names = Names::new(fleet);
    let rows = rows.iter().filter(|row| secrets.insert(row.probe.secret()));
    let cells = |row: &Surveyed| {
        let [cluster, namespace, secret_name] = row.probe.secret();
        let old_id = row.client.as_ref().map_or("", |client| &client.id);
        let format = format_for(&row.probe.owner).key;
        [&names.choose(row), PROBE.key, cluster, namespace, secret_name, format, old_id]
            .map(str::to_owned)
    };
    sheet(&COLUMNS, rows.map(cells))
}

/// The owners' names are those that `find_owner` in the scripts gives.
fn format_for(owner: &str) -> &'static Format {
    match owner {
        "Helm" | "Helm without a release" => &HELM_VALUES,
        "Sealed Secrets" => &SEALED_SECRET,
        "External Secrets" | "Vault Secrets Operator" => &SECRET_STORE,
        controller if controller.contains('/') => &SECRET_STORE,
        _ => &SECRET,
    }
}

/// Chooses names by which the plan can match a row to no other client than the Secret's own.
struct Names {
    /// How many clients and rows have each name, in any version.
    uses: HashMap<String, usize>,
}

impl Names {
    fn new(fleet: &Fleet) -> Self {
        let mut uses = HashMap::new();
        for entry in fleet.entries() {
            *uses.entry(entry.name.lineage.stem.clone()).or_default() += 1;
        }
        Self { uses }
    }

    fn choose(&mut self, row: &Surveyed) -> String {
        if let Some(client) = row.client.as_ref().filter(|_| row.state == ProbeState::InUse)
            && !client.name.is_empty()
            && self.uses.get(&Name::new(&client.name).lineage.stem) == Some(&1)
        {
            return client.name.clone();
        }
        let Probe { kind, cluster, namespace, .. } = &*row.probe;
        let mut name =
            [kind, cluster, namespace].map(|part| file_stem(part)).join("-").to_lowercase();
        loop {
            let uses = self.uses.entry(Name::new(&name).lineage.stem).or_default();
            *uses += 1;
            if *uses == 1 {
                return name;
            }
            name = format!("{name}-{uses}");
        }
    }
}
