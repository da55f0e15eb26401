//! `#/probes`: which cluster uses which client, from the report of `discover.sh`.

mod not_found;
mod row;
mod table;

use std::sync::Arc;

use leptos::prelude::*;
use web_sys::File;

use self::not_found::NotFound;
use self::table::ProbeTable;
use super::clients::list_gate::{ListTrouble, Loading};
use super::handover::steps::command_block;
use crate::browser::download;
use crate::browser::language::local_time;
use crate::i18n::sentences;
use crate::model::probes::{Report, Survey};
use crate::model::shell;
use crate::state::State;
use crate::state::work::Work;
use crate::ui::{Button, Card, FileField, Icon, Notes, PageHeader, live, text, text_of};

const COMMAND: &str = "bash discover.sh > probes.csv";

#[component]
pub fn ProbesPage() -> impl IntoView {
    let State { clients, freshness, session, .. } = State::get();
    let probes = Work::get().probes;
    freshness.refresh();
    let is_loaded = Memo::new(move |_| clients.status().is_loaded);
    let report = move || probes.report().filter(|_| is_loaded.get());
    let tables = move |report: Arc<Report>| {
        let survey = Memo::new(move |_| {
            Survey::new(
                &report,
                &clients.fleet(),
                clients.status().is_whole(),
                &session.instance().url,
            )
        });
        view! {
            <ProbeTable survey />
            <NotFound survey />
        }
    };
    let lead = tr!(
        "See which cluster uses which client, and rotate the probes' credentials without writing a file."
    );
    view! {
        <PageHeader title=tr!("Probes") lead />
        <Steps />
        <ListTrouble />
        <Loading />
        <p
            role="status"
            prop:textContent=text_of(move || report().map(|report| coverage(&report)))
        ></p>
        {live(move || report().map(|report| untrack(|| tables(report))))}
    }
}

#[component]
fn Steps() -> impl IntoView {
    let probes = Work::get().probes;
    let save_script = |()| _ = download::save("discover.sh", shell::DISCOVER);
    let open = move |files: Vec<File>| files.into_iter().take(1).for_each(|file| probes.open(file));
    let hint = text(move || match probes.file_name() {
        Some(name) => tr!("Loaded {name}.", name),
        None => tr!("The report is read in this page. It is not uploaded or stored.").into(),
    });
    view! {
        <div class="columns even">
            <Card title=tr!("1. Search your clusters")>
                <Show when=move || probes.report().is_none()>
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
                    notes=Notes::default().hint(hint).error(text_of(move || probes.error()))
                />
            </Card>
        </div>
    }
}

/// How much the report can be relied on.
pub fn coverage(report: &Report) -> String {
    let none = report.probes.is_empty().then(|| tr!("The report has no probes.").into());
    let checked =
        tr!("{count} cluster was checked."
            | "{count} clusters were checked." % report.clusters_checked);
    let time =
        report.scanned_at.map(|time| tr!("The report is from {time}.", time = local_time(time)));
    let gaps = report.probes.iter().filter(|probe| !probe.is_checked).count();
    let gaps = (gaps > 0).then(|| {
        tr!("{count} cluster, namespace or probe could not be read."
            | "{count} clusters, namespaces or probes could not be read." % gaps)
    });
    sentences([none, Some(checked), gaps, time].into_iter().flatten())
}
