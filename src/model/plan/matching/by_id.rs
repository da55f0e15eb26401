//! What a row's client ID shows, before any search by name.

use std::collections::{HashMap, HashSet};
use std::sync::Arc;

use crate::model::fleet::name::{Lineage, Name, Tags};
use crate::model::fleet::{Entry, Fleet};
use crate::model::plan::file::{Position, Row};
use crate::model::plan::settings::ClientSettings;
use crate::model::text::tidy;

pub struct IdLookup<'a> {
    pub row: &'a Row,
    pub name: Name,
    /// The client with the row's ID.
    pub with_id: Option<&'a Arc<Entry>>,
    /// The replacement whose name has the tag of the row's ID, or else `with_id`.
    pub client: Option<&'a Arc<Entry>>,
    /// Whether `client` already has the row's name and settings.
    pub is_up_to_date: bool,
    /// Whether `client` is certainly the row's client, whatever other clients have the row's name.
    pub is_conclusive: bool,
    /// Another row that leads to the same `client`.
    pub duplicate_row: Option<Position>,
}

/// Returns one lookup for each row, in the same order.
pub fn look_up<'a>(
    rows: &'a [Row],
    explicit: &ExplicitClients,
    fleet: &'a Fleet,
) -> Vec<IdLookup<'a>> {
    let mut lookups: Vec<_> = rows.iter().map(|row| IdLookup::new(row, explicit, fleet)).collect();
    let mut rows_by_id: HashMap<_, Vec<_>> = HashMap::new();
    for lookup in &lookups {
        if let Some(entry) = lookup.client {
            rows_by_id.entry(&entry.client.id).or_default().push(lookup.row.position);
        }
    }
    for lookup in &mut lookups {
        let Some(entry) = lookup.client else { continue };
        let rows = rows_by_id.get(&entry.client.id);
        lookup.duplicate_row = rows.and_then(|rows| lookup.another_of(rows));
        if lookup.duplicate_row.is_none() {
            lookup.compare_with(entry, fleet);
        }
    }
    lookups
}

impl<'a> IdLookup<'a> {
    fn new(row: &'a Row, explicit: &ExplicitClients, fleet: &'a Fleet) -> Self {
        let mut name = fleet.name(&row.name);
        let id = row.id.as_deref();
        let with_id = id.and_then(|id| client_with_id(id, fleet));
        let replacement = id
            .and_then(|id| tagged_replacement(id, with_id, &name, fleet))
            .filter(|replacement| !explicit.has(replacement));
        // Use the replacement's tag, which comes from this row's ID, instead of any tag that is
        // already in the row's name.
        if let Some(replacement) = replacement.filter(|_| name.lineage.tag.is_some()) {
            name.lineage.clone_from(&replacement.name.lineage);
        }
        Self {
            row,
            name,
            with_id,
            client: replacement.or(with_id),
            is_up_to_date: false,
            is_conclusive: replacement.is_some(),
            duplicate_row: None,
        }
    }

    fn compare_with(&mut self, entry: &Entry, fleet: &Fleet) {
        self.is_up_to_date = self.row.is_export_of(&entry.client) || self.describes(entry);
        // When clients share a name, each replacement gets its old client's tag, so it cannot be
        // mistaken for another row's replacement.
        let is_newest_namesake = entry.tag.is_some()
            && self.name.leads_to(&entry.name)
            && fleet.newest_of(&self.name.lineage).is_some_and(|newest| newest.name == entry.name);
        self.is_conclusive |= self.is_up_to_date || is_newest_namesake;
    }

    /// Whether the client has the row's settings, and the row's name or a later version of it.
    pub fn describes(&self, entry: &Entry) -> bool {
        let Ok(wanted) = &self.row.wanted else { return false };
        self.name.leads_to(&entry.name)
            && ClientSettings::of(&wanted.client.preview()) == ClientSettings::of(&entry.client)
    }

    /// The first of `rows` that is not this row.
    pub fn another_of(&self, rows: &[Position]) -> Option<Position> {
        rows.iter().copied().find(|position| *position != self.row.position)
    }
}

fn client_with_id<'a>(id: &str, fleet: &'a Fleet) -> Option<&'a Arc<Entry>> {
    let tidied = tidy(id);
    fleet.get(id).or_else(|| fleet.get(&tidied)).or_else(|| fleet.get(&tidied.to_ascii_lowercase()))
}

/// Finds the newest replacement named after this ID, whether or not the old client still exists.
fn tagged_replacement<'a>(
    id: &str,
    with_id: Option<&Arc<Entry>>,
    name: &Name,
    fleet: &'a Fleet,
) -> Option<&'a Arc<Entry>> {
    if fleet.tagged_lineages(&name.lineage.stem).is_empty() {
        return None;
    }
    let replacement = match with_id {
        Some(old) => fleet.get(&old.replacement.as_ref()?.id)?,
        None => {
            let Tags { short, long } = Tags::of(id);
            [long, short].iter().find_map(|tag| fleet.newest_of(&name.lineage.tagged(tag)))?
        }
    };
    let Name { lineage, version } = &replacement.name;
    let has_new_tag = lineage.tag.is_some() && lineage.tag != name.lineage.tag;
    (has_new_tag && lineage.stem == name.lineage.stem && name.version <= *version)
        .then_some(replacement)
}

/// The clients that some row identifies exactly, by ID or by a name with a tag. No other row may
/// treat one of them as its own client's replacement.
pub struct ExplicitClients<'a> {
    ids: HashSet<&'a str>,
    rows_by_tagged_name: HashMap<Lineage, Position>,
}

impl<'a> ExplicitClients<'a> {
    pub fn of(rows: &[Row], fleet: &'a Fleet) -> Self {
        let with_ids = rows.iter().filter_map(|row| client_with_id(row.id.as_ref()?, fleet));
        let lineages = rows.iter().map(|row| (fleet.name(&row.name).lineage, row.position));
        Self {
            ids: with_ids.map(|entry| entry.client.id.as_str()).collect(),
            rows_by_tagged_name: lineages.filter(|(lineage, _)| lineage.tag.is_some()).collect(),
        }
    }

    fn has(&self, entry: &Entry) -> bool {
        self.ids.contains(entry.client.id.as_str()) || self.has_tagged_name(&entry.name.lineage)
    }

    pub fn has_tagged_name(&self, lineage: &Lineage) -> bool {
        self.rows_by_tagged_name.contains_key(lineage)
    }

    /// Finds a row, other than `row`, with the name that the replacement of `old` would get.
    pub fn row_named_like_replacement(&self, old: &Entry, row: &Row) -> Option<Position> {
        if self.rows_by_tagged_name.is_empty() {
            return None;
        }
        let Tags { short, long } = Tags::of(&old.client.id);
        let tags = [short, long].into_iter().chain(old.name.lineage.tag.clone());
        let rows =
            tags.filter_map(|tag| self.rows_by_tagged_name.get(&old.name.lineage.tagged(&tag)));
        rows.copied().find(|other| *other != row.position)
    }
}
