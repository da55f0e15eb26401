//! Which clients replace which. A record is a fact. Without one, a later version of a name that is
//! also newer is a hint.

use std::collections::HashMap;
use std::sync::Arc;

use super::lineages::Lineages;
use super::name::{Name, Tags};
use super::standing::{Known, Standing};
use crate::i18n::list;
use crate::model::client::Client;
use crate::model::text::one_line;

#[derive(Clone, Debug, PartialEq)]
pub struct Replacement {
    pub client: Arc<Client>,
    /// Only the names and the creation times link this client to the old one.
    pub is_by_name: bool,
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
    /// For a replacement that a record, the user or the file named.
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

pub(super) struct ReplacementFinder<'a> {
    all: &'a [Known<'a>],
    lineages: &'a Lineages,
    /// How many clients of a shared name have each short tag.
    short_tags: HashMap<(&'a Name, String), usize>,
}

impl<'a> ReplacementFinder<'a> {
    pub fn new(all: &'a [Known<'a>], lineages: &'a Lineages) -> Self {
        let mut short_tags = HashMap::new();
        for known in all.iter().filter(|known| lineages.named(known.name).len() > 1) {
            *short_tags.entry((known.name, Tags::of(&known.client.id).short)).or_default() += 1;
        }
        Self { all, lineages, short_tags }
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

    pub fn replacements(&self, old: &Known<'a>, standing: &Standing) -> Vec<Replacement> {
        if !standing.replacements.is_empty() {
            return standing.replacements.iter().map(Replacement::stated).collect();
        }
        let by_name =
            [self.by_tag(old.client, old.name), self.by_version(old.name)].into_iter().flatten();
        let newer = by_name.filter(|new| new.client.is_newer_than(old.client)).take(1);
        newer.map(|new| Replacement { client: new.client.clone(), is_by_name: true }).collect()
    }

    fn by_tag(&self, client: &Client, name: &'a Name) -> Option<&'a Known<'a>> {
        if self.lineages.tagged(&name.lineage.stem).is_empty() {
            return None;
        }
        let Tags { short, long } = Tags::of(&client.id);
        let own = self.tag(client, name).unwrap_or(short);
        let latest =
            |tag: &String| self.lineages.latest_after(&name.lineage.tagged(tag), name.version);
        self.all.get([own, long].iter().find_map(latest)?)
    }

    fn by_version(&self, name: &Name) -> Option<&'a Known<'a>> {
        let latest = self.all.get(self.lineages.latest_after(&name.lineage, name.version)?)?;
        // If it was made for another client, that must be a later version of this name.
        let later = self
            .lineages
            .named_or_later(name)
            .iter()
            .filter(|member| member.version > name.version);
        let mut later = later.rev().filter_map(|member| self.all.get(member.position));
        let old_id = &latest.facts.replaces;
        let is_related = old_id.is_empty() || later.any(|known| known.client.id == *old_id);
        (is_related && self.lineages.named(name).len() == 1).then_some(latest)
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::model::fleet::Entry;
    use crate::model::inventory::{Facts, Inventory};
    use crate::model::testing::{client, fleet_with};

    /// A client is written "id name", and a higher ID is newer.
    /// `recorded` pairs a replacement's ID with its old client's.
    fn replacements(clients: &[&str], recorded: &[(&str, &str)]) -> Vec<String> {
        let parse = |text: &str| {
            let (id, name) = text.split_once(' ').unwrap();
            Client { created_at: id.parse().ok(), ..client(id, name, "X") }
        };
        let mut inventory = Inventory::default();
        for (id, old_id) in recorded {
            inventory
                .edit_client(id, &Facts::default(), |facts| facts.replaces = old_id.to_string());
        }
        let fleet = fleet_with(&inventory, clients.iter().map(|text| parse(text)).collect());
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
    fn a_recorded_replacement_is_matched_by_id() {
        assert_eq!(replacements(&["1 a", "2 a", "3 b"], &[("3", "2")]), ["-", "3", "-"]);
        assert_eq!(replacements(&["1 a", "3 a-v2"], &[("3", "2")]), ["-", "-"]);
        assert_eq!(replacements(&["1 a", "2 a-v2", "3 a-v3"], &[("3", "2")]), ["3", "3", "-"]);
    }
}
