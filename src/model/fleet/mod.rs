//! All the clients. Their names are indexed once for each list.

pub mod export;
pub mod finding;
mod lineages;
pub mod name;
pub mod query;
pub mod replacement;
pub mod search;
pub mod target;
pub mod to_delete;

use std::cmp::Reverse;
use std::collections::{HashMap, HashSet};
use std::sync::{Arc, OnceLock};

use rustc_hash::FxHashMap;

use self::finding::Finding;
use self::lineages::{Lineages, Member};
use self::name::{Lineage, Name};
use self::replacement::{CreatedHere, Replacement, ReplacementFinder};
use self::search::LazyKeys;
use crate::model::Timestamp;
use crate::model::client::Client;
use crate::model::order::OrderBy;

/// A client, with the facts that are derived from it and from the rest of the list.
#[derive(Debug, Default, PartialEq)]
pub struct Entry {
    pub client: Arc<Client>,
    pub roles: Vec<String>,
    /// When the list was read.
    age_seconds: Option<i64>,
    pub name: Name,
    /// The clients that were made to take over from this one. A shared client can have several.
    pub replacements: Vec<Replacement>,
    /// The start of the ID, if another client has the same name. See `name`.
    pub tag: Option<String>,
    /// Whether this page created the client and received its secret.
    pub is_new: bool,
    keys: LazyKeys,
}

impl Entry {
    /// Whether the name of this client's replacement will end in a tag.
    pub fn passes_on_a_tag(&self) -> bool {
        self.tag.is_some() || self.name.lineage.tag.is_some()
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
    /// By this computer's clock. The list says nothing about a request that ended later.
    pub requested_at_ms: i64,
    pub received_at_ms: i64,
    /// How far the server's clock is ahead of this computer's, if the server tells the time.
    pub server_lead_ms: Option<i64>,
}

impl Snapshot {
    pub fn lacks(&self, id: &str) -> bool {
        self.is_whole && self.fleet.get(id).is_none()
    }
}

#[derive(Debug)]
pub struct Fleet {
    entries: Vec<Arc<Entry>>,
    lineages: Lineages,
    /// Each client's position, by ID. Built at the first look-up, to keep loading fast.
    positions: OnceLock<FxHashMap<String, usize>>,
    /// For each replacement's ID, the IDs of its old clients. Also built at the first look-up.
    old_ids: OnceLock<HashMap<String, Vec<String>>>,
}

impl Default for Fleet {
    fn default() -> Self {
        Self::new(&CreatedHere::new(), Vec::new(), 0)
    }
}

impl Fleet {
    pub fn new(created_here: &CreatedHere, clients: Vec<Arc<Client>>, now: Timestamp) -> Self {
        let names: Vec<_> = clients.iter().map(|client| Name::new(&client.name)).collect();
        let lineages = Lineages::new(&names, &clients);
        let finder = ReplacementFinder::new(&clients, &names, &lineages, created_here);
        let entry = |(client, name): (&Arc<Client>, _)| {
            let roles = client.roles();
            let tag = finder.tag(client, name);
            Arc::new(Entry {
                age_seconds: client.created_at.map(|created| now - created),
                replacements: finder.replacements(client, name),
                is_new: created_here.contains_key(&client.id),
                keys: LazyKeys::default(),
                client: client.clone(),
                name: Name::clone(name),
                roles,
                tag,
            })
        };
        let entries = clients.iter().zip(&names).map(entry).collect();
        Self { entries, lineages, positions: OnceLock::new(), old_ids: OnceLock::new() }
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

    fn entries_of<'a>(&'a self, members: &'a [Member]) -> impl Iterator<Item = &'a Arc<Entry>> {
        members.iter().filter_map(|member| self.entries.get(member.position))
    }

    /// The clients with exactly this name and version.
    pub fn named(&self, name: &Name) -> impl Iterator<Item = &Arc<Entry>> + use<'_> {
        self.entries_of(self.lineages.named(name))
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

    /// The clients that this one replaces, directly or through others.
    pub fn ids_replaced_by(&self, id: &str) -> Vec<String> {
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
        let mut waiting = vec![id];
        while let Some(new_id) = waiting.pop() {
            for old_id in old_ids.get(new_id).into_iter().flatten().filter(|id| seen.insert(*id)) {
                found.push(old_id.clone());
                waiting.push(old_id);
            }
        }
        found
    }

    pub fn findings_of(&self, id: &str) -> Vec<Finding> {
        self.get(id).map(|entry| entry.findings().collect()).unwrap_or_default()
    }

    /// The most common role comes first.
    pub fn role_counts(&self) -> Vec<(String, usize)> {
        role_counts(&self.entries)
    }
}

fn role_counts(entries: &[Arc<Entry>]) -> Vec<(String, usize)> {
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
        assert_eq!(fleet.role_counts(), [("C".into(), 2), ("A".into(), 1), ("B".into(), 1)]);
    }
}
