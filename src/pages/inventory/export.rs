use crate::model::export::Export;
use crate::pages::list::ExportFormat;
use crate::pages::prelude::*;

pub fn export(
    State { session, clients, toast, .. }: State,
    entries: &[Arc<Entry>],
    format: ExportFormat,
) {
    let settings = &clients.inventory().read_untracked().settings().clone();
    let export = Export { entries, settings, provenance: untrack(|| session.provenance()) };
    let (ending, text) = match format {
        ExportFormat::Csv => ("csv", export.csv()),
        ExportFormat::Json => ("json", export.json()),
    };
    let name = format!("oauth-clients-{}.{ending}", clock::today());
    if !download::save(&name, &text) {
        return;
    }
    toast.show(tr!(
        "Exported {count} client as {name}."
            | "Exported {count} clients as {name}." % entries.len(),
        name
    ));
    let count_with_facts =
        |entries: &[Arc<Entry>]| entries.iter().filter(|entry| entry.facts.needs_backup()).count();
    let is_backup = untrack(|| {
        clients.status().is_whole()
            && count_with_facts(clients.fleet().entries()) == count_with_facts(entries)
    });
    if is_backup && clients.inventory().read_untracked().is_unexported() {
        clients.edit_inventory(|inventory| inventory.set_unexported(false));
    }
}
