//! The one rule for a client's status. `Evidence::standing` is a pure function of the list, the
//! inventory, the open link and the time, and every screen and download shows its result.

use std::iter::successors;
use std::sync::Arc;

use rustc_hash::{FxHashMap, FxHashSet};

use super::Knowledge;
use super::claims::{Claims, Unsaved};
use super::name::Name;
use super::status::Status;
use crate::model::Timestamp;
use crate::model::client::Client;
use crate::model::inventory::{Facts, MAX_CHAIN, Origin, Probe};

/// A client's status, with its evidence.
#[derive(Debug, Default, PartialEq)]
pub struct Standing {
    pub status: Option<Status>,
    pub due_at: Option<Timestamp>,
    /// The probes that were last seen with this client. Having none proves nothing.
    pub sightings: Vec<Arc<Probe>>,
    /// The replacements that were recorded or proved, except those that were overtaken. An overtaken
    /// client has the one that overtook it.
    pub replacements: Vec<Arc<Client>>,
    /// A later replacement for the same consumer, whose secret is saved.
    pub overtaken_by: Option<Arc<Client>>,
    /// The link from `rollout.sh` shows that a probe has connected with this client.
    pub is_connected: bool,
    /// The time of that link.
    pub proved_at: Option<Timestamp>,
}

impl Standing {
    pub fn is_in_use(&self) -> bool {
        !self.sightings.is_empty() || self.is_connected
    }
}

/// A listed client, with what the inventory says about it alone.
pub struct Known<'a> {
    pub client: &'a Arc<Client>,
    pub name: &'a Name,
    pub facts: Arc<Facts>,
    pub unsaved: Option<Unsaved>,
    /// Set if this client replaces an attempt whose secret is not saved: the client that the first
    /// attempt was to replace.
    first_old_id: Option<String>,
}

/// Equal for the replacements that were made for one consumer of one old client.
type Consumer<'a> = (&'a str, [&'a str; 3]);

impl<'a> Known<'a> {
    pub fn all(
        clients: &'a [Arc<Client>],
        names: &'a [Name],
        claims: &Claims,
        knowledge: &Knowledge,
    ) -> Vec<Self> {
        let (inventory, nothing) = (knowledge.inventory, Arc::<Facts>::default());
        let known = |(client, name): (&'a Arc<Client>, _)| {
            let claim = claims.get(&client.id).and_then(|claims| claims.first());
            let request = claim
                .filter(|claim| claim.unsaved != Unsaved::Uncertain)
                .and_then(|claim| inventory.request(claim.request));
            let is_test = request.is_some_and(|request| request.origin == Origin::Check);
            let facts = inventory.client(&client.id).cloned();
            let facts = facts.or_else(|| Some(Arc::new(request?.facts.clone())));
            let unsaved = claim.filter(|_| !is_test).map(|claim| claim.unsaved);
            let facts = facts.unwrap_or_else(|| nothing.clone());
            Self { client, name, facts, unsaved, first_old_id: None }
        };
        let mut all: Vec<_> = clients.iter().zip(names).map(known).collect();
        let attempts =
            all.iter().filter(|known| known.unsaved.is_some() && !known.facts.replaces.is_empty());
        let attempts: FxHashMap<_, _> =
            attempts.map(|known| (&known.client.id, known.facts.clone())).collect();
        for known in all.iter_mut().filter(|_| !attempts.is_empty()) {
            let chain = successors(attempts.get(&known.facts.replaces), |facts| {
                attempts.get(&facts.replaces)
            });
            known.first_old_id = chain.take(MAX_CHAIN).last().map(|facts| facts.replaces.clone());
        }
        all
    }

    fn old_ids(&self) -> impl Iterator<Item = &str> {
        [&*self.facts.replaces]
            .into_iter()
            .filter(|id| !id.is_empty())
            .chain(self.first_old_id.as_deref())
    }

    fn consumer(&self) -> Option<Consumer<'_>> {
        let facts = &*self.facts;
        let place = match (facts.cluster.is_empty(), facts.replaces_in_part) {
            (false, _) => facts.secret(),
            _ if facts.replaces.is_empty() => return None,
            (true, true) => ["", "", &self.name.lineage.stem],
            (true, false) => [""; 3],
        };
        Some((self.first_old_id.as_ref().unwrap_or(&facts.replaces), place))
    }

    /// Two replacements can be created within one second.
    fn age(&self) -> impl Ord {
        let saved_at = self.facts.saved_at;
        (self.client.created_at, saved_at.is_some(), self.name.version, saved_at)
    }
}

pub struct Evidence<'a> {
    knowledge: &'a Knowledge<'a>,
    sightings_by_id: FxHashMap<&'a str, Vec<&'a Arc<Probe>>>,
    recorded_by_old_id: FxHashMap<&'a str, Vec<&'a Known<'a>>>,
    /// For each consumer, its newest client whose secret is saved.
    newest_saved: FxHashMap<Consumer<'a>, &'a Known<'a>>,
    /// The replacements that the link names, for each old client whose replacements all exist.
    proved_by_old_id: FxHashMap<&'a str, Vec<&'a Known<'a>>>,
    connected_ids: FxHashSet<&'a str>,
}

impl<'a> Evidence<'a> {
    pub fn new(all: &'a [Known<'a>], knowledge: &'a Knowledge<'a>) -> Self {
        let mut sightings_by_id: FxHashMap<_, Vec<_>> = FxHashMap::default();
        for probe in knowledge.inventory.probes() {
            probe.client_ids().for_each(|id| sightings_by_id.entry(id).or_default().push(probe));
        }
        let mut recorded_by_old_id: FxHashMap<_, Vec<_>> = FxHashMap::default();
        let mut newest_saved = FxHashMap::default();
        for known in all {
            for old_id in known.old_ids() {
                recorded_by_old_id.entry(old_id).or_default().push(known);
            }
            if let Some(consumer) = known.consumer().filter(|_| known.facts.saved_at.is_some()) {
                let newest = newest_saved.entry(consumer).or_insert(known);
                if known.age() > newest.age() {
                    *newest = known;
                }
            }
        }
        let proved_by_old_id =
            proved_replacements(all, knowledge, |id| sightings_by_id.contains_key(id));
        let connected_ids =
            proved_by_old_id.values().flatten().map(|new| &*new.client.id).collect();
        Self {
            knowledge,
            sightings_by_id,
            recorded_by_old_id,
            newest_saved,
            proved_by_old_id,
            connected_ids,
        }
    }

    pub fn standing(&self, known: &Known) -> Standing {
        let Knowledge { inventory, proof, now, .. } = self.knowledge;
        let id = &*known.client.id;
        let overtaker = self.overtaker(known);
        let is_connected = self.connected_ids.contains(id);
        let proved = self.proved_by_old_id.get(id).map_or(&[][..], Vec::as_slice);
        let connected_overtaker =
            overtaker.filter(|later| self.connected_ids.contains(&*later.client.id));
        let sightings = self.sightings(id, &[proved, connected_overtaker.as_slice()].concat());
        let mut replacements = self.replacements(id, proved);
        let period = known.facts.rotate_after.unwrap_or(inventory.rotate_after());
        let due_at = known.client.created_at.and_then(|created| period.after(created));

        let is_in_use = !sightings.is_empty() || is_connected;
        let is_shown_unused = |later: &Known| {
            known.unsaved == Some(Unsaved::Lost)
                || connected_overtaker.is_some()
                || self.has_lost_its_secret_to(known, later)
        };
        let status = if !is_in_use && !proved.is_empty() {
            Some(Status::ReadyToDelete)
        } else if !is_in_use && overtaker.is_some_and(is_shown_unused) {
            Some(Status::UnusedReplacement)
        } else if !replacements.is_empty() || (overtaker.is_some() && known.unsaved.is_none()) {
            Some(if sightings.is_empty() { Status::HasReplacement } else { Status::NotSwitched })
        } else if matches!(known.unsaved, Some(Unsaved::Unconfirmed | Unsaved::Lost)) {
            Some(Status::SecretNotSaved)
        } else {
            due_at.is_some_and(|due_at| due_at <= *now).then_some(Status::Due)
        };
        if replacements.is_empty() {
            replacements.extend(overtaker.map(|later| later.client.clone()));
        }
        Standing {
            status,
            due_at,
            sightings,
            replacements,
            overtaken_by: overtaker.map(|later| later.client.clone()),
            is_connected,
            proved_at: proof.map(|proof| proof.time.min(*now)),
        }
    }

    fn overtaker<'b>(&'b self, known: &'b Known) -> Option<&'b Known<'b>> {
        let newest_saved: &FxHashMap<Consumer, &Known> = &self.newest_saved;
        newest_saved.get(&known.consumer()?).copied().filter(|newest| newest.age() > known.age())
    }

    fn replacements(&self, old_id: &str, proved: &[&Known]) -> Vec<Arc<Client>> {
        let recorded = self.recorded_by_old_id.get(old_id).into_iter().flatten();
        let unrecorded = proved.iter().filter(|new| new.old_ids().all(|id| id != old_id));
        let current = recorded.filter(|new| self.overtaker(new).is_none()).map(|new| new.client);
        current.chain(unrecorded.map(|new| new.client)).cloned().collect()
    }

    /// The sightings that the link does not contradict. Each of `connected` has taken over one
    /// Secret: its destination, or any Secret if no scan knows its cluster by that name.
    fn sightings(&self, id: &str, connected: &[&Known]) -> Vec<Arc<Probe>> {
        let Knowledge { inventory, proof, now, .. } = self.knowledge;
        let all = self.sightings_by_id.get(id).into_iter().flatten().map(|probe| Arc::clone(probe));
        let Some(proof) = proof.filter(|_| !connected.is_empty()) else { return all.collect() };
        let taken: FxHashSet<_> = connected.iter().map(|new| new.facts.secret()).collect();
        let unplaced =
            connected.iter().filter(|new| inventory.cluster(&new.facts.cluster).is_none());
        let all: Vec<_> = all.collect();
        let others: FxHashSet<_> = all
            .iter()
            .map(|probe| probe.secret())
            .filter(|secret| !taken.contains(secret))
            .collect();
        let covers_others = others.len() <= unplaced.count();
        let stands = |probe: &&Arc<Probe>| {
            // A link from the future comes from a fast clock, which the report probably shares.
            let seen_at = if proof.time > *now { probe.time.1 } else { probe.time.0 };
            seen_at > proof.time || (!covers_others && others.contains(&probe.secret()))
        };
        all.iter().filter(stands).cloned().collect()
    }

    /// Whether a scan has shown another client in this client's Secret. A scan from before `later`
    /// was created does not count, because this client may have been rolled out after it.
    fn has_lost_its_secret_to(&self, known: &Known, later: &Known) -> bool {
        let cluster = self.knowledge.inventory.cluster(&known.facts.cluster);
        cluster.iter().flat_map(|cluster| &cluster.probes).any(|probe| {
            let is_later = later.client.created_at.is_some_and(|created| probe.time.0 > created);
            probe.secret() == known.facts.secret()
                && (probe.client_id == later.client.id || (is_later && !probe.client_id.is_empty()))
        })
    }
}

fn proved_replacements<'a>(
    all: &'a [Known<'a>],
    knowledge: &'a Knowledge,
    was_seen: impl Fn(&str) -> bool,
) -> FxHashMap<&'a str, Vec<&'a Known<'a>>> {
    let mut proved: FxHashMap<_, Vec<_>> = FxHashMap::default();
    let Some(proof) = knowledge.proof else { return proved };
    let by_id: FxHashMap<_, _> = all.iter().map(|known| (&*known.client.id, known)).collect();
    let mut unproved = Vec::new();
    for (old_id, new_id) in &proof.pairs {
        match by_id.get(&**new_id).filter(|_| new_id != old_id) {
            Some(new) => proved.entry(&**old_id).or_default().push(*new),
            None => unproved.push(&**old_id),
        }
    }
    // An old client that is itself a replacement may never have reached its Secret. The script has not
    // searched for the clients before it, so only a scan can show where those were.
    let earlier = |id: &&str| {
        let facts = &by_id.get(id)?.facts;
        Some(&*facts.replaces).filter(|id| !id.is_empty() && !facts.replaces_in_part)
    };
    for (old_id, new) in proved.clone() {
        for id in successors(earlier(&old_id), earlier).take(MAX_CHAIN).filter(|id| was_seen(id)) {
            proved.entry(id).or_insert_with(|| new.clone());
        }
    }
    unproved.into_iter().for_each(|old_id| _ = proved.remove(old_id));
    proved
}
