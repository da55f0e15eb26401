//! All the clients, with what searching, sorting and reviewing need worked out once.

pub(crate) mod bulk;
pub(crate) mod export;
pub(crate) mod finding;
pub(crate) mod order;
pub(crate) mod query;

use std::collections::HashMap;
use std::sync::Arc;

use crate::model::Timestamp;
use crate::model::client::Client;
use crate::model::fleet::finding::Finding;
use crate::model::fleet::order::{SortKey, order_of};
use crate::model::text::{LowerNfkd, fold, natural_key};

#[derive(Debug, Default, PartialEq)]
pub struct Entry {
    pub client: Arc<Client>,
    pub roles: Vec<String>,
    pub findings: Vec<Finding>,
    search_text: String,
    name_key: Vec<u8>,
}

#[derive(Debug, Default)]
pub struct Fleet {
    entries: Vec<Arc<Entry>>,
    name_counts: HashMap<String, usize>,
}

/// Names that differ only in letter case or outer spaces count as one.
fn comparable(name: &str) -> String {
    name.trim().to_ascii_lowercase()
}

impl Fleet {
    pub fn new(
        clients: Vec<impl Into<Arc<Client>>>,
        now: Timestamp,
        lower_nfkd: LowerNfkd,
    ) -> Self {
        let clients: Vec<Arc<Client>> = clients.into_iter().map(Into::into).collect();
        let mut fleet = Self {
            entries: Vec::with_capacity(clients.len()),
            name_counts: HashMap::with_capacity(clients.len()),
        };
        for name in
            clients.iter().map(|client| comparable(&client.name)).filter(|name| !name.is_empty())
        {
            *fleet.name_counts.entry(name).or_default() += 1;
        }
        for client in clients {
            let roles = client.roles();
            let [name, id, role] = [client.label().trim(), &client.id, &roles.join(" ")]
                .map(|text| fold(text, lower_nfkd));
            fleet.entries.push(Arc::new(Entry {
                findings: Finding::of(&client, &roles, fleet.count_named(&client.name) > 1, now),
                name_key: natural_key(&name),
                search_text: [name, id, role].join(" "),
                roles,
                client,
            }));
        }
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
        self.entries.iter().find(|entry| entry.client.id == id)
    }

    fn count_named(&self, name: &str) -> usize {
        self.name_counts.get(&comparable(name)).copied().unwrap_or(0)
    }

    pub fn has_name(&self, name: &str) -> bool {
        self.count_named(name) > 0
    }

    /// "probe" leads to "probe-v2", and that to "probe-v3". A bare number might name a cluster.
    pub fn next_free_name(&self, name: &str) -> String {
        let name = name.trim();
        let numbered = name
            .rsplit_once("-v")
            .and_then(|(stem, number)| Some((stem, number.parse::<u32>().ok()?)));
        let (stem, number) = numbered.unwrap_or((name, 1));
        let mut candidates = (u64::from(number) + 1..).map(|number| format!("{stem}-v{number}"));
        candidates.find(|name| !self.has_name(name)).unwrap_or_default()
    }

    pub fn count_with(&self, finding: Finding) -> usize {
        self.entries.iter().filter(|entry| entry.findings.contains(&finding)).count()
    }

    /// The commonest role first.
    pub fn role_counts(&self) -> Vec<(String, usize)> {
        let mut counts: HashMap<String, usize> = HashMap::new();
        for role in self.entries.iter().flat_map(|entry| &entry.roles) {
            *counts.entry(role.clone()).or_default() += 1;
        }
        let counts: Vec<_> = counts.into_iter().collect();
        let keys: Vec<_> = counts
            .iter()
            .map(|(name, count)| SortKey::number(u64::MAX - *count as u64).then(name.as_bytes()))
            .collect();
        order_of(&keys).iter().filter_map(|position| counts.get(*position).cloned()).collect()
    }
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
        assert_eq!(fleet.next_free_name("cluster-7"), "cluster-7-v2");
    }

    #[test]
    fn roles_are_counted_commonest_first() {
        let fleet =
            fleet(["B", "C", "A", "C"].iter().map(|role| client("id", "a", role)).collect());
        assert_eq!(fleet.role_counts(), [("C".into(), 2), ("A".into(), 1), ("B".into(), 1)]);
    }
}
