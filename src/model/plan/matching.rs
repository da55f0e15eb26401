//! Finds each row's client. A row starts at the client with its ID, or else its name, and moves on
//! to that client's replacement, unless another row has it.
//!
//! - The row `billing` moves to any client that the inventory records as replacing `billing`.
//! - Without a record, it moves to a newer `billing-v2` only if that has the row's settings or
//!   those of `billing`, or if `billing` is gone.
//! - If the file also has a row `billing-v2`, each row keeps its own client.

use std::collections::{HashMap, HashSet};
use std::sync::Arc;

use super::Note;
use super::row::{Row, Source};
use super::settings::ClientSettings;
use crate::model::fleet::name::{Name, Tags};
use crate::model::fleet::{Entry, Fleet};
use crate::model::order::OrderBy;
use crate::model::text::tidy;

pub struct Match<'a> {
    pub row: &'a Row,
    pub name: Name,
    /// The client with the row's ID, or else with its name.
    pub start: Option<&'a Arc<Entry>>,
    /// How many rows start at that client, this one included.
    pub rows_with_start: usize,
    pub client: Option<&'a Arc<Entry>>,
    /// Only the names lead from `start` to `client`.
    pub is_by_name: bool,
    pub ambiguity: Option<Note>,
    /// The row with the file's next version of this name.
    pub later: Option<(&'a Row, Name)>,
}

/// Returns one match for each row, in the same order.
pub fn match_rows<'a>(rows: &'a [Row], fleet: &'a Fleet) -> Vec<Match<'a>> {
    let mut matches: Vec<_> = rows.iter().map(|row| begin(row, fleet)).collect();
    compare_names(&mut matches);
    let mut row_counts: HashMap<&str, usize> = HashMap::new();
    for id in matches.iter().filter_map(Match::start_id) {
        *row_counts.entry(id).or_default() += 1;
    }
    let mut recorded: HashMap<&str, Vec<_>> = HashMap::new();
    for new in fleet.entries().iter().filter(|new| !new.facts.replaces.is_empty()) {
        recorded.entry(&new.facts.replaces).or_default().push(new);
    }
    let search = Search { fleet, row_counts, recorded };
    for found in &mut matches {
        found.rows_with_start =
            found.start_id().and_then(|id| search.row_counts.get(id)).copied().unwrap_or(0);
        let stays = found.row.source == Source::Selection
            && (found.start.is_some() || found.row.id.is_none());
        if found.ambiguity.is_none() && !stays {
            search.move_on(found);
        }
    }
    refuse_rivals(&mut matches);
    matches
}

impl<'a> Match<'a> {
    /// A row's ID counts even if its client is gone.
    fn start_id(&self) -> Option<&'a str> {
        self.start.map(|entry| &*entry.client.id).or(self.row.id.as_deref())
    }

    pub fn has_settings_of(&self, entry: &Entry) -> bool {
        let wanted = self.row.wanted.as_ref().map(|wanted| wanted.settings_for(&entry.client));
        wanted.is_ok_and(|wanted| wanted == ClientSettings::of(&entry.client))
    }

    pub fn has_moved(&self) -> bool {
        self.client.map(Arc::as_ptr) != self.start.map(Arc::as_ptr)
    }
}

fn begin<'a>(row: &'a Row, fleet: &'a Fleet) -> Match<'a> {
    let name = Name::new(&row.name);
    let namesakes = if row.id.is_some() || row.source == Source::Selection {
        0
    } else {
        fleet.count_named(&name)
    };
    let start = match &row.id {
        Some(id) => fleet
            .get(id)
            .or_else(|| fleet.get(&tidy(id)))
            .or_else(|| fleet.get(&tidy(id).to_ascii_lowercase())),
        None if row.source == Source::Selection => {
            fleet.newest_for(row.facts.secret()).and_then(|own| fleet.get(&own.client.id))
        }
        None => fleet.named(&name).next().filter(|_| namesakes == 1),
    };
    let ambiguity = (namesakes > 1).then_some(Note::SeveralClients(namesakes));
    Match {
        row,
        name,
        start,
        rows_with_start: 0,
        client: start,
        is_by_name: false,
        ambiguity,
        later: None,
    }
}

/// Rows of one name need an ID each. Also finds each row's `later`.
fn compare_names(matches: &mut [Match]) {
    let mut sorted: Vec<_> = matches
        .iter_mut()
        .filter(|found| found.row.source != Source::Selection && !found.name.is_empty())
        .collect();
    sorted.order_by(|found| found.name.clone());
    let mut next: Option<(&Row, Name)> = None;
    for namesakes in sorted.chunk_by_mut(|first, other| first.name == other.name).rev() {
        let rows: Vec<_> = namesakes.iter().map(|found| found.row).collect();
        let ids: HashSet<_> = rows.iter().filter_map(|row| row.id.as_ref()).collect();
        for found in namesakes.iter_mut() {
            found.later = next.clone().filter(|(_, name)| name.lineage == found.name.lineage);
            if let Some(other) = rows
                .iter()
                .find(|other| !std::ptr::eq(**other, found.row))
                .filter(|_| ids.len() < rows.len())
            {
                found.ambiguity = Some(Note::SameName(other.position()));
            }
        }
        next = namesakes.first().map(|found| (found.row, found.name.clone()));
    }
}

struct Search<'a> {
    fleet: &'a Fleet,
    /// How many rows start at each ID.
    row_counts: HashMap<&'a str, usize>,
    /// The clients that are recorded as replacing each ID.
    recorded: HashMap<&'a str, Vec<&'a Arc<Entry>>>,
}

impl<'a> Search<'a> {
    fn move_on(&self, found: &mut Match<'a>) {
        let mut passed = HashSet::new();
        loop {
            let id = found.client.map(|entry| &*entry.client.id).or(found.row.id.as_deref());
            let by_record = id.and_then(|id| self.by_record(found, id));
            let Some(next) = by_record
                .or_else(|| self.by_name(found))
                .filter(|next| passed.insert(&next.client.id))
            else {
                return;
            };
            found.is_by_name |= by_record.is_none();
            found.client = Some(next);
            if by_record.is_none() && next.tag.is_some() {
                found.ambiguity = Some(Note::SeveralClients(self.fleet.count_named(&next.name)));
                return;
            }
        }
    }

    fn is_free(&self, entry: &Entry) -> bool {
        !self.row_counts.contains_key(&*entry.client.id)
    }

    /// Rows that share a client each take only the replacement that was made for them.
    fn by_record(&self, found: &Match, id: &str) -> Option<&'a Arc<Entry>> {
        let is_shared = found.rows_with_start > 1 && !found.has_moved();
        let is_own = |new: &&Arc<Entry>| {
            new.name.lineage.stem == found.name.lineage.stem
                || !(is_shared || new.facts.replaces_in_part)
        };
        let all = self.recorded.get(id)?.iter().copied();
        all.filter(|new| self.is_free(new))
            .filter(is_own)
            .max_by_key(|new| (new.standing.overtaken_by.is_none(), new.client.created_at))
    }

    fn by_name(&self, found: &Match) -> Option<&'a Arc<Entry>> {
        let Match { name, later, client, .. } = found;
        let is_before_later_row = |new: &&Arc<Entry>| {
            found.row.id.is_some()
                || later.as_ref().is_none_or(|(_, later)| new.name.version < later.version)
        };
        // A replacement for one of several clients with one name has a tag from that client's ID.
        let tags = found
            .start_id()
            .filter(|_| !self.fleet.tagged_lineages(&name.lineage.stem).is_empty())
            .map(Tags::of);
        let tagged = tags.into_iter().flat_map(|Tags { short, long }| [short, long]);
        let tagged = tagged.chain(client.and_then(|old| old.name.lineage.tag.clone()));
        let tagged = tagged.flat_map(|tag| {
            self.fleet
                .named_or_later(&Name { lineage: name.lineage.tagged(&tag), version: None })
                .take(MAX_VERSIONS)
        });
        let is_plain_enough = client.is_none_or(|old| old.tag.is_none() || old.name != *name);
        let versions =
            self.fleet.named_or_later(name).take(if is_plain_enough { MAX_VERSIONS } else { 0 });
        let is_copy = |old: &Entry, new: &Entry| {
            old.name.leads_to(&new.name)
                && ClientSettings::of(&old.client) == ClientSettings::of(&new.client)
        };
        let is_successor = |new: &&Arc<Entry>| {
            let is_of_other_row = self.row_counts.contains_key(&*new.facts.replaces)
                && Some(&*new.facts.replaces) != found.start_id();
            self.is_free(new)
                && !is_of_other_row
                && client.is_none_or(|old| {
                    new.client.is_newer_than(&old.client)
                        && new.name != old.name
                        && (found.has_settings_of(new) || is_copy(old, new))
                })
        };
        let candidates =
            versions.take_while(is_before_later_row).chain(tagged).filter(is_successor);
        candidates.max_by_key(|new| new.client.created_at)
    }
}

/// Keeps the work in proportion when thousands of rows and clients have one name.
const MAX_VERSIONS: usize = 200;

/// Two rows may have one client only if both give its ID, and so ask for a replacement each.
fn refuse_rivals(matches: &mut [Match]) {
    let mut rows_by_client: HashMap<_, Vec<_>> = HashMap::new();
    for found in matches
        .iter()
        .filter(|found| found.ambiguity.is_none() && found.row.source != Source::Selection)
    {
        let Some(client) = found.client else { continue };
        rows_by_client
            .entry(&client.client.id)
            .or_default()
            .push((found.row, found.row.id.is_some() && !found.has_moved()));
    }
    rows_by_client.retain(|_, rows| rows.len() > 1 && !rows.iter().all(|(_, is_by_id)| *is_by_id));
    for found in matches {
        let rivals = found.client.and_then(|entry| rows_by_client.get(&entry.client.id));
        let other =
            rivals.into_iter().flatten().find(|(other, _)| !std::ptr::eq(*other, found.row));
        found.ambiguity =
            found.ambiguity.take().or(other.map(|(other, _)| Note::SameClient(other.position())));
    }
}
