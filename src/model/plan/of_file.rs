//! The plan for a file: a step for each row, then one for each client that no row claims.

use std::collections::{HashMap, HashSet};
use std::sync::Arc;

use super::file::ClientsFile;
use super::matching::{Match, match_rows};
use super::reason::{Ambiguity, Reason};
use super::{Action, Plan, PlannedClient, Step};
use crate::model::client::role::ADMINISTRATOR;
use crate::model::fleet::query::{Column, Sort};
use crate::model::fleet::{Entry, Fleet};
use crate::model::instance::user::User;
use crate::model::text::one_line;

impl Plan {
    pub fn of_file(file: &ClientsFile, fleet: &Fleet, user: &User) -> Self {
        let matches = match_rows(&file.rows, fleet);
        let step_of =
            |found: &Match| Step { line: Some(found.row.line), ..step(found, fleet, user) };
        let mut steps: Vec<_> = matches.iter().map(step_of).collect();
        steps.extend(left_over(&matches, &steps, fleet));
        Self { steps: steps.into_iter().map(Arc::new).collect(), doubt: file.doubt }
    }
}

fn step(found: &Match, fleet: &Fleet, user: &User) -> Step {
    let row = found.row;
    if let Some(Ambiguity::SameId(rival)) = found.ambiguity {
        return ambiguous(found, Ambiguity::SameId(rival));
    }
    if found.is_met
        && let Some(entry) = found.client
    {
        return unchanged(found, entry);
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
        None => creating(found, wanted.clone(), fleet, user),
    }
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

fn creating(found: &Match, mut planned: PlannedClient, fleet: &Fleet, user: &User) -> Step {
    let row = found.row;
    let mut reasons = Vec::new();
    if let Some(old) = found.client {
        planned.replaces = Some(old.client.clone());
        if !found.name.leads_to(&old.name) {
            let new = one_line(&row.name, 120);
            reasons.push(Reason::Renamed { old: old.client.short_label(), new });
        } else if let Some(later) = found.later_version {
            return ambiguous(found, Ambiguity::LaterVersion(later));
        } else {
            planned.client.name = fleet.name_after(&row.name, Some(old));
        }
    }
    if planned.client.role == ADMINISTRATOR && !user.may_create_administrators() {
        return Step::new(Action::Error, &row.name, vec![Reason::Unreadable(row.role_refusal())]);
    }
    Step::creating(planned, &row.name, reasons, fleet)
}

/// By name.
fn left_over(matches: &[Match], steps: &[Step], fleet: &Fleet) -> Vec<Step> {
    let mut claimed = HashSet::new();
    // A row's ID shows whose twin its client is, also where the names cannot.
    let mut twins_by_old_id = HashMap::new();
    for (found, step) in matches.iter().zip(steps) {
        if matches!(step.action, Action::Ambiguous | Action::Error) {
            claimed.extend(found.candidates.iter().map(|entry| &entry.client.id));
        } else if let Some(client) = &step.client {
            claimed.insert(&client.id);
            twins_by_old_id.extend(found.with_id.map(|old| (&old.client.id, client)));
        }
    }
    let by_name = Sort { column: Column::Name, descending: false }.of(fleet).entries();
    let step = |entry: &Arc<Entry>| {
        let twin = twins_by_old_id.get(&entry.client.id).copied().or(entry.twin.as_ref());
        Step::left_over(&entry.client, twin)
    };
    by_name.iter().filter(|entry| !claimed.contains(&entry.client.id)).map(step).collect()
}
