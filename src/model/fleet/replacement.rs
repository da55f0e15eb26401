//! Finds each client's replacement. If this page created the replacement, the old client's ID is
//! known. Otherwise the names decide, but only when they leave no doubt.

use std::collections::HashMap;
use std::sync::Arc;

use super::lineages::Lineages;
use super::name::{Name, Tags};
use crate::model::client::Client;
use crate::model::text::LowerNfkd;

/// The clients that this page created, by ID, each with the client that it replaces, if any.
pub type CreatedHere = HashMap<String, Option<Arc<Client>>>;

pub(super) struct ReplacementFinder<'a> {
    clients: &'a [Arc<Client>],
    lineages: &'a Lineages,
    created_here: &'a CreatedHere,
    lower_nfkd: LowerNfkd,
    replacements_by_old_id: HashMap<&'a str, usize>,
    /// How many clients of a shared name have each short tag.
    short_tags: HashMap<(&'a Name, String), usize>,
}

impl<'a> ReplacementFinder<'a> {
    pub fn new(
        clients: &'a [Arc<Client>],
        names: &'a [Name],
        lineages: &'a Lineages,
        created_here: &'a CreatedHere,
        lower_nfkd: LowerNfkd,
    ) -> Self {
        let mut replacements_by_old_id = HashMap::new();
        let mut short_tags = HashMap::new();
        for (position, (client, name)) in clients.iter().zip(names).enumerate() {
            if let Some(Some(old)) = created_here.get(&client.id) {
                replacements_by_old_id.insert(old.id.as_str(), position);
            }
            if lineages.named(name).len() > 1 {
                *short_tags.entry((name, Tags::of(&client.id).short)).or_default() += 1;
            }
        }
        Self { clients, lineages, created_here, lower_nfkd, replacements_by_old_id, short_tags }
    }

    /// The tag that distinguishes this client from others of its name. None if the name is unique.
    pub fn tag(&self, client: &Client, name: &'a Name) -> Option<String> {
        if self.short_tags.is_empty() || self.lineages.named(name).len() < 2 {
            return None;
        }
        let Tags { short, long } = Tags::of(&client.id);
        let sharing = *self.short_tags.get(&(name, short.clone()))?;
        Some(if sharing == 1 { short } else { long })
    }

    pub fn replacement(&self, client: &Client, name: &'a Name) -> Option<&'a Arc<Client>> {
        let by_id = self.replacements_by_old_id.get(client.id.as_str()).copied();
        let position = by_id
            .or_else(|| self.by_tag(client, name))
            .or_else(|| self.by_version(client, name))?;
        self.clients.get(position)
    }

    fn by_tag(&self, client: &Client, name: &'a Name) -> Option<usize> {
        if self.lineages.tagged(&name.lineage.stem).is_empty() {
            return None;
        }
        let Tags { short, long } = Tags::of(&client.id);
        let own = self.tag(client, name).unwrap_or(short);
        let newest =
            [own, long].iter().find_map(|tag| self.lineages.newest(&name.lineage.tagged(tag)))?;
        (newest.version > name.version).then_some(newest.position)
    }

    fn by_version(&self, client: &Client, name: &Name) -> Option<usize> {
        let newest = self.lineages.newest(&name.lineage)?;
        if newest.version == name.version || self.lineages.named(name).len() > 1 {
            return None;
        }
        let Some(Some(old)) = self.created_here.get(&self.clients.get(newest.position)?.id) else {
            return Some(newest.position);
        };
        // A replacement of this client's replacement also counts.
        let old_name = Name::new(&old.name, self.lower_nfkd);
        let is_own = old.id == client.id || (name.leads_to(&old_name) && old_name != *name);
        is_own.then_some(newest.position)
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::model::fleet::Fleet;
    use crate::model::testing::{NOW, client, lower_nfkd};

    /// A client is written "id name". `created_here` pairs a replacement's ID with its old client.
    fn replacements(clients: &[&str], created_here: &[(&str, &str)]) -> Vec<String> {
        let parse = |text: &str| {
            let (id, name) = text.split_once(' ').unwrap();
            Arc::new(client(id, name, "X"))
        };
        let known =
            created_here.iter().map(|(id, old)| (id.to_string(), Some(parse(old)))).collect();
        let clients = clients.iter().map(|text| parse(text)).collect();
        let fleet = Fleet::knowing(&known, clients, NOW, lower_nfkd);
        let replacements = fleet.entries().iter().map(|entry| entry.replacement.as_ref());
        replacements
            .map(|replacement| replacement.map_or("-".into(), |replacement| replacement.id.clone()))
            .collect()
    }

    #[test]
    fn the_newest_version_is_the_replacement_of_all_the_others() {
        let clients = ["1 probe-v10", "2 Probe", "3 probe-v9", "4 probe-2", "5 "];
        assert_eq!(replacements(&clients, &[]), ["-", "1", "1", "-", "-"]);
    }

    #[test]
    fn one_replacement_never_counts_for_two_clients_of_one_name() {
        assert_eq!(replacements(&["1 a", "2 a", "3 a-v2"], &[]), ["-", "-", "-"]);
        assert_eq!(replacements(&["1 a", "2 a", "3 a-v2-of-2"], &[]), ["-", "3", "-"]);
        assert_eq!(replacements(&["1 a", "3 a-v2-of-2", "4 a-v3-of-2"], &[]), ["-", "4", "-"]);
    }

    #[test]
    fn a_replacement_that_this_page_created_is_matched_by_id() {
        assert_eq!(replacements(&["1 a", "2 a", "3 b"], &[("3", "2 a")]), ["-", "3", "-"]);
        assert_eq!(replacements(&["1 a", "3 a-v2"], &[("3", "2 a")]), ["-", "-"]);
        assert_eq!(replacements(&["1 a", "2 a-v2", "3 a-v3"], &[("3", "2 a-v2")]), ["3", "3", "-"]);
    }
}
