//! The files that the Import page downloads. Their columns are a public interface: see
//! docs/reference.md.

use super::file::COLUMNS;
use super::settings::ClientSettings;
use super::{Plan, Step};
use crate::i18n::{in_english, join};
use crate::model::handover::FormatOptions;
use crate::model::handover::destination::DestinationCells;
use crate::model::instance::provenance::Provenance;
use crate::model::text::csv::sheet;
use crate::model::text::time::iso_time;

const PLAN_COLUMNS: [&str; 20] = [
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
        Some(destination) => DestinationCells::of(destination, destination.format, defaults),
        None => DestinationCells::default(),
    };
    let replaced = step.planned.as_ref().and_then(|planned| planned.replaces.as_ref());
    let settings = step.settings();
    let setting =
        |spell: fn(&ClientSettings) -> String| settings.as_ref().map(spell).unwrap_or_default();
    [
        step.action.key().into(),
        step.name.clone(),
        step.line.map(|line| line.to_string()).unwrap_or_default(),
        step.client.as_ref().map(|client| client.id.clone()).unwrap_or_default(),
        setting(ClientSettings::roles),
        setting(ClientSettings::methods),
        setting(ClientSettings::lifetime),
        join(&step.reasons, "\n"),
        join(&step.cautions, "\n"),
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
