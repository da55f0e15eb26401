//! `#/probes`: which cluster uses which client, from the report of `discover.sh`.

mod clusters;
mod not_found;
mod row;
mod table;

use web_sys::File;

use self::clusters::Clusters;
use self::not_found::NotFound;
use self::table::ProbeTable;
use super::clients::list_gate::{ListTrouble, Loading};
use super::handover::steps::command_block;
use crate::model::probes::Survey;
use crate::model::shell;
use crate::pages::prelude::*;
use crate::state::probes::Loaded;

const COMMAND: &str = "bash discover.sh > probes.csv";

#[component]
pub fn ProbesPage() -> impl IntoView {
    let State { clients, freshness, session, .. } = State::get();
    let probes = Work::get().probes;
    freshness.refresh();
    let inventory = clients.inventory();
    let has_scans =
        move || clients.status().is_loaded && inventory.read().clusters().next().is_some();
    let survey = Memo::new(move |_| {
        let (is_whole, instance) = (clients.status().is_whole(), session.instance());
        Survey::new(&inventory.read(), &clients.fleet(), is_whole, &instance.url)
    });
    let lead = tr!(
        "See which cluster uses which client, and rotate the probes' credentials without writing a file."
    );
    view! {
        <PageHeader title=tr!("Probes") lead />
        <Steps />
        <ListTrouble />
        <Loading />
        <p role="status" prop:textContent=text_of(move || probes.loaded()?.ok().map(coverage))></p>
        <Show when=has_scans>
            <ProbeTable survey />
            <NotFound survey />
            <Clusters />
        </Show>
    }
}

#[component]
fn Steps() -> impl IntoView {
    let probes = Work::get().probes;
    let inventory = State::get().clients.inventory();
    let has_scans = move || inventory.read().clusters().next().is_some();
    let save_script = |()| _ = download::save("discover.sh", shell::DISCOVER);
    let open = move |files: Vec<File>| files.into_iter().take(1).for_each(|file| probes.open(file));
    let hint = text(move || {
        match probes.loaded() {
        Some(Ok(loaded)) => tr!("Loaded {name}.", name = loaded.file_name),
        _ => tr!("The report is not uploaded. This browser remembers it, and a new report updates only its own clusters.").into(),
    }
    });
    view! {
        <div class="columns even" class:folded=has_scans>
            <Card title=tr!("1. Search your clusters")>
                <Show when=move || !has_scans()>
                    <p>
                        {tr!(
                            "Turbonomic cannot show who uses a client, but each probe's Secret holds its \
                             client ID. This script visits every kubectl context, or those that you add to \
                             the command. It only reads, and its report contains no secret."
                        )}
                    </p>
                </Show>
                <div class="actions">
                    <Button
                        label=tr!("Download discover.sh")
                        icon=Icon::Download
                        on_click=save_script
                    />
                </div>
                {command_block(tr!("Command"), tr!("Copy command"), COMMAND.into())}
            </Card>
            <Card title=tr!("2. Load the report")>
                <FileField
                    label=tr!("Probe report")
                    on_files=open
                    notes=Notes::default().hint(hint).error(text_of(move || probes.loaded()?.err()))
                />
            </Card>
        </div>
    }
}

fn coverage(Loaded { has_probes, checked_clusters, .. }: Loaded) -> String {
    let none = (!has_probes).then(|| tr!("The report has no probes.").into());
    let checked =
        tr!("{count} cluster was checked." | "{count} clusters were checked." % checked_clusters);
    sentences(none.into_iter().chain([checked]))
}
