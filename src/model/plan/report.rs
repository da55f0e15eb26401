//! The files that the Import page downloads. Their columns are a public interface: see
//! docs/reference.md.

use super::file::COLUMNS;
use super::settings::ClientSettings;
use super::{Action, Plan, Severity, Step};
use crate::i18n::{in_english, join};
use crate::model::handover::FormatOptions;
use crate::model::handover::destination::DestinationCells;
use crate::model::instance::provenance::Provenance;
use crate::model::text::csv::sheet;
use crate::model::text::time::iso_time;

const PLAN_COLUMNS: [&str; 22] = [
    "action",
    "clientName",
    "line",
    "clientId",
    "role",
    "methods",
    "lifetime",
    "details",
    "warnings",
    "cluster",
    "namespace",
    "secretName",
    "format",
    "replaces",
    "due",
    "owner",
    "note",
    "instance",
    "user",
    "time",
    "currentRole",
    "selected",
];

/// Writes the plan as CSV, which also serves as a drift report.
pub fn csv(plan: &Plan, provenance: &Provenance) -> String {
    let defaults = FormatOptions::default();
    in_english(|| {
        sheet(&PLAN_COLUMNS, plan.steps.iter().map(|step| plan_row(step, &defaults, provenance)))
    })
}

fn plan_row(
    step: &Step,
    defaults: &FormatOptions,
    provenance: &Provenance,
) -> [String; PLAN_COLUMNS.len()] {
    let DestinationCells { cluster, namespace, secret_name, format } = match &step.destination {
        Some(destination) => DestinationCells::of(destination, defaults),
        None => DestinationCells::default(),
    };
    let replaced = step.planned.as_ref().and_then(|planned| planned.replaces.as_ref());
    let client = step.client.as_ref().map(|entry| &entry.client);
    let notes = |are_warnings| {
        join(
            step.notes.iter().filter(|note| (note.severity() == Severity::Warning) == are_warnings),
            "\n",
        )
    };
    let settings = step.settings();
    let setting =
        |spell: fn(&ClientSettings) -> String| settings.as_ref().map(spell).unwrap_or_default();
    [
        step.action.label().into(),
        client
            .filter(|_| step.action == Action::Unchanged)
            .map_or(&step.name, |client| &client.name)
            .clone(),
        step.line.map(|line| line.to_string()).unwrap_or_default(),
        client.map(|client| &client.id).or(step.row_id.as_ref()).cloned().unwrap_or_default(),
        setting(ClientSettings::roles),
        setting(ClientSettings::methods),
        setting(ClientSettings::lifetime),
        notes(false),
        notes(true),
        cluster,
        namespace,
        secret_name,
        format,
        replaced.map(|old| old.id.clone()).unwrap_or_default(),
        step.due_at.map(iso_time).unwrap_or_default(),
        step.facts.owner.clone(),
        step.facts.note.clone(),
        provenance.host.clone(),
        provenance.user.clone(),
        iso_time(provenance.time),
        client.map(|client| ClientSettings::of(client).roles()).unwrap_or_default(),
        if step.is_selected == Some(true) { "yes" } else { "no" }.into(),
    ]
}

pub fn template() -> String {
    let mut header = Vec::new();
    let mut rows: [Vec<String>; 3] = Default::default();
    for column in COLUMNS {
        let Some(examples) = column.examples else { continue };
        header.push(column.key);
        for (row, example) in rows.iter_mut().zip(examples) {
            row.push(example.into());
        }
    }
    sheet(&header, rows)
}
