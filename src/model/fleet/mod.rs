//! All the clients, with what searching, sorting and reviewing need worked out once.

pub(crate) mod bulk;
pub(crate) mod export;
pub(crate) mod finding;
pub(crate) mod flag;
pub(crate) mod name;
pub(crate) mod query;

use std::collections::HashMap;
use std::sync::{Arc, OnceLock};

use self::finding::Finding;
use self::flag::Flag;
use self::name::Name;
use crate::model::Timestamp;
use crate::model::client::Client;
use crate::model::text::{LowerNfkd, fold, natural_key};

#[derive(Debug, Default, PartialEq)]
pub struct Entry {
    pub client: Arc<Client>,
    pub roles: Vec<String>,
    pub findings: Vec<Finding>,
    pub(crate) name: Name,
    /// The client whose name is the newest version of this one's.
    pub(crate) successor: Option<Arc<Client>>,
    search_text: String,
    name_key: Vec<u8>,
}

impl Entry {
    pub(crate) fn flags(&self) -> impl Iterator<Item = Flag> {
        let succeeded = self.successor.is_some().then_some(Flag::HasSuccessor);
        self.findings.iter().copied().map(Flag::Finding).chain(succeeded)
    }

    pub(crate) fn has(&self, flag: Flag) -> bool {
        self.flags().any(|own| own == flag)
    }
}

#[derive(Debug)]
pub struct Fleet {
    entries: Vec<Arc<Entry>>,
    /// For each stem, the versions and positions of its clients, oldest version first.
    lineages: HashMap<String, Vec<(Option<u64>, usize)>>,
    /// Made at the first look-up, which a plain list never needs.
    positions: OnceLock<HashMap<String, usize>>,
    lower_nfkd: LowerNfkd,
}

impl Default for Fleet {
    fn default() -> Self {
        Self::new(Vec::<Arc<Client>>::new(), 0, str::to_ascii_lowercase)
    }
}

impl Fleet {
    pub fn new(
        clients: Vec<impl Into<Arc<Client>>>,
        now: Timestamp,
        lower_nfkd: LowerNfkd,
    ) -> Self {
        let clients: Vec<Arc<Client>> = clients.into_iter().map(Into::into).collect();
        let names: Vec<_> =
            clients.iter().map(|client| Name::new(&client.name, lower_nfkd)).collect();
        let mut lineages: HashMap<_, Vec<_>> = HashMap::with_capacity(clients.len());
        for (position, name) in names.iter().enumerate().filter(|(_, name)| !name.is_empty()) {
            lineages.entry(name.stem.clone()).or_default().push((name.version, position));
        }
        lineages.values_mut().for_each(|lineage| lineage.sort_unstable());
        let mut fleet =
            Self { entries: Vec::new(), lineages, positions: OnceLock::new(), lower_nfkd };
        let entry = |(client, name): (&Arc<Client>, Name)| {
            let roles = client.roles();
            let [label, id, role] = [client.label().trim(), &client.id, &roles.join(" ")]
                .map(|text| fold(text, lower_nfkd));
            let lineage = fleet.lineage(&name);
            let newest = lineage.last().filter(|(version, _)| *version > name.version);
            Arc::new(Entry {
                findings: Finding::of(
                    client,
                    &roles,
                    of_version(lineage, name.version).len() > 1,
                    now,
                ),
                successor: newest.and_then(|(_, position)| clients.get(*position).cloned()),
                name_key: natural_key(&label),
                search_text: [label, id, role].join(" "),
                client: client.clone(),
                name,
                roles,
            })
        };
        fleet.entries = clients.iter().zip(names).map(entry).collect();
        fleet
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

    /// A name as this fleet compares it.
    pub(crate) fn name(&self, name: &str) -> Name {
        Name::new(name, self.lower_nfkd)
    }

    fn lineage(&self, name: &Name) -> &[(Option<u64>, usize)] {
        self.lineages.get(&name.stem).map_or(&[], Vec::as_slice)
    }

    /// The clients of this very name.
    pub(crate) fn named(&self, name: &Name) -> impl Iterator<Item = &Arc<Entry>> + use<'_> {
        let namesakes = of_version(self.lineage(name), name.version);
        namesakes.iter().filter_map(|(_, position)| self.entries.get(*position))
    }

    /// The clients of this name and of its later versions, oldest version first.
    pub(crate) fn named_or_later(
        &self,
        name: &Name,
    ) -> impl Iterator<Item = &Arc<Entry>> + use<'_> {
        let lineage = self.lineage(name);
        let (_, from) = lineage.split_at(lineage.partition_point(|(own, _)| *own < name.version));
        from.iter().filter_map(|(_, position)| self.entries.get(*position))
    }

    pub fn has_name(&self, name: &str) -> bool {
        self.named(&self.name(name)).next().is_some()
    }

    /// "probe" leads to "probe-v2", or to the version after the newest that a client has.
    pub fn next_free_name(&self, name: &str) -> String {
        name::successor(name, self.lineage(&self.name(name)).last().and_then(|(newest, _)| *newest))
    }

    pub fn count_with(&self, finding: Finding) -> usize {
        self.count_flagged(Flag::Finding(finding))
    }

    pub(crate) fn flags_of(&self, id: &str) -> Vec<Flag> {
        self.get(id).map(|entry| entry.flags().collect()).unwrap_or_default()
    }

    pub(crate) fn count_flagged(&self, flag: Flag) -> usize {
        self.entries.iter().filter(|entry| entry.has(flag)).count()
    }

    /// The commonest role first.
    pub fn role_counts(&self) -> Vec<(String, usize)> {
        let mut counts: HashMap<String, usize> = HashMap::new();
        for role in self.entries.iter().flat_map(|entry| &entry.roles) {
            *counts.entry(role.clone()).or_default() += 1;
        }
        let mut counts: Vec<_> = counts.into_iter().collect();
        counts.sort_unstable_by(|a, b| b.1.cmp(&a.1).then(a.0.cmp(&b.0)));
        counts
    }
}

fn of_version(lineage: &[(Option<u64>, usize)], version: Option<u64>) -> &[(Option<u64>, usize)] {
    let start = lineage.partition_point(|(own, _)| *own < version);
    let end = lineage.partition_point(|(own, _)| *own <= version);
    lineage.get(start..end).unwrap_or_default()
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::model::testing::{client, fleet};

    #[test]
    fn names_repeat_whatever_their_case_but_missing_names_do_not() {
        let names = ["Probe", " probe", "other", "", ""];
        let fleet = fleet(names.iter().map(|name| client("id", name, "OBSERVER")).collect());
        assert_eq!(fleet.count_with(Finding::DuplicateName), 2);
    }

    #[test]
    fn a_suggested_name_skips_those_in_use() {
        let fleet =
            fleet(vec![client("1", "probe-v2", "OBSERVER"), client("2", "probe-v3", "OBSERVER")]);
        assert_eq!(fleet.next_free_name("probe-v2"), "probe-v4");
        assert_eq!(fleet.next_free_name("Probe"), "Probe-v4");
        assert_eq!(fleet.next_free_name("cluster-7"), "cluster-7-v2");
    }

    #[test]
    fn the_newest_version_succeeds_all_the_others() {
        let names = ["probe-v10", "Probe", "probe-v9", "probe-2", ""];
        let fleet = fleet(names.iter().map(|name| client(name, name, "OBSERVER")).collect());
        let successors =
            fleet.entries().iter().map(|entry| Some(entry.successor.as_ref()?.label()));
        let newest = Some("probe-v10");
        assert_eq!(successors.collect::<Vec<_>>(), [None, newest, newest, None, None]);
    }

    #[test]
    fn roles_are_counted_commonest_first() {
        let fleet =
            fleet(["B", "C", "A", "C"].iter().map(|role| client("id", "a", role)).collect());
        assert_eq!(fleet.role_counts(), [("C".into(), 2), ("A".into(), 1), ("B".into(), 1)]);
    }
}
