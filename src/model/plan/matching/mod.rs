//! Matches each row to a client, and never by guessing. `by_id` finds what the row's client ID
//! shows, `by_name` finds the clients that fit its name, and this module weighs the two.

mod by_id;
mod by_name;

use std::collections::HashSet;
use std::sync::Arc;

use self::by_id::{ExplicitClients, IdLookup};
use self::by_name::NameSearch;
use super::file::{Position, Row};
use super::reason::Ambiguity;
use crate::model::fleet::name::Name;
use crate::model::fleet::{Entry, Fleet};

/// The result of matching one row against the fleet.
pub struct Match<'a> {
    pub row: &'a Row,
    pub name: Name,
    /// The client that the row refers to, if it exists.
    pub client: Option<&'a Arc<Entry>>,
    /// Whether `client` already has the row's name and settings.
    pub is_up_to_date: bool,
    /// The client with the row's ID, which may be older than `client`.
    pub with_id: Option<&'a Arc<Entry>>,
    /// How many rows give that ID, this one included.
    pub rows_with_id: usize,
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
    let explicit = ExplicitClients::of(rows, fleet);
    let lookups = by_id::look_up(rows, &explicit, fleet);
    let search = NameSearch::new(&lookups, &explicit, fleet);
    let mut matches: Vec<_> =
        lookups.iter().map(|lookup| match_row(lookup, &search, fleet)).collect();
    for found in &mut matches {
        let by_tag = || explicit.row_named_like_replacement(found.client?, found.row);
        found.later_version = found.later_version.or_else(by_tag);
    }
    refuse_new_namesakes(&mut matches);
    matches
}

fn match_row<'a>(lookup: &IdLookup<'a>, search: &NameSearch<'a, '_>, fleet: &Fleet) -> Match<'a> {
    let namesakes = search.rows_named(&lookup.name);
    let by_name = search.clients_for(lookup, namesakes);
    let up_to_date = match by_name.as_slice() {
        [entry] if namesakes.searching.len() < 2 && lookup.describes(entry) => Some(*entry),
        _ if lookup.is_up_to_date => lookup.client,
        _ => None,
    };
    let ambiguity = if let Some(other) = lookup.duplicate_row {
        Some(Ambiguity::SameId(other))
    } else if let [entry] = by_name.as_slice()
        && entry.tag.is_some()
        && lookup.client.is_some()
    {
        // The replacement would be named after an ID that this row does not have.
        up_to_date.is_none().then(|| Ambiguity::SeveralClients(fleet.named(&entry.name).count()))
    } else if up_to_date.is_some() || lookup.is_conclusive {
        None
    } else if let Some(other) = lookup.another_of(&namesakes.searching) {
        Some(Ambiguity::SameName(other))
    } else {
        (by_name.len() > 1).then_some(Ambiguity::SeveralClients(by_name.len()))
    };
    Match {
        row: lookup.row,
        name: lookup.name.clone(),
        client: up_to_date.or(by_name.first().copied()).or(lookup.client),
        is_up_to_date: up_to_date.is_some(),
        with_id: lookup.with_id,
        rows_with_id: lookup.rows_with_id,
        candidates: by_name.into_iter().chain(lookup.client).chain(lookup.with_id).collect(),
        ambiguity,
        later_version: namesakes.later.map(|later| later.position),
        namesake: lookup.another_of(&namesakes.all),
    }
}

/// Marks rows as ambiguous if one would create a client under a name that they share, because the
/// new client would change what the other row matches.
fn refuse_new_namesakes(matches: &mut [Match]) {
    let takes_its_name = |found: &&Match| {
        let is_renamed = |old: &Arc<Entry>| !found.is_up_to_date && !found.name.leads_to(&old.name);
        found.ambiguity.is_none() && found.client.is_none_or(is_renamed)
    };
    let shared =
        matches.iter().filter(|found| found.namesake.is_some() && found.row.wanted.is_ok());
    let names: HashSet<_> = shared.filter(takes_its_name).map(|found| found.name.clone()).collect();
    for found in matches.iter_mut().filter(|found| names.contains(&found.name)) {
        found.is_up_to_date = false;
        found.ambiguity = found.ambiguity.or(found.namesake.map(Ambiguity::SameName));
    }
}
