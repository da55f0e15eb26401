//! The rows for what the user has selected in the list or on the Probes screen.

use std::collections::HashSet;
use std::sync::Arc;

use super::Note;
use super::row::{Row, Source, Wanted};
use crate::model::client::Client;
use crate::model::client::draft::Draft;
use crate::model::fleet::name::Name;
use crate::model::fleet::{Entry, Fleet};
use crate::model::handover::planned::format_for;
use crate::model::handover::probe::PROBE;
use crate::model::instance::user::User;
use crate::model::inventory::{Facts, Probe};
use crate::model::text::file_stem;

impl Row {
    pub fn of_clients(clients: &[Arc<Client>]) -> Vec<Self> {
        clients.iter().map(|old| Self::selected(Some(old), &Draft::copy_of(old))).collect()
    }

    /// Each Secret gets a client of its own.
    pub fn of_probes(probes: &[Arc<Probe>], fleet: &Fleet) -> Vec<Self> {
        let (mut secrets, mut names) = (HashSet::new(), HashSet::new());
        let row = |probe: &Arc<Probe>| {
            let old = fleet.get(&probe.client_id).map(Arc::as_ref);
            let is_own =
                |old: &&Entry| old.count_secrets() < 2 && old.tag.is_none() && !old.name.is_empty();
            let name = match old.filter(is_own).or(fleet.newest_for(probe.secret())) {
                Some(own) => own.client.label().into(),
                None => name_of_place(probe, fleet, &mut names),
            };
            let mut draft = Draft { name, ..Draft::default() };
            draft.set_purpose(Some(&PROBE));
            // Without an owner, any format suits the Secret.
            let format = if probe.owner.is_empty() { "" } else { format_for(probe).key };
            let mut facts = Facts::default();
            facts.set_destination(probe.secret(), format);
            Self {
                facts: Arc::new(facts),
                secret_owner: probe.owner.clone(),
                ..Self::selected(old.map(|old| &*old.client), &draft)
            }
        };
        probes.iter().filter(|probe| secrets.insert(probe.secret())).map(row).collect()
    }

    fn selected(old: Option<&Client>, draft: &Draft) -> Self {
        let wanted = match draft.validate(&User::default()) {
            Ok(client) => Ok(Wanted { client, purpose: draft.purpose, states_methods: true }),
            Err(errors) => {
                Err(errors.into_iter().map(Note::Invalid).chain([Note::NeedsForm]).collect())
            }
        };
        Self {
            source: Source::Selection,
            place: None,
            id: old.map(|old| old.id.clone()),
            name: draft.name.clone(),
            wanted,
            facts: Arc::default(),
            instance: Default::default(),
            secret_owner: String::new(),
        }
    }
}

/// A name that no client and no other row has in any version.
fn name_of_place(probe: &Probe, fleet: &Fleet, taken: &mut HashSet<String>) -> String {
    let place = [&probe.kind, &probe.cluster, &probe.namespace]
        .map(|part| file_stem(part))
        .join("-")
        .to_lowercase();
    let numbered =
        (1..).map(|number| if number == 1 { place.clone() } else { format!("{place}-{number}") });
    let mut free = numbered.filter(|name| fleet.newest_of(&Name::new(name).lineage).is_none());
    free.find(|name| taken.insert(name.clone())).unwrap_or_default()
}
