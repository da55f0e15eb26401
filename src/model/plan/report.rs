//! The files that the import gives. Their columns are a public interface: see docs/reference.md.

use super::file::COLUMNS;
use super::settings::Settings;
use super::{Plan, Step};
use crate::i18n::join;
use crate::model::text::csv::sheet;

const PLAN_COLUMNS: [&str; 9] = [
    "action",
    "clientName",
    "line",
    "clientId",
    "role",
    "methods",
    "lifetime",
    "details",
    "warnings",
];

/// The drift report.
pub fn csv(plan: &Plan) -> String {
    sheet(&PLAN_COLUMNS, plan.steps.iter().map(|step| plan_row(step)))
}

fn plan_row(step: &Step) -> [String; PLAN_COLUMNS.len()] {
    let settings = step.settings();
    let setting = |spell: fn(&Settings) -> String| settings.as_ref().map(spell).unwrap_or_default();
    [
        step.action.key().into(),
        step.name.clone(),
        step.line.map(|line| line.to_string()).unwrap_or_default(),
        step.client.as_ref().map(|client| client.id.clone()).unwrap_or_default(),
        setting(Settings::roles),
        setting(Settings::methods),
        setting(Settings::lifetime),
        join(&step.reasons, "\n"),
        join(&step.cautions, "\n"),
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
