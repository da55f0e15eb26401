//! The clients that fit a row's name.
//!
//! A row matches the newest version of its name, so "probe" still matches after a rotation has
//! created "probe-v2". If the file also has a row for a later version, the earlier row matches only
//! the versions before that one.

use std::collections::{HashMap, HashSet};
use std::sync::Arc;

use super::by_id::{ExplicitClients, IdLookup};
use crate::model::fleet::name::{Lineage, Name};
use crate::model::fleet::{Entry, Fleet};
use crate::model::order::OrderBy;
use crate::model::plan::file::Position;

/// The rows that share one name.
#[derive(Default)]
pub struct Namesakes {
    pub all: Vec<Position>,
    /// The rows whose client ID is not enough to find their client.
    pub searching: Vec<Position>,
    /// The row with the file's next version of the name.
    pub later: Option<LaterRow>,
}

#[derive(Clone, Copy)]
pub struct LaterRow {
    version: Option<u64>,
    pub position: Position,
}

pub struct NameSearch<'a, 'b> {
    fleet: &'a Fleet,
    explicit: &'b ExplicitClients<'a>,
    rows_by_name: HashMap<&'b Name, Namesakes>,
    /// The clients that a row has found through its ID.
    found_ids: HashSet<&'a str>,
    /// The lineages of those clients, and of the rows' own names.
    referenced_lineages: HashSet<&'b Lineage>,
}

impl<'a, 'b> NameSearch<'a, 'b> {
    pub fn new(
        lookups: &'b [IdLookup<'a>],
        explicit: &'b ExplicitClients<'a>,
        fleet: &'a Fleet,
    ) -> Self {
        let found = || lookups.iter().filter_map(|lookup| lookup.client);
        let names = lookups.iter().map(|lookup| &lookup.name).chain(found().map(|own| &own.name));
        let lineages = names.map(|name| &name.lineage).filter(|lineage| lineage.tag.is_some());
        Self {
            fleet,
            explicit,
            rows_by_name: rows_by_name(lookups),
            found_ids: found().map(|entry| entry.client.id.as_str()).collect(),
            referenced_lineages: lineages.collect(),
        }
    }

    pub fn rows_named(&self, name: &Name) -> &Namesakes {
        static NONE: Namesakes = Namesakes { all: Vec::new(), searching: Vec::new(), later: None };
        self.rows_by_name.get(name).unwrap_or(&NONE)
    }

    /// The newest clients that fit the row's name, except those that a row has found by ID.
    pub fn clients_for(&self, lookup: &IdLookup<'a>, namesakes: &Namesakes) -> Vec<&'a Arc<Entry>> {
        let name = &lookup.name;
        // Only one row of each name searches, so that many namesakes do not multiply the work.
        let may_search =
            namesakes.all.len() == 1 || namesakes.searching.first() == Some(&lookup.row.position);
        let by_id = lookup.client.filter(|entry| name.leads_to(&entry.name));
        if !may_search || by_id.is_some_and(|entry| entry.name.lineage != name.lineage) {
            return Vec::new();
        }
        let later = namesakes.later;
        // The row's ID wins over its name: only a newer client can have taken over from the ID's.
        let fits_id = |entry: &&Arc<Entry>| lookup.client.is_none_or(|old| entry.may_replace(old));
        let versions: Vec<_> = (self.fleet.named_or_later(name))
            .take_while(|entry| later.is_none_or(|later| entry.name.version < later.version))
            .filter(|entry| !self.found_ids.contains(entry.client.id.as_str()))
            .filter(|entry| by_id.is_none_or(|old| entry.name.version > old.name.version))
            .filter(fits_id)
            .collect();
        let mut clients = current_version(&versions).to_vec();
        if by_id.is_none() && later.is_none() && name.lineage.tag.is_none() {
            // Clients that share a name are replaced under tagged names, which then stand for them.
            clients.retain(|entry| entry.tag.is_none() || !self.has_unlisted_replacement(entry));
            clients.extend(self.unreferenced_tagged_clients(name).filter(fits_id));
        }
        clients
    }

    /// Whether the client has a replacement, and that replacement has no row of its own.
    fn has_unlisted_replacement(&self, entry: &Entry) -> bool {
        let mut names = entry.replacements.iter().map(|new| Name::new(&new.client.name));
        names.any(|name| !self.explicit.has_tagged_name(&name.lineage))
    }

    fn unreferenced_tagged_clients(&self, name: &Name) -> impl Iterator<Item = &'a Arc<Entry>> {
        let lineages = self.fleet.tagged_lineages(&name.lineage.stem).iter();
        lineages
            .filter(|lineage| !self.referenced_lineages.contains(lineage))
            .filter_map(|lineage| self.fleet.newest_of(lineage))
            .flat_map(|newest| self.fleet.named(&newest.name))
            .filter(|entry| name.leads_to(&entry.name))
    }
}

/// `clients` are in the order of their versions. Returns those of the version that is in use: a
/// later version counts only if it can be the replacement of the one before.
fn current_version<'a, 'b>(clients: &'b [&'a Arc<Entry>]) -> &'b [&'a Arc<Entry>] {
    let latest = |version: &[&'a Arc<Entry>]| {
        version.iter().copied().max_by_key(|entry| entry.client.created_at)
    };
    let versions = clients.chunk_by(|first, next| first.name.version == next.name.version);
    let mut current: &[_] = &[];
    let mut current_latest = None;
    for (version, new) in versions.filter_map(|version| Some((version, latest(version)?))) {
        if current_latest.is_none_or(|old: &Arc<Entry>| new.may_replace(old)) {
            current = version;
            current_latest = Some(new);
        }
    }
    current
}

fn rows_by_name<'b>(lookups: &'b [IdLookup]) -> HashMap<&'b Name, Namesakes> {
    let mut rows_by_name: HashMap<_, Namesakes> = HashMap::new();
    for lookup in lookups {
        let namesakes = rows_by_name.entry(&lookup.name).or_default();
        namesakes.all.push(lookup.row.position);
        if !lookup.is_conclusive {
            namesakes.searching.push(lookup.row.position);
        }
    }
    let mut sorted: Vec<_> = lookups.iter().collect();
    sorted.order_by(|&lookup| &lookup.name);
    for (lookup, next) in sorted.iter().zip(sorted.iter().skip(1)) {
        if next.name.lineage == lookup.name.lineage
            && next.name != lookup.name
            && let Some(namesakes) = rows_by_name.get_mut(&lookup.name)
        {
            namesakes.later =
                Some(LaterRow { version: next.name.version, position: next.row.position });
        }
    }
    rows_by_name
}
