//! The files that the Import page downloads. Their columns are a public interface: see
//! docs/reference.md.

use super::file::COLUMNS;
use super::settings::ClientSettings;
use super::{Action, Plan, Severity, Step};
use crate::i18n::{in_english, join};
use crate::model::instance::provenance::Provenance;
use crate::model::text::csv::Sheet;
use crate::model::text::time::iso_time;

/// Writes the plan as CSV, which also serves as a drift report.
pub fn csv(plan: &Plan, provenance: &Provenance) -> String {
    let mut sheet = Sheet::default();
    in_english(|| plan.steps.iter().for_each(|step| add_step(&mut sheet, step, provenance)));
    sheet.text
}

fn add_step(sheet: &mut Sheet, step: &Step, provenance: &Provenance) {
    let [cluster, namespace, secret_name, format] =
        step.destination.as_ref().map(|own| own.cells()).unwrap_or_default();
    let replaced = step.planned.as_ref().and_then(|planned| planned.replaces.as_ref());
    let client = step.client.as_ref().map(|entry| &entry.client);
    let unchanged = client.filter(|_| step.action == Action::Unchanged);
    let (warnings, details): (Vec<_>, Vec<_>) =
        step.notes.iter().partition(|note| note.severity() == Severity::Warning);
    let settings = step.settings();
    let setting =
        |spell: fn(&ClientSettings) -> String| settings.as_ref().map(spell).unwrap_or_default();
    sheet.add(&[
        ("action", step.action.label()),
        ("clientName", unchanged.map_or(&step.name, |client| &client.name)),
        ("line", &step.line.map(|line| line.to_string()).unwrap_or_default()),
        ("clientId", client.map(|client| &*client.id).or(step.row_id.as_deref()).unwrap_or("")),
        ("role", &setting(ClientSettings::roles)),
        ("methods", &setting(ClientSettings::methods)),
        ("lifetime", &setting(ClientSettings::lifetime)),
        ("details", &join(details, "\n")),
        ("warnings", &join(warnings, "\n")),
        ("cluster", cluster),
        ("namespace", namespace),
        ("secretName", secret_name),
        ("format", format),
        ("replaces", replaced.map_or("", |old| &old.id)),
        ("due", &step.due_at.map(iso_time).unwrap_or_default()),
        ("owner", &step.facts.owner),
        ("note", &step.facts.note),
        ("instance", &provenance.host),
        ("user", &provenance.user),
        ("time", &iso_time(provenance.time)),
        ("currentRole", &client.map(|own| ClientSettings::of(own).roles()).unwrap_or_default()),
        ("selected", if step.is_selected == Some(true) { "yes" } else { "no" }),
    ]);
}

pub fn template() -> String {
    let mut sheet = Sheet::default();
    for row in 0..3 {
        let cells = COLUMNS.iter().filter_map(|own| Some((own.key, *own.examples?.get(row)?)));
        sheet.add(&cells.collect::<Vec<_>>());
    }
    sheet.text
}
