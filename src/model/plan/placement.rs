//! Settles where each row's secret goes. A row that could not get a usable file is not applied.

use std::sync::Arc;

use super::matching::Match;
use super::row::Source;
use super::{Action, Context, Note, Step};
use crate::i18n::join_known;
use crate::model::fleet::Entry;
use crate::model::handover::destination::clashes;
use crate::model::handover::path::stem_in_zip;
use crate::model::handover::planned::inherited_from;
use crate::model::handover::probe::{
    HELM_VALUES, SEALED_SECRET, SECRET, SECRET_STORE, has_old_chart,
};
use crate::model::handover::{Destination, PlannedClient, Purpose, Snippet};
use crate::model::inventory::Facts;
use crate::model::text::{one_line, short_name};

/// `steps` has one step for each of `matches`.
pub fn place(steps: &mut [Step], matches: &[Match], context: &Context) {
    steps
        .iter_mut()
        .zip(matches)
        .for_each(|(step, found)| choose_destination(step, found, context));
    let rivals = rivals_for_secrets(steps);
    for ((step, found), rival) in steps.iter_mut().zip(matches).zip(rivals) {
        let Some(mut planned) = step.planned.take() else { continue };
        let Some(destination) = &step.destination else {
            step.action = Action::Error;
            continue;
        };
        planned.destination = Destination::clone(destination);
        let mut obstacles = Vec::from_iter(rival.map(Note::SameSecret));
        if destination.format.is_sealed() {
            match context.certificates.usable_for(destination.cluster.as_ref(), context.now) {
                Ok(certificate) => planned.destination.certificate = Some(certificate),
                Err(error) => obstacles.push(Note::Certificate(Box::new(error))),
            }
        }
        step.notes.extend(other_deliverer(found, destination));
        step.notes.extend(objections(&planned, &step.notes, context));
        if obstacles.is_empty() {
            step.planned = Some(planned);
        } else {
            step.action = Action::Error;
            step.notes.splice(..0, obstacles);
        }
    }
}

/// The user's edits come first, then the row, and then what the old client's inventory knows.
fn choose_destination(step: &mut Step, found: &Match, context: &Context) {
    let wanted = found.row.wanted.as_ref().ok();
    let purpose = match wanted {
        Some(wanted) => wanted.purpose.or(Purpose::implied_by(&wanted.client.role)),
        None => step.client.as_ref().and_then(|entry| Purpose::of(&entry.client, None)),
    };
    let mut facts = Facts::clone(&found.row.facts);
    if facts.format.is_empty() {
        facts.format = context.choices.format.map_or("", |format| format.key).into();
    }
    let has_one_consumer = |old: &&Arc<Entry>| {
        old.count_secrets() < 2 && (found.rows_with_start < 2 || found.has_moved())
    };
    let old = step.client.as_ref().filter(has_one_consumer).filter(|_| facts.secret() == [""; 3]);
    if let Some(known) = old.map(|old| inherited_from(&old.client.id, context.fleet)) {
        let keeps_role =
            found.client.zip(wanted).is_some_and(|(old, new)| old.roles == [&*new.client.role]);
        let format = if facts.format.is_empty() && (keeps_role || purpose.is_none()) {
            known.format.clone()
        } else {
            facts.format
        };
        facts = Facts { format, ..known };
    }
    // An old chart ignores the values, so the user needs the plain ones.
    let is_guess = found.row.source == Source::Selection || found.row.facts.format.is_empty();
    if is_guess
        && facts.format == HELM_VALUES.key
        && secret_owner(found).is_some()
        && has_old_chart(context.version)
    {
        facts.format = SECRET_STORE.key.into();
    }
    for (column, text) in context.choices.edits.get(&step.number).into_iter().flatten() {
        facts.set(column, text.clone());
    }
    let usual = Destination::usual_for(purpose);
    let knows_format = step.client.is_some() || !facts.format.is_empty();
    match usual.with_facts(&facts) {
        Ok(own) if wanted.is_some() || (knows_format && own.cluster.is_some()) => {
            step.destination = Some(Box::new(own))
        }
        Err(error) if wanted.is_some() => step.notes.insert(0, Note::Destination(error)),
        _ => {}
    }
    let known = step
        .client
        .as_ref()
        .filter(|entry| !entry.facts.cluster.is_empty() && found.rows_with_start < 2);
    if let Some((known, own)) = known.zip(step.destination.as_deref()) {
        let place =
            |own: &Destination| stem_in_zip(&Destination { format: &SECRET, ..own.clone() }, "");
        if usual.with_facts(&known.facts).is_ok_and(|known| place(&known) != place(own)) {
            step.notes
                .push(Note::OtherPlace(one_line(&join_known(&known.facts.secret(), "/"), 200)));
        }
    }
    if step.planned.is_some() {
        let format = if facts.format.is_empty() { usual.format.key.into() } else { facts.format };
        step.typed = Some(Box::new(Facts { format, ..facts }));
    }
}

/// For each step, the name of another that has its Secret. An existing client or a faulty row counts if
/// its cluster is known, unless a replacement has taken over from it.
fn rivals_for_secrets<'a>(steps: &'a [Step]) -> Vec<Option<String>> {
    let address = |step: &'a Step| {
        let destination = step.destination.as_ref()?;
        let is_current = match &step.client {
            Some(entry) => entry.standing.replacements.is_empty(),
            None => matches!(step.action, Action::Error | Action::Ambiguous),
        };
        let holds_secret = step.planned.is_some() || (is_current && destination.cluster.is_some());
        destination.secret_address().filter(|_| holds_secret)
    };
    let addresses: Vec<_> = steps.iter().map(address).collect();
    clashes(&addresses)
        .into_iter()
        .map(|other| Some(short_name(&steps.get(other?)?.name)))
        .collect()
}

fn secret_owner<'a>(found: &Match<'a>) -> Option<&'a str> {
    let seen = found
        .client
        .filter(|old| old.count_secrets() == 1)
        .and_then(|old| old.standing.sightings.first());
    let stated = Some(&found.row.secret_owner).filter(|owner| !owner.is_empty());
    stated.or(seen.map(|probe| &probe.owner)).map(String::as_str).filter(|owner| !owner.is_empty())
}

/// None if `rollout.sh` can deliver the row's file.
fn other_deliverer(found: &Match, destination: &Destination) -> Option<Note> {
    let format = destination.format;
    match secret_owner(found) {
        Some("Helm") if *format == HELM_VALUES => None,
        Some("Sealed Secrets") if *format == SEALED_SECRET => None,
        Some(owner) => Some(Note::DeliveredBy(short_name(owner))),
        None => (*format == SECRET_STORE).then_some(Note::DeliveredByStore),
    }
}

/// Returns the format's objections, except those that the row's purpose has already raised.
fn objections(planned: &PlannedClient, raised: &[Note], context: &Context) -> Vec<Note> {
    let (client, destination) = (planned.client.preview(), &planned.destination);
    let snippet = Snippet {
        version: context.version,
        ..Snippet::new(context.instance, &client, destination)
    };
    let notes = destination.format.objections(&snippet).into_iter().map(Note::Objection);
    notes.filter(|note| !raised.contains(note)).collect()
}
