//! What a row's client ID shows, before any search by name.

use std::collections::HashMap;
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
    /// How many rows give that ID, this one included.
    pub rows_with_id: usize,
    /// The replacement whose name has the tag of the row's ID, or else `with_id`.
    pub client: Option<&'a Arc<Entry>>,
    /// Whether `client` already has the row's name and settings.
    pub is_up_to_date: bool,
    /// Whether `client` is certainly the row's client, whatever other clients have the row's name.
    pub is_conclusive: bool,
    /// Another row with the same `client`, and with this name or another version of it.
    pub duplicate_row: Option<Position>,
}

/// Returns one lookup for each row, in the same order.
pub fn look_up<'a>(
    rows: &'a [Row],
    explicit: &ExplicitClients,
    fleet: &'a Fleet,
) -> Vec<IdLookup<'a>> {
    let mut lookups: Vec<_> = rows.iter().map(|row| IdLookup::new(row, explicit, fleet)).collect();
    let mut rows_by_client_and_name: HashMap<_, Vec<_>> = HashMap::new();
    for lookup in &lookups {
        if let Some(entry) = lookup.client {
            let key = (&entry.client.id, lookup.name.lineage.stem.clone());
            rows_by_client_and_name.entry(key).or_default().push(lookup.row.position);
        }
    }
    for lookup in &mut lookups {
        let Some(entry) = lookup.client else { continue };
        let rows =
            rows_by_client_and_name.get(&(&entry.client.id, lookup.name.lineage.stem.clone()));
        lookup.duplicate_row = rows.and_then(|rows| lookup.another_of(rows));
        if lookup.duplicate_row.is_none() {
            lookup.compare_with(entry, fleet);
        }
    }
    lookups
}

impl<'a> IdLookup<'a> {
    fn new(row: &'a Row, explicit: &ExplicitClients, fleet: &'a Fleet) -> Self {
        let mut name = Name::new(&row.name);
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
            rows_with_id: with_id.map_or(0, |entry| explicit.rows_with_id(entry)),
            client: replacement.or(with_id),
            is_up_to_date: false,
            is_conclusive: replacement.is_some(),
            duplicate_row: None,
        }
    }

    fn compare_with(&mut self, entry: &Entry, fleet: &Fleet) {
        // Rows that share a client each need a replacement of their own.
        let is_shared = self.rows_with_id > 1 && self.with_id.is_some_and(|old| **old == *entry);
        self.is_up_to_date =
            !is_shared && (self.row.is_export_of(&entry.client) || self.describes(entry));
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
    let has_new_tag = |replacement: &&Arc<Entry>| {
        let Name { lineage, version } = &replacement.name;
        let is_later = lineage.stem == name.lineage.stem && name.version <= *version;
        is_later && lineage.tag.is_some() && lineage.tag != name.lineage.tag
    };
    match with_id {
        Some(old) => {
            old.replacements.iter().filter_map(|new| fleet.get(&new.client.id)).find(has_new_tag)
        }
        None => {
            let Tags { short, long } = Tags::of(id);
            let newest =
                [long, short].iter().find_map(|tag| fleet.newest_of(&name.lineage.tagged(tag)));
            newest.filter(has_new_tag)
        }
    }
}

/// The clients that some row identifies exactly, by ID or by a name with a tag. No other row may
/// treat one of them as its own client's replacement.
pub struct ExplicitClients<'a> {
    row_counts_by_id: HashMap<&'a str, usize>,
    rows_by_tagged_name: HashMap<Lineage, Position>,
}

impl<'a> ExplicitClients<'a> {
    pub fn of(rows: &[Row], fleet: &'a Fleet) -> Self {
        let mut row_counts_by_id = HashMap::new();
        for entry in rows.iter().filter_map(|row| client_with_id(row.id.as_ref()?, fleet)) {
            *row_counts_by_id.entry(entry.client.id.as_str()).or_default() += 1;
        }
        let lineages = rows.iter().map(|row| (Name::new(&row.name).lineage, row.position));
        Self {
            row_counts_by_id,
            rows_by_tagged_name: lineages.filter(|(lineage, _)| lineage.tag.is_some()).collect(),
        }
    }

    fn rows_with_id(&self, entry: &Entry) -> usize {
        self.row_counts_by_id.get(entry.client.id.as_str()).copied().unwrap_or(0)
    }

    fn has(&self, entry: &Entry) -> bool {
        self.rows_with_id(entry) > 0 || self.has_tagged_name(&entry.name.lineage)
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
