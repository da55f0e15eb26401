//! Decides each row's action, and whether it starts selected.

use std::collections::{HashMap, HashSet};
use std::sync::Arc;

use super::matching::{Match, match_rows};
use super::placement::place;
use super::row::{Row, Source, Wanted};
use super::settings::ClientSettings;
use super::{Action, Context, Note, Plan, Step};
use crate::model::client::draft::{DraftError, NewClient};
use crate::model::client::role::{self, ADMINISTRATOR};
use crate::model::fleet::claims::Unsaved;
use crate::model::fleet::name::{Name, Tags, next_version};
use crate::model::fleet::query::{Column, Sort};
use crate::model::fleet::{Entry, Fleet};
use crate::model::handover::PlannedClient;
use crate::model::text::short_name;

impl Plan {
    pub fn new(rows: &[Row], context: &Context) -> Self {
        let matches = match_rows(rows, context.fleet);
        let mut names: Names = matches.iter().map(|found| (found.name.clone(), false)).collect();
        let step = |(number, found)| step(number, found, &mut names, context);
        let mut steps: Vec<_> = matches.iter().enumerate().map(step).collect();
        place(&mut steps, &matches, context);
        if rows.iter().any(|row| row.source != Source::Selection) {
            let left_over = left_over(&matches, context.fleet);
            warn_of_lookalikes(&mut steps, &left_over);
            steps.extend(left_over);
        }
        Self { steps: steps.into_iter().map(Arc::new).collect() }
    }
}

/// The name of each row and each new client, and whether a new client has it.
type Names = HashMap<Name, bool>;

fn step(number: usize, found: &Match, names: &mut Names, context: &Context) -> Step {
    let row = found.row;
    let entry = found.client.filter(|_| found.ambiguity.is_none());
    let mut step = Step {
        line: row.place.map(|(_, line)| line),
        row_id: row.id.clone(),
        wanted: row.wanted.as_ref().ok().map(|wanted| ClientSettings::of(&wanted.client.preview())),
        facts: entry
            .map_or_else(|| row.facts.clone(), |entry| Arc::new(row.facts.or(&entry.facts))),
        due_at: entry.and_then(|entry| row.facts.rotate_after?.after(entry.client.created_at?)),
        ..Step::new(number, &row.name, entry)
    };
    let wanted = match (&row.wanted, &found.ambiguity) {
        (Err(_), None) if entry.is_some() && row.only_lacks_settings() => return step,
        (Err(_), Some(ambiguity)) if row.only_lacks_settings() => {
            return step.refused(Action::Ambiguous, vec![ambiguity.clone()]);
        }
        (Err(errors), _) => return step.refused(Action::Error, errors.clone()),
        (_, Some(ambiguity)) => return step.refused(Action::Ambiguous, vec![ambiguity.clone()]),
        (Ok(wanted), None) => wanted,
    };
    step.notes.extend(history(found));
    let has_other_name = |old: &&Arc<Entry>| {
        row.source == Source::Selection && !found.has_moved() && old.name != found.name
    };
    step.notes
        .extend(entry.filter(has_other_name).map(|old| Note::OldClient(old.client.short_label())));
    step.proposed = match (entry, &row.id) {
        (Some(entry), _) => compare(found, entry, &mut step, context),
        (None, Some(id)) if context.is_fleet_whole => {
            let is_chosen = context.choices.selected.get(&number) == Some(&true);
            step.notes.extend((!is_chosen).then(|| Note::Deleted(short_name(id))));
            Action::Deleted
        }
        (None, Some(id)) => {
            return step.refused(Action::Ambiguous, vec![Note::NotInPartialList(short_name(id))]);
        }
        (None, None) => Action::Create,
    };
    let waiting =
        entry.map(|entry| waiting_replacements(row, entry, context.fleet)).unwrap_or_default();
    let is_proposed = matches!(step.proposed, Action::Create | Action::Replace)
        && row.source != Source::Export
        && waiting.is_empty();
    step.notes.extend(waiting);
    let is_selected = context.choices.selected.get(&number).copied().unwrap_or(is_proposed);
    let obstacle =
        if wanted.client.role == ADMINISTRATOR && !context.user.may_create_administrators() {
            Some((Action::Error, Note::Invalid(DraftError::AdministratorOnly)))
        } else {
            let later = found.later.as_ref().filter(|_| entry.is_some() && row.id.is_none());
            later.map(|(later, _)| (Action::Ambiguous, Note::LaterVersion(later.position())))
        };
    match obstacle {
        Some((action, note)) if is_proposed => return step.refused(action, vec![note]),
        Some(_) => {}
        None => step.is_selected = Some(is_selected),
    }
    step.action = step.proposed;
    if step.is_selected == Some(true) {
        step.action = if entry.is_some() { Action::Replace } else { Action::Create };
        step.notes.retain(|note| *note != Note::SecretMayBeLost);
        let planned = planned(found, wanted, new_name(found, names, context.fleet), context.fleet);
        if planned.client.name != row.name {
            step.notes.push(Note::Named(short_name(&planned.client.name)));
        }
        let warnings = planned.client.warnings(planned.purpose, context.fleet);
        step.notes.extend(warnings.into_iter().map(|(_, objection)| Note::Objection(objection)));
        if !role::is_known(&planned.client.role) {
            step.notes.push(Note::Objection(role::UNKNOWN.into()));
        }
        step.planned = Some(Box::new(planned));
    }
    step
}

/// How the row came to a client other than the one that it names.
fn history(found: &Match) -> Vec<Note> {
    let Some(entry) = found.client.filter(|_| found.has_moved()) else { return Vec::new() };
    let new = short_name(&entry.client.id);
    let mut notes = Vec::from_iter(
        (entry.name != found.name).then(|| Note::NowNamed(entry.client.short_label())),
    );
    match found.row.id.as_deref().map(short_name) {
        Some(old) if !found.is_by_name => notes.push(Note::Replaced { old, new }),
        Some(old) if notes.is_empty() && found.start.is_none() => {
            notes.push(Note::CreatedAgain { old, new })
        }
        _ if found.is_by_name => notes.push(Note::OnlyByName),
        _ => {}
    }
    notes
}

/// Adds the reasons for a replacement to `step`.
fn compare(found: &Match, entry: &Entry, step: &mut Step, context: &Context) -> Action {
    let row = found.row;
    let own = ClientSettings::of(&entry.client);
    let wanted = row.wanted.as_ref().map_or(own.clone(), |row| row.settings_for(&entry.client));
    let mut reasons: Vec<_> = match row.source {
        // An export is the past, and the client that has taken its place is the present.
        Source::Export if found.has_moved() => {
            wanted.differences_to(&own).map(Box::new).map(Note::HasChanged).collect()
        }
        Source::Export if !fits_a_row(entry) => Vec::new(),
        _ => own.differences_to(&wanted).map(Box::new).map(Note::Differs).collect(),
    };
    let is_named_by_id = row.id.is_some() && !found.has_moved();
    if is_named_by_id && row.source == Source::File && !found.name.leads_to(&entry.name) {
        let (old, new) = (entry.client.short_label(), short_name(&row.name));
        reasons.insert(0, Note::Renamed { old, new });
    }
    reasons.extend(step.due_at.filter(|due_at| *due_at <= context.now).map(|_| Note::Due));
    let is_asked = is_named_by_id && (found.rows_with_start > 1 || row.source == Source::Selection);
    let action = if is_asked || !reasons.is_empty() { Action::Replace } else { Action::Unchanged };
    step.notes.extend(reasons);
    if row.facts.rotate_after.is_some() && entry.client.created_at.is_none() {
        step.notes.push(Note::UnknownAge);
    }
    action
}

/// A row has one role in capitals, so the export of any other client cannot describe it exactly.
fn fits_a_row(entry: &Entry) -> bool {
    matches!(&entry.client.scopes[..], [scope] if scope.strip_prefix("role:").is_some_and(|role| *role == role.to_ascii_uppercase()))
}

/// A replacement whose secret never arrived, or that serves another of the client's Secrets, does not count.
fn waiting_replacements(row: &Row, entry: &Entry, fleet: &Fleet) -> Vec<Note> {
    let is_waiting = |new: &&Arc<Entry>| {
        let is_for_row = row.facts.secret() == new.facts.secret() && !row.facts.cluster.is_empty();
        let is_for_all = !new.facts.replaces_in_part
            || (row.source != Source::File && row.facts.cluster.is_empty());
        new.unsaved != Some(Unsaved::Lost) && (is_for_row || is_for_all)
    };
    let note = |new: &Arc<Entry>| match new.unsaved.is_some() && !new.is_new {
        true => Note::WaitingUnsaved(new.client.short_label()),
        false => Note::Waiting(new.client.short_label()),
    };
    let recorded = entry.standing.replacements.iter().filter_map(|new| fleet.get(&new.id));
    recorded.filter(is_waiting).map(note).collect()
}

/// The row's name if that is free and is not its client's, and otherwise the next version of it.
fn new_name(found: &Match, names: &mut Names, fleet: &Fleet) -> String {
    let row = found.row;
    let own = found.client.filter(|entry| found.name.leads_to(&entry.name));
    let mut name = match (own, row.id.as_deref().filter(|_| found.client.is_none())) {
        (Some(own), _) => fleet.name_after(&row.name, Some(own)),
        _ if !fleet.has_name(&row.name)
            && names.insert(found.name.clone(), true) == Some(false) =>
        {
            return row.name.clone();
        }
        (None, Some(deleted_id)) => {
            next_version(&row.name, None, Some(&Tags::of(deleted_id).short))
        }
        (None, None) => fleet.name_after(&row.name, None),
    };
    while fleet.has_name(&name) || names.contains_key(&Name::new(&name)) {
        name = next_version(&name, None, Name::new(&name).lineage.tag.as_deref());
    }
    names.insert(Name::new(&name), true);
    name
}

fn planned(found: &Match, wanted: &Wanted, name: String, fleet: &Fleet) -> PlannedClient {
    let client = NewClient { name, ..wanted.client.clone() };
    let planned = PlannedClient {
        facts: found.row.facts.clone(),
        ..PlannedClient::new(client, wanted.purpose)
    };
    let Some(old) = found.client else {
        return PlannedClient { revoked_id: found.row.id.clone(), ..planned };
    };
    let mut planned = planned.replacing(&old.client, fleet);
    match found.start.filter(|_| found.has_moved()) {
        Some(start) => {
            let id = &start.client.id;
            planned.earlier_ids.extend((!planned.earlier_ids.contains(id)).then(|| id.clone()));
        }
        None if found.has_moved() => {}
        None => planned.old_consumers = planned.old_consumers.max(found.rows_with_start),
    }
    planned
}

/// Returns a step for each client that no row matches, sorted by name.
fn left_over(matches: &[Match], fleet: &Fleet) -> Vec<Step> {
    let claimed: HashSet<_> =
        matches.iter().filter_map(|found| Some(&found.client?.client.id)).collect();
    let ambiguous: HashSet<_> =
        matches.iter().filter(|found| found.ambiguity.is_some()).map(|found| &found.name).collect();
    let moved = matches.iter().filter(|found| found.has_moved());
    let successors: HashMap<_, _> =
        moved.filter_map(|found| Some((&found.start?.client.id, found.client?))).collect();
    let mut entries = Sort { column: Column::Name, descending: false }.apply(fleet, |_| None);
    entries.retain(|entry| !claimed.contains(&entry.client.id) && !ambiguous.contains(&entry.name));
    let step = |(entry, number): (&Arc<Entry>, usize)| {
        let mut step = Step::new(number, entry.client.label(), Some(entry));
        step.notes.extend(entry.replacements.iter().map(Note::of_replacement));
        let roles = entry.replacements.iter().filter_map(|new| new.other_role_than(&entry.client));
        step.notes.extend(roles.map(Note::OtherRole));
        let successor = successors.get(&entry.client.id).filter(|_| entry.replacements.is_empty());
        step.notes.extend(successor.map(|new| Note::MaybeTakenOverBy(new.client.short_label())));
        let is_superseded = successor.is_some() || !entry.replacements.is_empty();
        let action = if is_superseded { Action::Superseded } else { Action::NotInFile };
        Step { action, proposed: action, facts: entry.facts.clone(), ..step }
    };
    entries.iter().zip(matches.len()..).map(step).collect()
}

/// A name that is mistyped, or still in quotes, would create a second client.
fn warn_of_lookalikes(steps: &mut [Step], left_over: &[Step]) {
    let letters = |step: &Step| {
        let is_sign = |character: char| !character.is_alphanumeric();
        let letters = Name::new(step.name.trim_matches(is_sign)).lineage.stem.replace(is_sign, "");
        Some(letters).filter(|letters| !letters.is_empty())
    };
    let unmatched = left_over.iter().filter(|step| step.action == Action::NotInFile);
    let names: HashMap<_, _> =
        unmatched.filter_map(|step| Some((letters(step)?, &step.name))).collect();
    for step in steps.iter_mut().filter(|step| step.proposed == Action::Create && !names.is_empty())
    {
        let like = letters(step).and_then(|letters| names.get(&letters));
        step.notes.extend(like.map(|name| Note::LikeClient(short_name(name))));
    }
}
