//! Which probes use some clients. A report is evidence, and a target's name is only a hint.

use std::sync::Arc;

use leptos::prelude::*;

use crate::model::client::Client;
use crate::model::fleet::target::{Target, namesakes};
use crate::model::probes::Report;
use crate::model::text::short_name;
use crate::pages::probes::coverage;
use crate::state::State;
use crate::state::work::Work;
use crate::ui::{Notice, Paging, Tone, ViewTask, live};

const LISTED_PER_PAGE: usize = 200;

#[component]
pub fn Usage(clients: Vec<Arc<Client>>, tone: Tone) -> impl IntoView {
    let has_probe_client = clients.iter().any(|client| client.is_probe());
    match untrack(|| Work::get().probes.report()) {
        Some(report) => in_report(&clients, &report, tone).or_else(|| {
            let message =
                tr!("The report covers only the probes in the clusters that were checked.");
            has_probe_client.then(|| {
                view! {
                    <Notice tone=Tone::Info title=tr!("Not found in the probe report") message>
                        <p class="hint">{coverage(&report)}</p>
                    </Notice>
                }
                .into_any()
            })
        }),
        None => has_probe_client.then(|| view! { <TargetHint clients tone /> }.into_any()),
    }
}

fn in_report(clients: &[Arc<Client>], report: &Report, tone: Tone) -> Option<AnyView> {
    let mut lines = Vec::new();
    for client in clients {
        lines.extend(report.probes_using(&client.id).iter().map(|probe| {
            tr!(
                "“{client}” is used by {deployment} in the cluster {cluster}, namespace {namespace}.",
                client = client.short_label(),
                deployment = short_name(&probe.deployment),
                cluster = short_name(&probe.cluster),
                namespace = short_name(&probe.namespace)
            )
        }));
    }
    let title = tr!("In use, according to the probe report");
    (!lines.is_empty()).then(|| list_notice(tone, title, lines, coverage(report)))
}

/// Loads in the background, and blocks nothing.
#[component]
fn TargetHint(clients: Vec<Arc<Client>>, tone: Tone) -> impl IntoView {
    let session = State::get().session;
    let lines = RwSignal::new(Vec::new());
    ViewTask::dispensable().start(async move {
        let targets = session.read_targets().await;
        let pairs = namesakes(clients.iter().map(Arc::as_ref), &targets);
        lines.set(pairs.into_iter().map(|(client, target)| target_line(client, target)).collect());
    });
    let caveat = tr!(
        "This match is based only on names. The Probes screen can show which client each probe uses."
    );
    let notice = move || {
        (!lines.read().is_empty())
            .then(|| list_notice(tone, tr!("Probably in use"), lines.get(), caveat.into()))
    };
    view! {
        <div class="target-hint" aria-live="polite">
            {live(notice)}
        </div>
    }
}

fn list_notice(tone: Tone, title: &'static str, lines: Vec<String>, caveat: String) -> AnyView {
    let count = lines.len();
    let paging = Paging::new(LISTED_PER_PAGE, move || count);
    let items = move || {
        paging.of(&lines).iter().map(|line| view! { <li>{line.clone()}</li> }).collect_view()
    };
    view! {
        <Notice tone title>
            <ul class="usage" aria-label=title tabindex="0">
                {live(items)}
            </ul>
            {paging.pager(tr!("Pages of this list"))}
            <p class="hint">{caveat}</p>
        </Notice>
    }
    .into_any()
}

fn target_line(client: &Client, Target { name, health }: &Target) -> String {
    let client = client.short_label();
    let target = short_name(name);
    match health {
        Some(health) => tr!(
            "“{client}” matches the target {target}, whose health is {health}.",
            client,
            target,
            health
        ),
        None => tr!(
            "“{client}” matches the target {target}, whose health is not reported.",
            client,
            target
        ),
    }
}
