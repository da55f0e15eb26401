//! Builds the plan for a file: a step for each row, then a step for each client that no row
//! matches.

use std::collections::{HashMap, HashSet};
use std::sync::Arc;

use super::file::{ClientsFile, Doubt, Row};
use super::history::{history, is_foreign};
use super::lookalike::warn_of_lookalikes;
use super::matching::{Match, match_rows};
use super::mentions::protect_mentioned_clients;
use super::placement::{Unplaced, place};
use super::reason::{Ambiguity, Caution, History, Reason};
use super::{Action, Context, Plan, Step};
use crate::model::Timestamp;
use crate::model::client::role::ADMINISTRATOR;
use crate::model::fleet::query::{Column, Sort};
use crate::model::fleet::replacement::Replacement;
use crate::model::fleet::{Entry, Fleet};
use crate::model::handover::planned::inherited_from;
use crate::model::handover::{Destination, PlannedClient};
use crate::model::inventory::Facts;
use crate::model::text::short_name;

impl Plan {
    pub fn of_file(file: &ClientsFile, context: &Context) -> Self {
        let matches = match_rows(&file.rows, context.fleet);
        let is_foreign = is_foreign(&matches, context);
        let replaced_ids: HashSet<_> = file.rows.iter().map(|row| &row.facts.replaces).collect();
        let unplaced = matches.iter().map(|found| {
            let (row, step) = (found.row, compare(found, context));
            let is_replaced = row.id.as_ref().is_some_and(|id| replaced_ids.contains(id))
                || found.client.is_some_and(|entry| entry.standing.overtaken_by.is_some());
            Unplaced {
                destination: destination(row, &step, context.fleet),
                name: &row.name,
                client_id: row.id.as_deref(),
                position: row.position,
                is_readable: row.wanted.is_ok(),
                is_replaced: is_replaced && step.planned.is_none(),
                step,
            }
        });
        let mut steps = Vec::new();
        for (found, mut step) in matches.iter().zip(place(unplaced.collect(), context)) {
            step.cautions.extend(later_version_caution(found, &step));
            if let Some(history) = history(found, &step, context) {
                step.reasons.push(Reason::History(history));
                step.reasons.extend(is_foreign.then_some(Reason::History(History::Uncertain)));
            }
            let facts = match found.client {
                Some(entry) => Arc::new(found.row.facts.or(&entry.facts)),
                None => found.row.facts.clone(),
            };
            steps.push(Step { line: Some(found.row.line), facts, ..step });
        }
        let mut left_over = left_over(&matches, &steps, context.fleet);
        warn_of_lookalikes(&file.rows, &mut steps, &mut left_over);
        protect_mentioned_clients(&mut left_over, file);
        steps.append(&mut left_over);
        let unclear =
            matches.iter().find(|found| !found.is_up_to_date && !found.row.is_understood());
        let doubt = file.doubt.or(unclear.map(|found| Doubt::Row(found.row.position)));
        Self { steps: steps.into_iter().map(Arc::new).collect(), doubt, is_foreign }
    }
}

/// A replacement inherits a known cluster's Secret, unless its row names another place.
fn destination(row: &Row, step: &Step, fleet: &Fleet) -> Option<Destination> {
    let own = row.destination()?;
    let old = step
        .planned
        .as_ref()
        .filter(|planned| planned.old_consumers == 1)
        .and(step.client.as_ref());
    let known =
        old.filter(|_| row.facts.secret() == [""; 3]).map(|old| inherited_from(&old.id, fleet));
    let Some(known) = known.filter(|known| !known.cluster.is_empty()) else {
        return Some(own.clone());
    };
    let format =
        if row.facts.format.is_empty() { &known.format } else { &row.facts.format }.clone();
    Some(own.with_facts(&Facts { format, ..known }).unwrap_or_else(|_| own.clone()))
}

/// Builds a step from the row and its client alone, without considering the destination.
fn compare(found: &Match, context: &Context) -> Step {
    let row = found.row;
    if let Some(Ambiguity::SameId(rival)) = found.ambiguity {
        return ambiguous(found, Ambiguity::SameId(rival));
    }
    if found.is_up_to_date
        && let Some(entry) = found.client
    {
        return unchanged_or_rotated(found, entry, context);
    }
    let wanted = match &row.wanted {
        Ok(wanted) => wanted,
        Err(errors) => {
            let reasons = errors.iter().cloned().map(Reason::Unreadable).collect();
            return Step::new(Action::Error, &row.name, reasons);
        }
    };
    match found.ambiguity {
        Some(ambiguity) => ambiguous(found, ambiguity),
        None => create_or_replace(found, wanted.clone(), Vec::new(), context),
    }
}

fn unchanged_or_rotated(found: &Match, entry: &Entry, context: &Context) -> Step {
    let Ok(wanted) = &found.row.wanted else { return unchanged(found, entry) };
    let due_at = due_at(found.row, entry);
    if due_at.is_some_and(|due_at| due_at <= context.now) && entry.standing.replacements.is_empty()
    {
        return Step {
            due_at,
            ..create_or_replace(found, wanted.clone(), vec![Reason::Due], context)
        };
    }
    if context.ids_to_replace.contains(&entry.client.id) {
        return create_or_replace(found, wanted.clone(), vec![Reason::Chosen], context);
    }
    let mut step = Step { due_at, ..unchanged(found, entry) };
    if found.row.facts.rotate_after.is_some() && entry.client.created_at.is_none() {
        step.cautions.push(Caution::UnknownAge);
    }
    step
}

fn due_at(row: &Row, entry: &Entry) -> Option<Timestamp> {
    row.facts.rotate_after?.after(entry.client.created_at?)
}

/// An export has both versions of a name after any rotation, so this warns only for a new row or a
/// row with a cluster.
fn later_version_caution(found: &Match, step: &Step) -> Option<Caution> {
    let later = found.later_version?;
    let has_cluster = step.destination.as_ref()?.cluster.is_some();
    let is_warned =
        step.action == Action::Create || (step.action == Action::Unchanged && has_cluster);
    is_warned.then_some(Caution::LaterVersion(later))
}

fn ambiguous(found: &Match, ambiguity: Ambiguity) -> Step {
    Step::new(Action::Ambiguous, &found.row.name, vec![Reason::Ambiguous(ambiguity)])
}

fn unchanged(found: &Match, entry: &Entry) -> Step {
    let mut reasons = Vec::new();
    if entry.name != found.name && found.name.leads_to(&entry.name) {
        reasons.push(Reason::NowNamed(entry.client.short_label()));
    }
    let name = if found.row.name.is_empty() { entry.client.label() } else { &found.row.name };
    Step { client: Some(entry.client.clone()), ..Step::new(Action::Unchanged, name, reasons) }
}

fn create_or_replace(
    found: &Match,
    mut planned: PlannedClient,
    mut reasons: Vec<Reason>,
    context: &Context,
) -> Step {
    let Context { fleet, user, .. } = context;
    let row = found.row;
    if let Some(old) = found.client {
        planned = planned.replacing(&old.client, fleet);
        match found.with_id {
            Some(entry) if entry.client.id == old.client.id => {
                planned.old_consumers = planned.old_consumers.max(found.rows_with_id)
            }
            earlier => planned.earlier_ids.extend(earlier.map(|entry| entry.client.id.clone())),
        }
        if !found.name.leads_to(&old.name) {
            let new = short_name(&row.name);
            reasons.push(Reason::Renamed { old: old.client.short_label(), new });
        } else if let Some(later) = found.later_version {
            return ambiguous(found, Ambiguity::LaterVersion(later));
        } else if let Some(rival) = found.namesake
            && !old.passes_on_a_tag()
        {
            return ambiguous(found, Ambiguity::ReplacementOfEither(rival));
        } else {
            planned.client.name = fleet.name_after(&row.name, Some(old));
        }
    }
    if planned.client.role == ADMINISTRATOR && !user.may_create_administrators() {
        return Step::new(Action::Error, &row.name, vec![Reason::Unreadable(row.role_refusal())]);
    }
    Step::creating(planned, &row.name, reasons, fleet)
}

/// Returns a step for each client that no row matches, sorted by name.
fn left_over(matches: &[Match], steps: &[Step], fleet: &Fleet) -> Vec<Step> {
    let mut claimed = HashSet::new();
    // A row's ID links an old client to its replacement, even when their names are unrelated.
    let mut replacements_by_old_id: HashMap<_, Vec<_>> = HashMap::new();
    for (found, step) in matches.iter().zip(steps) {
        if matches!(step.action, Action::Ambiguous | Action::Error) {
            claimed.extend(found.candidates.iter().map(|entry| &entry.client.id));
        } else if let Some(client) = &step.client {
            claimed.insert(&client.id);
            if let Some(old) = found.with_id {
                let replacements = replacements_by_old_id.entry(&old.client.id).or_default();
                replacements.push(Replacement::stated(client));
            }
        }
    }
    let by_name = Sort { column: Column::Name, descending: false }.apply(fleet, |_| None).entries();
    let step = |entry: &Arc<Entry>| {
        let replacements =
            replacements_by_old_id.get(&entry.client.id).unwrap_or(&entry.replacements);
        Step { facts: entry.facts.clone(), ..Step::left_over(&entry.client, replacements.clone()) }
    };
    by_name.iter().filter(|entry| !claimed.contains(&entry.client.id)).map(step).collect()
}
