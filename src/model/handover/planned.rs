//! A client to create, and what it inherits from the client that it replaces.

use std::sync::Arc;

use super::probe::{HELM_VALUES, SEALED_SECRET, SECRET, SECRET_STORE};
use super::{Destination, Format, Purpose};
use crate::model::client::Client;
use crate::model::client::draft::NewClient;
use crate::model::fleet::{Entry, Fleet};
use crate::model::inventory::{Facts, Inventory, Probe, parse_remark};

#[derive(Clone, Debug, Default, PartialEq)]
pub struct PlannedClient {
    pub client: NewClient,
    pub purpose: Option<&'static Purpose>,
    pub destination: Destination,
    /// Only the owner, the note and the period count. These never go to the server.
    pub facts: Arc<Facts>,
    /// The old client that this one replaces.
    pub replaces: Option<Arc<Client>>,
    /// The ID of an old client that was deleted first.
    pub revoked_id: Option<String>,
    /// The other clients that the old client's Secret may hold.
    pub earlier_ids: Vec<String>,
    /// How many consumers are known to use the old client, this one included.
    pub old_consumers: usize,
}

impl PlannedClient {
    pub fn new(client: NewClient, purpose: Option<&'static Purpose>) -> Self {
        let destination = Destination::usual_for(purpose.or(Purpose::implied_by(&client.role)));
        Self { client, purpose, destination, ..Self::default() }
    }

    /// The plan that an existing client would have had, for writing its files again.
    pub fn of_existing(entry: &Entry, fleet: &Fleet) -> Self {
        let (name, role) = (entry.client.label().into(), entry.client.role().unwrap_or_default());
        let mut planned = Self::new(NewClient { name, role, ..NewClient::default() }, None);
        planned.destination =
            planned.destination.with_facts(&facts_of(entry)).unwrap_or(planned.destination);
        planned.facts = entry.facts.clone();
        if let Some(old) = fleet.get(&entry.facts.replaces) {
            planned = planned.replacing(&old.client, fleet);
            planned.earlier_ids.retain(|id| *id != entry.client.id);
            planned.old_consumers =
                planned.old_consumers.max(1 + usize::from(entry.facts.replaces_in_part));
        } else if !entry.facts.replaces.is_empty() {
            planned.revoked_id = Some(entry.facts.replaces.clone());
        }
        planned
    }

    /// Empty for a client that replaces none.
    pub fn old_id(&self) -> &str {
        let listed = self.replaces.as_ref().map(|old| &*old.id);
        listed.or(self.revoked_id.as_deref()).unwrap_or_default()
    }

    pub fn replacing(self, old: &Arc<Client>, fleet: &Fleet) -> Self {
        Self {
            facts: Arc::new(self.facts.or(&inherited_from(&old.id, fleet))),
            replaces: Some(old.clone()),
            earlier_ids: fleet.ids_related_to(&old.id),
            old_consumers: fleet.get(&old.id).map_or(0, |entry| entry.count_secrets()).max(1),
            ..self
        }
    }

    /// What the inventory will know about the client.
    pub fn recorded_facts(&self) -> Facts {
        let mut facts = Facts {
            owner: parse_remark(&self.facts.owner).unwrap_or_default(),
            note: parse_remark(&self.facts.note).unwrap_or_default(),
            rotate_after: self.facts.rotate_after,
            replaces: self.old_id().into(),
            replaces_in_part: self.old_consumers > 1,
            ..Facts::default()
        };
        self.destination.note_in(&mut facts);
        facts
    }
}

pub fn facts_of(entry: &Entry) -> Facts {
    with_sighting(Facts::clone(&entry.facts), &entry.standing.sightings)
}

/// Like `facts_of`, for a client that has been deleted.
pub fn left_by(id: &str, inventory: &Inventory) -> Facts {
    let seen = inventory.probes().filter(|probe| probe.client_ids().any(|own| own == id));
    let facts = inventory.client(id).map(|facts| Facts::clone(facts)).unwrap_or_default();
    with_sighting(facts, &seen.cloned().collect::<Vec<_>>())
}

/// If a client's facts name no cluster, its destination is the one Secret that was seen with it.
fn with_sighting(mut facts: Facts, sightings: &[Arc<Probe>]) -> Facts {
    if let Some(probe) = sightings.first().filter(|probe| probe.has_volume())
        && facts.cluster.is_empty()
        && sightings.iter().all(|other| other.secret() == probe.secret())
    {
        facts.set_destination(probe.secret(), format_for(probe).key);
    }
    facts
}

/// What a replacement starts with. An earlier attempt can know more than the old client does.
pub fn inherited_from(old_id: &str, fleet: &Fleet) -> Facts {
    let Some(old) = fleet.get(old_id) else { return Facts::default() };
    let own = facts_of(old);
    let attempts = old.standing.replacements.iter().filter_map(|new| fleet.get(&new.id));
    match attempts.map(|new| &new.facts).find(|facts| !facts.replaces_in_part) {
        Some(earlier) if own.cluster.is_empty() => earlier.or(&own),
        Some(earlier) => own.or(earlier),
        None => own,
    }
}

pub fn format_for(probe: &Probe) -> &'static Format {
    // The owners' names are those that `find_owner` in the scripts gives.
    match probe.owner.as_str() {
        // Prometurbo's chart ignores Kubeturbo's values.
        "Helm" | "Helm without a release" if probe.kind == "Prometurbo" => &SECRET_STORE,
        "Helm" | "Helm without a release" => &HELM_VALUES,
        "Sealed Secrets" | "Argo CD" | "Flux" => &SEALED_SECRET,
        "External Secrets" | "Vault Secrets Operator" => &SECRET_STORE,
        controller if controller.contains('/') => &SECRET_STORE,
        _ => &SECRET,
    }
}
