//! The one rule for "replaces". A client replaces another if the user or the file said so, or if its
//! name says so and it is also newer.

use std::collections::HashMap;
use std::sync::Arc;

use super::Entry;
use super::lineages::Lineages;
use super::name::{Name, Tags};
use crate::i18n::list;
use crate::model::client::Client;
use crate::model::text::one_line;

/// The clients that this page created, by ID, each with the client that it replaces, if any.
pub type CreatedHere = HashMap<String, Option<Arc<Client>>>;

#[derive(Clone, Debug, PartialEq)]
pub struct Replacement {
    pub client: Arc<Client>,
    /// Only the names and the creation times link this client to the old one.
    is_by_name: bool,
}

/// A sign that two clients with related names may serve different consumers.
#[derive(Clone, Debug, PartialEq, thiserror::Error)]
#[error("{}", tr!(
    "The roles differ: this client has {old}, and “{name}” has {new}. Only their names link them, \
     so they may serve different consumers.",
    old,
    name,
    new
))]
pub struct OtherRole {
    old: String,
    name: String,
    new: String,
}

impl Replacement {
    /// For a replacement that the user or the file named.
    pub fn stated(client: &Arc<Client>) -> Self {
        Self { client: client.clone(), is_by_name: false }
    }

    pub fn other_role_than(&self, old: &Client) -> Option<OtherRole> {
        let roles = |client: &Client| one_line(&list(client.roles()), 80);
        (self.is_by_name && self.client.roles() != old.roles()).then(|| OtherRole {
            old: roles(old),
            name: self.client.short_label(),
            new: roles(&self.client),
        })
    }
}

impl Entry {
    /// Whether a name or a row that points from `old` to this client may be believed.
    pub fn may_replace(&self, old: &Self) -> bool {
        self.client.is_newer_than(&old.client)
            || old.replacements.iter().any(|new| new.client.id == self.client.id)
    }
}

pub(super) struct ReplacementFinder<'a> {
    clients: &'a [Arc<Client>],
    lineages: &'a Lineages,
    created_here: &'a CreatedHere,
    replacements_by_old_id: HashMap<&'a str, Vec<Replacement>>,
    /// How many clients of a shared name have each short tag.
    short_tags: HashMap<(&'a Name, String), usize>,
}

impl<'a> ReplacementFinder<'a> {
    pub fn new(
        clients: &'a [Arc<Client>],
        names: &'a [Name],
        lineages: &'a Lineages,
        created_here: &'a CreatedHere,
    ) -> Self {
        let mut replacements_by_old_id: HashMap<_, Vec<_>> = HashMap::new();
        let mut short_tags = HashMap::new();
        for (client, name) in clients.iter().zip(names) {
            if let Some(Some(old)) = created_here.get(&client.id) {
                replacements_by_old_id
                    .entry(old.id.as_str())
                    .or_default()
                    .push(Replacement::stated(client));
            }
            if lineages.named(name).len() > 1 {
                *short_tags.entry((name, Tags::of(&client.id).short)).or_default() += 1;
            }
        }
        Self { clients, lineages, created_here, replacements_by_old_id, short_tags }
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

    pub fn replacements(&self, client: &Client, name: &'a Name) -> Vec<Replacement> {
        if let Some(stated) = self.replacements_by_old_id.get(client.id.as_str()) {
            return stated.clone();
        }
        let by_name = [self.by_tag(client, name), self.by_version(name)].into_iter().flatten();
        let newer = by_name.filter(|new| new.is_newer_than(client)).take(1);
        newer.map(|new| Replacement { client: new.clone(), is_by_name: true }).collect()
    }

    fn by_tag(&self, client: &Client, name: &'a Name) -> Option<&'a Arc<Client>> {
        if self.lineages.tagged(&name.lineage.stem).is_empty() {
            return None;
        }
        let Tags { short, long } = Tags::of(&client.id);
        let own = self.tag(client, name).unwrap_or(short);
        let latest =
            |tag: &String| self.lineages.latest_after(&name.lineage.tagged(tag), name.version);
        self.clients.get([own, long].iter().find_map(latest)?)
    }

    fn by_version(&self, name: &Name) -> Option<&'a Arc<Client>> {
        let latest = self.clients.get(self.lineages.latest_after(&name.lineage, name.version)?)?;
        if self.lineages.named(name).len() > 1 {
            return None;
        }
        let Some(Some(old)) = self.created_here.get(&latest.id) else { return Some(latest) };
        // This page created it for another client, which counts only if that is a later version.
        let old_name = Name::new(&old.name);
        (name.leads_to(&old_name) && old_name != *name).then_some(latest)
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::model::fleet::Fleet;
    use crate::model::testing::{NOW, client};

    /// A client is written "id name", and a higher ID is newer.
    /// `created_here` pairs a replacement's ID with its old client.
    fn replacements(clients: &[&str], created_here: &[(&str, &str)]) -> Vec<String> {
        let parse = |text: &str| {
            let (id, name) = text.split_once(' ').unwrap();
            Arc::new(Client { created_at: id.parse().ok(), ..client(id, name, "X") })
        };
        let known =
            created_here.iter().map(|(id, old)| (id.to_string(), Some(parse(old)))).collect();
        let clients = clients.iter().map(|text| parse(text)).collect();
        let fleet = Fleet::new(&known, clients, NOW);
        let first_id = |entry: &Arc<Entry>| Some(entry.replacements.first()?.client.id.clone());
        fleet.entries().iter().map(|entry| first_id(entry).unwrap_or("-".into())).collect()
    }

    #[test]
    fn the_newest_version_is_the_replacement_of_all_the_others() {
        let clients = ["6 probe-v10", "2 Probe", "3 probe-v9", "4 probe-2", "5 "];
        assert_eq!(replacements(&clients, &[]), ["-", "6", "6", "-", "-"]);
    }

    #[test]
    fn a_name_alone_does_not_make_a_replacement() {
        assert_eq!(replacements(&["2 api", "1 api-v2"], &[]), ["-", "-"]);
        assert_eq!(replacements(&["2 api", "3 api-v2", "1 api-v3"], &[]), ["3", "-", "-"]);
        assert_eq!(replacements(&["2 a", "3 a", "1 a-v2-of-2"], &[]), ["-", "-", "-"]);
        assert_eq!(replacements(&["undated api", "1 api-v2"], &[]), ["-", "-"]);
        assert_eq!(replacements(&["1 api", "01 api-v2"], &[]), ["-", "-"]);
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
