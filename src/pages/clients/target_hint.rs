//! A guess at which probes use some clients, from the names of targets. A probe report replaces it.

use std::sync::Arc;

use leptos::prelude::*;

use crate::model::client::Client;
use crate::model::fleet::target::{Target, namesakes};
use crate::model::text::short_name;
use crate::state::State;
use crate::ui::{Notice, Paging, Tone, ViewTask, live};

const LISTED_PER_PAGE: usize = 200;

/// Loads in the background, and blocks nothing.
#[component]
pub fn TargetHint(clients: Vec<Arc<Client>>, tone: Tone) -> impl IntoView {
    let State { session, clients: list, .. } = State::get();
    if list.inventory().read_untracked().clusters().next().is_some()
        || !clients.iter().any(|client| client.is_probe())
    {
        return None;
    }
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
    Some(view! {
        <div class="target-hint" aria-live="polite">
            {live(notice)}
        </div>
    })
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
