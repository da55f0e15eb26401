//! All the clients, with everything that follows from the list and the inventory.

pub mod claims;
pub mod finding;
mod lineages;
pub mod name;
pub mod pasted_list;
pub mod proof;
pub mod query;
pub mod replacement;
pub mod search;
pub mod standing;
pub mod status;
pub mod target;
pub mod to_delete;

use std::cmp::Reverse;
use std::collections::{HashMap, HashSet};
use std::sync::{Arc, OnceLock};

use rustc_hash::FxHashMap;

use self::claims::Unsaved;
use self::lineages::{Lineages, Member};
use self::name::{Lineage, Name};
use self::proof::Proof;
use self::replacement::{Replacement, ReplacementFinder};
use self::search::LazyKeys;
use self::standing::{Evidence, Known, Standing};
use crate::model::Timestamp;
use crate::model::client::Client;
use crate::model::inventory::{Facts, Inventory, RequestId};
use crate::model::order::OrderBy;

/// A client, with the facts that are derived from it, the rest of the list and the inventory.
#[derive(Debug, Default, PartialEq)]
pub struct Entry {
    pub client: Arc<Client>,
    pub roles: Vec<String>,
    /// When the list was read.
    age_seconds: Option<i64>,
    pub name: Name,
    pub facts: Arc<Facts>,
    pub unsaved: Option<Unsaved>,
    pub standing: Standing,
    /// The clients that take over from this one, or else the one that its name hints at.
    pub replacements: Vec<Replacement>,
    /// The start of the ID, if another client has the same name. See `name`.
    pub tag: Option<String>,
    /// Whether this page created the client and received its secret.
    pub is_new: bool,
    keys: LazyKeys,
}

impl Entry {
    /// The clusters in which a probe was last seen with this client, or else that of its destination.
    pub fn clusters(&self) -> Vec<&str> {
        let mut clusters: Vec<_> =
            self.standing.sightings.iter().map(|probe| &*probe.cluster).collect();
        clusters.order_by(|cluster| *cluster);
        clusters.dedup();
        if clusters.is_empty() && !self.facts.cluster.is_empty() {
            clusters.push(&self.facts.cluster);
        }
        clusters
    }

    /// How many Secrets were last seen holding this client.
    pub fn count_secrets(&self) -> usize {
        self.standing.sightings.iter().map(|probe| probe.secret()).collect::<HashSet<_>>().len()
    }
}

/// What a read of the list revealed about the responses, apart from the clients in them.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub struct ListShape {
    pub pages: usize,
    pub unreadable: usize,
    /// How many more entries the server counted than it sent.
    pub withheld: usize,
    /// The server's paging went in circles.
    pub never_ends: bool,
    pub is_bare_object: bool,
    pub has_secret_field: bool,
}

/// One read of the list.
#[derive(Clone, Debug)]
pub struct Snapshot {
    pub fleet: Arc<Fleet>,
    /// Only a complete list can prove that a client does not exist.
    pub is_whole: bool,
    /// By this page's steady clock. The list says nothing about a request that ended later.
    pub requested_at_ms: i64,
    /// `Inventory::revision` at that moment.
    pub revision: u64,
    /// How far the server's clock is ahead of this page's, if the server tells the time.
    pub server_lead_ms: Option<i64>,
}

impl Snapshot {
    pub fn requested_at_server_ms(&self) -> i64 {
        self.requested_at_ms + self.server_lead_ms.unwrap_or(0)
    }

    pub fn lacks(&self, id: &str) -> bool {
        self.is_whole && self.fleet.get(id).is_none()
    }
}

/// Everything that a fleet depends on, other than the list.
pub struct Knowledge<'a> {
    pub inventory: &'a Inventory,
    /// From the link that is open.
    pub proof: Option<&'a Proof>,
    /// The clients whose secret this page has received.
    pub created_here: &'a HashSet<String>,
    pub now: Timestamp,
    /// False if `now` is by this computer's clock.
    pub knows_server_time: bool,
}

#[derive(Debug, Default)]
pub struct Fleet {
    entries: Vec<Arc<Entry>>,
    lineages: Lineages,
    claims_by_request: FxHashMap<RequestId, Vec<(String, Unsaved)>>,
    /// Each client's position, by ID. Built at the first look-up, to keep loading fast.
    positions: OnceLock<FxHashMap<String, usize>>,
    /// The position of the newest client whose destination is each Secret. Built in the same way.
    positions_by_secret: OnceLock<HashMap<[String; 3], usize>>,
    /// For each replacement's ID, the IDs of its old clients. Also built at the first look-up.
    old_ids: OnceLock<HashMap<String, Vec<String>>>,
}

impl Fleet {
    pub fn new(clients: &[Arc<Client>], knowledge: &Knowledge) -> Self {
        let names: Vec<_> = clients.iter().map(|client| Name::new(&client.name)).collect();
        let lineages = Lineages::new(&names, clients);
        let claims = claims::find(clients, &lineages, knowledge);
        let all = Known::all(clients, &names, &claims, knowledge);
        let evidence = Evidence::new(&all, knowledge);
        let finder = ReplacementFinder::new(&all, &lineages);
        let mut claims_by_request: FxHashMap<_, Vec<_>> = FxHashMap::default();
        let entry = |known| {
            let &Known { client, name, ref facts, unsaved, .. } = known;
            for claim in claims.get(&client.id).into_iter().flatten() {
                claims_by_request
                    .entry(claim.request)
                    .or_default()
                    .push((client.id.clone(), claim.unsaved));
            }
            let standing = evidence.standing(known);
            Arc::new(Entry {
                age_seconds: client.created_at.map(|created| knowledge.now - created),
                replacements: finder.replacements(known, &standing),
                is_new: knowledge.created_here.contains(&client.id),
                keys: LazyKeys::default(),
                roles: client.roles(),
                tag: finder.tag(client, name),
                client: client.clone(),
                name: name.clone(),
                facts: facts.clone(),
                unsaved,
                standing,
            })
        };
        let entries = all.iter().map(entry).collect();
        Self { entries, lineages, claims_by_request, ..Self::default() }
    }

    /// The IDs of the listed clients that come from this request, or may, and have no saved secret.
    pub fn claimed_by(&self, request: RequestId) -> &[(String, Unsaved)] {
        self.claims_by_request.get(&request).map_or(&[], Vec::as_slice)
    }

    /// In the server's order.
    pub fn entries(&self) -> &[Arc<Entry>] {
        &self.entries
    }

    pub fn clients(&self) -> impl Iterator<Item = &Arc<Client>> {
        self.entries.iter().map(|entry| &entry.client)
    }

    pub fn get(&self, id: &str) -> Option<&Arc<Entry>> {
        let ids = || self.clients().map(|client| client.id.clone()).zip(0..).collect();
        self.entries.get(*self.positions.get_or_init(ids).get(id)?)
    }

    /// The newest client whose destination is this Secret.
    pub fn newest_for(&self, secret: [&str; 3]) -> Option<&Entry> {
        let positions = self.positions_by_secret.get_or_init(|| {
            let placed =
                self.entries.iter().zip(0..).filter(|(entry, _)| !entry.facts.cluster.is_empty());
            let mut placed: Vec<_> = placed.collect();
            placed.order_by(|(entry, _)| (entry.client.created_at, entry.name.version));
            placed
                .into_iter()
                .map(|(entry, position)| (entry.facts.secret().map(String::from), position))
                .collect()
        });
        Some(self.entries.get(*positions.get(&secret.map(String::from))?)?)
    }

    fn entries_of<'a>(&'a self, members: &'a [Member]) -> impl Iterator<Item = &'a Arc<Entry>> {
        members.iter().filter_map(|member| self.entries.get(member.position))
    }

    /// The clients with exactly this name and version.
    pub fn named(&self, name: &Name) -> impl Iterator<Item = &Arc<Entry>> + use<'_> {
        self.entries_of(self.lineages.named(name))
    }

    pub fn count_named(&self, name: &Name) -> usize {
        self.lineages.named(name).len()
    }

    /// The clients of this name and of its later versions, oldest version first.
    pub fn named_or_later(&self, name: &Name) -> impl Iterator<Item = &Arc<Entry>> + use<'_> {
        self.entries_of(self.lineages.named_or_later(name))
    }

    pub fn newest_of(&self, lineage: &Lineage) -> Option<&Arc<Entry>> {
        self.entries.get(self.lineages.newest(lineage)?.position)
    }

    /// The lineages with this stem that have a tag.
    pub fn tagged_lineages(&self, stem: &str) -> &[Lineage] {
        self.lineages.tagged(stem)
    }

    pub fn has_name(&self, name: &str) -> bool {
        self.named(&Name::new(name)).next().is_some()
    }

    /// An unused name for the replacement of the client with this ID: "probe" leads to "probe-v2".
    pub fn replacement_name(&self, name: &str, old_id: &str) -> String {
        self.name_after(name, self.get(old_id).map(Arc::as_ref))
    }

    pub fn name_after(&self, name: &str, old: Option<&Entry>) -> String {
        let mut lineage = Name::new(name).lineage;
        let mut version = None;
        if let Some(old) = old {
            lineage.tag = old.tag.clone().or_else(|| old.name.lineage.tag.clone());
            version = old.name.version;
        }
        let newest = self.lineages.newest(&lineage).and_then(|member| member.version);
        name::next_version(name, newest.max(version), lineage.tag.as_deref())
    }

    /// The other clients that this client's Secret may hold: those that it replaces, directly or
    /// through others, and the replacements that it already has.
    pub fn ids_related_to(&self, id: &str) -> Vec<String> {
        let old_ids = self.old_ids.get_or_init(|| {
            let mut old_ids: HashMap<_, Vec<_>> = HashMap::new();
            for old in &self.entries {
                for new in &old.replacements {
                    old_ids.entry(new.client.id.clone()).or_default().push(old.client.id.clone());
                }
            }
            old_ids
        });
        let (mut found, mut seen) = (Vec::new(), HashSet::new());
        let recorded = self.get(id).into_iter().flat_map(|entry| &entry.standing.replacements);
        found.extend(recorded.map(|new| new.id.clone()));
        let mut waiting = found.clone();
        waiting.push(id.into());
        while let Some(new_id) = waiting.pop() {
            for old_id in old_ids
                .get(&new_id)
                .into_iter()
                .flatten()
                .filter(|old| *old != id && seen.insert(*old))
            {
                found.push(old_id.clone());
                waiting.push(old_id.clone());
            }
        }
        found
    }
}

/// The most common role comes first.
pub fn role_counts(entries: &[Arc<Entry>]) -> Vec<(String, usize)> {
    let mut counts: FxHashMap<_, usize> = FxHashMap::default();
    for role in entries.iter().flat_map(|entry| &entry.roles) {
        *counts.entry(role).or_default() += 1;
    }
    let mut counts: Vec<_> =
        counts.into_iter().map(|(role, count)| (role.clone(), count)).collect();
    counts.order_by(|(role, count)| (Reverse(*count), role.clone()));
    counts
}

#[cfg(test)]
mod tests {
    use super::finding::Finding;
    use super::*;
    use crate::model::testing::{client, fleet};

    #[test]
    fn duplicate_names_ignore_letter_case_and_empty_names() {
        let names = ["Probe", " probe", "other", "", ""];
        let fleet = fleet(names.iter().map(|name| client("id", name, "OBSERVER")).collect());
        assert_eq!(
            fleet.entries().iter().filter(|entry| entry.has(Finding::DuplicateName)).count(),
            2
        );
    }

    #[test]
    fn a_suggested_name_skips_those_in_use() {
        let fleet =
            fleet(vec![client("1", "probe-v2", "OBSERVER"), client("2", "probe-v3", "OBSERVER")]);
        assert_eq!(fleet.replacement_name("probe-v2", "1"), "probe-v4");
        assert_eq!(fleet.replacement_name("Probe", "gone"), "Probe-v4");
        assert_eq!(fleet.replacement_name("cluster-7", "gone"), "cluster-7-v2");
    }

    #[test]
    fn replacements_of_clients_that_share_a_name_get_a_tag_from_the_id() {
        let ids = ["1a2b3c4d-0001", "1a2b3c4d-0002", "99887766-0003"];
        let fleet = fleet(ids.iter().map(|id| client(id, "a", "OBSERVER")).collect());
        assert_eq!(
            ids.map(|id| fleet.replacement_name("a", id)),
            ["a-v2-of-1a2b3c4d0001", "a-v2-of-1a2b3c4d0002", "a-v2-of-99887766"]
        );
    }

    #[test]
    fn the_most_common_role_is_counted_first() {
        let fleet =
            fleet(["B", "C", "A", "C"].iter().map(|role| client("id", "a", role)).collect());
        assert_eq!(
            role_counts(fleet.entries()),
            [("C".into(), 2), ("A".into(), 1), ("B".into(), 1)]
        );
    }
}
