//! Builds the plan that gives a new client to each selected client or probe.

use std::collections::{HashMap, HashSet};
use std::sync::Arc;

use super::file::Position;
use super::placement::{Unplaced, place};
use super::reason::Reason;
use super::{Action, Context, Plan, Step};
use crate::model::client::draft::Draft;
use crate::model::fleet::claims::Unsaved;
use crate::model::fleet::name::{Name, next_version, without_version};
use crate::model::fleet::{Entry, Fleet};
use crate::model::handover::PlannedClient;
use crate::model::handover::planned::{destination_of, inherited_from};
use crate::model::handover::probe::PROBE;
use crate::model::inventory::Probe;
use crate::model::probes::Surveyed;
use crate::model::text::file_stem;

/// What the user selected.
#[derive(Default)]
pub struct Rotation {
    /// Each has an old client's ID, or a probe, or both.
    targets: Vec<(Option<String>, Option<Arc<Probe>>)>,
    /// A target is done once it has a client that is not in here, so applying twice is harmless.
    before: Arc<Fleet>,
}

impl Rotation {
    pub fn of_clients(ids: Vec<String>, before: Arc<Fleet>) -> Self {
        Self { targets: ids.into_iter().map(|id| (Some(id), None)).collect(), before }
    }

    /// Each Secret gets a client of its own.
    pub fn of_probes(rows: &[Surveyed], before: Arc<Fleet>) -> Self {
        let mut secrets = HashSet::new();
        let rows = rows.iter().filter(|row| secrets.insert(row.probe.secret()));
        let target = |row: &Surveyed| (row.id_to_replace.clone(), Some(row.probe.clone()));
        Self { targets: rows.map(target).collect(), before }
    }

    pub fn is_empty(&self) -> bool {
        self.targets.is_empty()
    }

    fn has_made(&self, entry: &Entry) -> bool {
        self.before.get(&entry.client.id).is_none() && entry.unsaved != Some(Unsaved::Lost)
    }

    /// Whether another client has taken this one's place, or is about to get a replacement for it.
    fn passes_over(&self, old: &Entry, selected_ids: &HashSet<&String>, fleet: &Fleet) -> bool {
        let mut replacements =
            old.standing.replacements.iter().filter_map(|new| fleet.get(&new.id));
        old.standing.overtaken_by.is_some()
            || replacements.any(|new| self.has_made(new) || selected_ids.contains(&new.client.id))
    }
}

impl Plan {
    pub fn of_rotation(rotation: &Rotation, context: &Context) -> Self {
        let fleet = context.fleet;
        let selected_ids = rotation.targets.iter().filter_map(|(id, _)| id.as_ref()).collect();
        let mut names = Names::new(fleet);
        let mut superseded_ids = HashSet::new();
        let mut steps = Vec::new();
        for (old_id, probe) in &rotation.targets {
            let old = old_id.as_ref().and_then(|id| fleet.get(id)).map(Arc::as_ref);
            let earlier = probe.as_ref().and_then(|probe| fleet.newest_for(probe));
            let made = earlier.filter(|new| rotation.has_made(new));
            let step = match (old, probe, made) {
                (None, _, Some(new)) => Step {
                    client: Some(new.client.clone()),
                    ..Step::new(Action::Unchanged, new.client.label(), Vec::new())
                },
                (Some(old), _, _)
                    if made.is_some()
                        || (probe.is_none() && rotation.passes_over(old, &selected_ids, fleet)) =>
                {
                    if !superseded_ids.insert(&old.client.id) {
                        continue;
                    }
                    Step::left_over(&old.client, old.replacements.clone())
                }
                (_, Some(probe), _) => {
                    let mut draft =
                        Draft { name: names.for_probe(probe, old, earlier), ..Draft::default() };
                    draft.set_purpose(Some(&PROBE));
                    creating(&draft, old, Some(probe), context)
                }
                (Some(old), None, _) => {
                    let draft = Draft::replacement_of(&old.client, fleet);
                    creating(
                        &Draft { name: names.reserve(draft.name.clone()), ..draft },
                        Some(old),
                        None,
                        context,
                    )
                }
                (None, None, _) => continue,
            };
            steps.push(step);
        }
        Self {
            steps: placed(steps, context).into_iter().map(Arc::new).collect(),
            ..Self::default()
        }
    }
}

fn creating(draft: &Draft, old: Option<&Entry>, probe: Option<&Probe>, context: &Context) -> Step {
    let fleet = context.fleet;
    let name = old
        .filter(|old| probe.is_none() || old.count_secrets() < 2)
        .map_or(&*draft.name, |old| old.client.label());
    let error = |reasons| Step {
        client: old.map(|old| old.client.clone()),
        ..Step::new(Action::Error, name, reasons)
    };
    let mut planned = match draft.validate(context.user) {
        Ok(client) => PlannedClient::new(client, draft.purpose),
        Err(errors) => {
            return error(
                errors.into_iter().map(Reason::Invalid).chain([Reason::NeedsForm]).collect(),
            );
        }
    };
    let mut facts = old.map(|old| inherited_from(&old.client.id, fleet)).unwrap_or_default();
    probe.inspect(|probe| destination_of(probe).note_in(&mut facts));
    planned.destination = match planned.destination.with_facts(&facts) {
        Ok(destination) => destination,
        Err(problem) => return error(vec![Reason::Destination(problem)]),
    };
    let mut reasons = Vec::new();
    if let Some(old) = old {
        planned = planned.replacing(&old.client, fleet);
        let earlier = old.standing.replacements.iter().filter_map(|new| fleet.get(&new.id));
        let earlier = earlier
            .filter(|new| !new.facts.replaces_in_part || new.facts.secret() == facts.secret());
        reasons.extend(earlier.map(|new| Reason::ReplacedAgain(new.client.short_label())));
    }
    Step::creating(planned, name, reasons, fleet)
}

/// The user gives the place of a client without a cluster when they download its file.
fn placed(steps: Vec<Step>, context: &Context) -> Vec<Step> {
    let planned = |step: &Step| {
        step.planned.as_ref().map(|planned| without_version(&planned.client.name).to_owned())
    };
    let names: Vec<_> =
        steps.iter().map(|step| (planned(step).unwrap_or_default(), step.client.clone())).collect();
    let rows =
        steps.into_iter().zip(&names).zip(1..).map(|((step, (name, old)), number)| Unplaced {
            destination: step
                .planned
                .as_ref()
                .map(|planned| planned.destination.clone())
                .filter(|own| own.cluster.is_some()),
            step,
            name,
            client_id: old.as_ref().map(|old| &*old.id),
            position: Position::Entry(number),
            is_readable: true,
            is_replaced: false,
        });
    let mut steps = place(rows.collect(), context);
    for reason in steps.iter_mut().flat_map(|step| &mut step.reasons) {
        if let Reason::SameSecret(other) = reason {
            *reason = Reason::SecretTaken(other.name.clone());
        }
    }
    steps
}

/// Gives each new client of a plan a name that no other client has.
struct Names<'a> {
    fleet: &'a Fleet,
    reserved: HashSet<Name>,
    /// How many new clients were named after each place.
    place_counts: HashMap<String, usize>,
}

impl<'a> Names<'a> {
    fn new(fleet: &'a Fleet) -> Self {
        Self { fleet, reserved: HashSet::new(), place_counts: HashMap::new() }
    }

    fn reserve(&mut self, mut name: String) -> String {
        while !self.reserved.insert(Name::new(&name)) {
            name = next_version(&name, None, Name::new(&name).lineage.tag.as_deref());
        }
        name
    }

    /// The next version of the Secret's own client. If it has none, the probe's place names it.
    fn for_probe(&mut self, probe: &Probe, old: Option<&Entry>, earlier: Option<&Entry>) -> String {
        let is_own =
            |old: &&Entry| old.count_secrets() < 2 && old.tag.is_none() && !old.name.is_empty();
        if let Some(own) = earlier.or(old.filter(is_own)) {
            return self.reserve(self.fleet.name_after(own.client.label(), Some(own)));
        }
        let place = [&probe.kind, &probe.cluster, &probe.namespace]
            .map(|part| file_stem(part))
            .join("-")
            .to_lowercase();
        loop {
            let count = self.place_counts.entry(place.clone()).or_default();
            *count += 1;
            let name = if *count == 1 { place.clone() } else { format!("{place}-{count}") };
            if self.fleet.newest_of(&Name::new(&name).lineage).is_none() {
                return self.reserve(name);
            }
        }
    }
}
