//! Matches each row to a client: by ID, then by name, and never by guessing.
//!
//! A row matches the newest version of its name, so "probe" still matches after a rotation has
//! created "probe-v2". If the file also has a row for a later version, the earlier row matches only
//! the versions before that one.

use std::collections::{HashMap, HashSet};
use std::sync::Arc;

use super::file::{Position, Row};
use super::reason::Ambiguity;
use super::settings::ClientSettings;
use crate::model::fleet::name::{Lineage, Name, Tags};
use crate::model::fleet::{Entry, Fleet};
use crate::model::text::tidy;

/// The result of matching one row against the fleet.
pub struct Match<'a> {
    pub row: &'a Row,
    pub name: Name,
    /// The client that the row refers to, if it exists.
    pub client: Option<&'a Arc<Entry>>,
    /// Whether `client` already has the row's name and settings.
    pub is_met: bool,
    /// The client with the row's ID, which may be older than `client`.
    pub with_id: Option<&'a Arc<Entry>>,
    /// Every client that the row could refer to. If the row is skipped, none of them counts as
    /// missing from the file.
    pub candidates: Vec<&'a Arc<Entry>>,
    pub ambiguity: Option<Ambiguity>,
    /// The row with the file's next version of this name.
    pub later_version: Option<Position>,
    /// Another row with the same name.
    pub namesake: Option<Position>,
}

/// Returns one match for each row, in the same order.
pub fn match_rows<'a>(rows: &'a [Row], fleet: &'a Fleet) -> Vec<Match<'a>> {
    let claims = Claims::of(rows, fleet);
    let mut wishes: Vec<_> = rows.iter().map(|row| Wish::new(row, &claims, fleet)).collect();
    let rows_by_id = rows_by_id(&wishes);
    for wish in &mut wishes {
        wish.settle(&rows_by_id, fleet);
    }
    let matcher = Matcher {
        fleet,
        claims: &claims,
        groups: groups_by_name(&wishes),
        spoken_for: wishes.iter().flat_map(Wish::tagged_lineages).collect(),
        rows_by_id,
    };
    let mut matches: Vec<_> = wishes.iter().map(|wish| matcher.match_row(wish)).collect();
    for found in &mut matches {
        let by_tag = || claims.row_for_replacement(found.client?, found.row);
        found.later_version = found.later_version.or_else(by_tag);
    }
    refuse_new_namesakes(&mut matches);
    matches
}

/// Marks rows as ambiguous if one would create a client under a name that they share, because the
/// new client would change what the other row matches.
fn refuse_new_namesakes(matches: &mut [Match]) {
    let takes_its_name = |found: &&Match| {
        found.ambiguity.is_none()
            && found.client.is_none_or(|entry| !found.is_met && !found.name.leads_to(&entry.name))
    };
    let shared =
        matches.iter().filter(|found| found.namesake.is_some() && found.row.wanted.is_ok());
    let names: HashSet<_> = shared.filter(takes_its_name).map(|found| found.name.clone()).collect();
    for found in matches.iter_mut().filter(|found| names.contains(&found.name)) {
        found.is_met = false;
        found.ambiguity = found.ambiguity.or(found.namesake.map(Ambiguity::SameName));
    }
}

/// The clients that rows identify explicitly. No other row may treat one as its client's
/// replacement.
struct Claims<'a> {
    ids: HashSet<&'a str>,
    tagged_names: HashMap<Lineage, Position>,
}

impl<'a> Claims<'a> {
    fn of(rows: &[Row], fleet: &'a Fleet) -> Self {
        let with_ids = rows.iter().filter_map(|row| client_with_id(row.id.as_ref()?, fleet));
        let lineages = rows.iter().map(|row| (fleet.name(&row.name).lineage, row.position));
        Self {
            ids: with_ids.map(|entry| entry.client.id.as_str()).collect(),
            tagged_names: lineages.filter(|(lineage, _)| lineage.tag.is_some()).collect(),
        }
    }

    fn has(&self, entry: &Entry) -> bool {
        self.ids.contains(entry.client.id.as_str())
            || self.tagged_names.contains_key(&entry.name.lineage)
    }

    /// Finds another row that has the name that this client's replacement would get.
    fn row_for_replacement(&self, old: &Entry, row: &Row) -> Option<Position> {
        if self.tagged_names.is_empty() {
            return None;
        }
        let Tags { short, long } = Tags::of(&old.client.id);
        let tags = [short, long].into_iter().chain(old.name.lineage.tag.clone());
        let mut rows =
            tags.filter_map(|tag| self.tagged_names.get(&old.name.lineage.tagged(&tag)).copied());
        rows.find(|other| *other != row.position)
    }
}

/// A row, with what can be learned from its client ID alone.
struct Wish<'a> {
    row: &'a Row,
    name: Name,
    with_id: Option<&'a Arc<Entry>>,
    /// The client with the row's ID, or the replacement whose name has that ID's tag.
    own: Option<&'a Arc<Entry>>,
    is_met_by_own: bool,
    /// Whether the ID is enough to find the row's client, without using the name.
    is_settled: bool,
}

/// For the ID of each `Wish::own`, the rows that have it.
type RowsById<'a> = HashMap<&'a str, Vec<Position>>;

impl<'a> Wish<'a> {
    fn new(row: &'a Row, claims: &Claims, fleet: &'a Fleet) -> Self {
        let mut name = fleet.name(&row.name);
        let id = row.id.as_deref();
        let with_id = id.and_then(|id| client_with_id(id, fleet));
        let replacement = id
            .and_then(|id| tagged_replacement(id, with_id, &name, fleet))
            .filter(|replacement| !claims.has(replacement));
        // Use the replacement's tag, which comes from this row's ID, instead of any tag that is
        // already in the row's name.
        if let Some(replacement) = replacement.filter(|_| name.lineage.tag.is_some()) {
            name.lineage.clone_from(&replacement.name.lineage);
        }
        let own = replacement.or(with_id);
        Self { row, name, with_id, own, is_met_by_own: false, is_settled: replacement.is_some() }
    }

    fn settle(&mut self, rows_by_id: &RowsById, fleet: &Fleet) {
        let Some(own) = self.own else { return };
        if self.rival_by_id(rows_by_id).is_some() {
            return;
        }
        self.is_met_by_own = self.row.is_export_of(&own.client) || self.is_met_by(own);
        // When clients share a name, each replacement gets its old client's tag, so it cannot be
        // mistaken for another row's replacement.
        let newest = fleet.newest_of(&self.name.lineage);
        let is_newest_namesake = own.tag.is_some()
            && self.name.leads_to(&own.name)
            && newest.is_some_and(|newest| newest.name == own.name);
        self.is_settled |= self.is_met_by_own || is_newest_namesake;
    }

    fn rival_by_id(&self, rows_by_id: &RowsById) -> Option<Position> {
        self.other_than_own(rows_by_id.get(self.own?.client.id.as_str())?)
    }

    fn other_than_own(&self, rows: &[Position]) -> Option<Position> {
        rows.iter().copied().find(|position| *position != self.row.position)
    }

    fn is_met_by(&self, entry: &Entry) -> bool {
        let Ok(wanted) = &self.row.wanted else { return false };
        self.name.leads_to(&entry.name)
            && ClientSettings::of(&wanted.client.preview()) == ClientSettings::of(&entry.client)
    }

    fn tagged_lineages(&self) -> impl Iterator<Item = &Lineage> {
        let own = self.own.map(|own| &own.name.lineage);
        own.into_iter().chain([&self.name.lineage]).filter(|lineage| lineage.tag.is_some())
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

fn rows_by_id<'a>(wishes: &[Wish<'a>]) -> RowsById<'a> {
    let mut rows = RowsById::new();
    for wish in wishes {
        if let Some(own) = wish.own {
            rows.entry(&own.client.id).or_default().push(wish.row.position);
        }
    }
    rows
}

/// The rows that share one name.
#[derive(Default)]
struct Group {
    rows: Vec<Position>,
    /// The rows whose client ID is not enough to find their client.
    open: Vec<Position>,
    later: Option<LaterRow>,
}

#[derive(Clone, Copy)]
struct LaterRow {
    version: Option<u64>,
    position: Position,
}

fn groups_by_name<'w>(wishes: &'w [Wish]) -> HashMap<&'w Name, Group> {
    let mut groups: HashMap<_, Group> = HashMap::new();
    for wish in wishes {
        let group = groups.entry(&wish.name).or_default();
        group.rows.push(wish.row.position);
        if !wish.is_settled {
            group.open.push(wish.row.position);
        }
    }
    let mut by_name: Vec<_> = wishes.iter().collect();
    by_name.sort_by_key(|wish| &wish.name);
    for (wish, next) in by_name.iter().zip(by_name.iter().skip(1)) {
        if next.name.lineage == wish.name.lineage
            && next.name != wish.name
            && let Some(group) = groups.get_mut(&wish.name)
        {
            group.later =
                Some(LaterRow { version: next.name.version, position: next.row.position });
        }
    }
    groups
}

struct Matcher<'a, 'w> {
    claims: &'w Claims<'a>,
    fleet: &'a Fleet,
    rows_by_id: RowsById<'a>,
    groups: HashMap<&'w Name, Group>,
    /// The tagged lineages that some row refers to, by name or by ID.
    spoken_for: HashSet<&'w Lineage>,
}

impl<'a> Matcher<'a, '_> {
    fn match_row(&self, wish: &Wish<'a>) -> Match<'a> {
        let alone = Group::default();
        let group = self.groups.get(&wish.name).unwrap_or(&alone);
        // Only the group's first open row searches by name, so the work does not grow with each
        // row.
        let looks_by_name = group.rows.len() == 1 || group.open.first() == Some(&wish.row.position);
        let by_name = if looks_by_name { self.newest_by_name(wish, group) } else { Vec::new() };
        let met = match by_name.as_slice() {
            [entry] if group.open.len() < 2 && wish.is_met_by(entry) => Some(*entry),
            _ if wish.is_met_by_own => wish.own,
            _ => None,
        };
        let ambiguity = if let Some(rival) = wish.rival_by_id(&self.rows_by_id) {
            Some(Ambiguity::SameId(rival))
        } else if let [entry] = by_name.as_slice()
            && entry.tag.is_some()
            && wish.own.is_some()
        {
            // The replacement would be named after an ID that this row does not have.
            met.is_none().then(|| Ambiguity::SeveralClients(self.fleet.named(&entry.name).count()))
        } else if met.is_some() || wish.is_settled {
            None
        } else if let Some(rival) = wish.other_than_own(&group.open) {
            Some(Ambiguity::SameName(rival))
        } else {
            (by_name.len() > 1).then_some(Ambiguity::SeveralClients(by_name.len()))
        };
        Match {
            row: wish.row,
            name: wish.name.clone(),
            client: met.or(by_name.first().copied()).or(wish.own),
            is_met: met.is_some(),
            with_id: wish.with_id,
            candidates: by_name.into_iter().chain(wish.own).chain(wish.with_id).collect(),
            ambiguity,
            later_version: group.later.map(|later| later.position),
            namesake: wish.other_than_own(&group.rows),
        }
    }

    /// Returns the newest clients that the row's name can match, except those that a row claims by
    /// ID.
    fn newest_by_name(&self, wish: &Wish<'a>, group: &Group) -> Vec<&'a Arc<Entry>> {
        let own = wish.own.filter(|own| wish.name.leads_to(&own.name));
        if own.is_some_and(|own| own.name.lineage != wish.name.lineage) {
            return Vec::new();
        }
        let is_within_claim = |entry: &&Arc<Entry>| {
            group.later.is_none_or(|later| entry.name.version < later.version)
        };
        let mut candidates: Vec<_> = (self.fleet.named_or_later(&wish.name))
            .take_while(is_within_claim)
            .filter(|entry| !self.rows_by_id.contains_key(entry.client.id.as_str()))
            .filter(|entry| own.is_none_or(|own| entry.name.version > own.name.version))
            .collect();
        let newest_version = candidates.last().map(|entry| entry.name.version);
        candidates.retain(|entry| Some(entry.name.version) == newest_version);
        if own.is_none() && group.later.is_none() && wish.name.lineage.tag.is_none() {
            // If several clients share a name, those that have a replacement are not candidates.
            let is_replaced = |entry: &Entry| {
                let replacement =
                    entry.replacement.as_ref().map(|client| self.fleet.name(&client.name));
                replacement
                    .is_some_and(|name| !self.claims.tagged_names.contains_key(&name.lineage))
            };
            candidates.retain(|entry| entry.tag.is_none() || !is_replaced(entry));
            candidates.extend(self.unclaimed_tagged_replacements(&wish.name));
        }
        candidates
    }

    fn unclaimed_tagged_replacements(&self, name: &Name) -> impl Iterator<Item = &'a Arc<Entry>> {
        let lineages = self.fleet.tagged_lineages(&name.lineage.stem).iter();
        lineages
            .filter(|lineage| !self.spoken_for.contains(lineage))
            .filter_map(|lineage| self.fleet.newest_of(lineage))
            .flat_map(|newest| self.fleet.named(&newest.name))
            .filter(|entry| name.leads_to(&entry.name))
    }
}
