//! A hint that a probe's client is probably in use. It loads in the background and blocks nothing.

use std::sync::Arc;

use leptos::prelude::*;

use crate::browser::text::lower_nfkd;
use crate::model::client::Client;
use crate::model::fleet::target::{Target, namesakes};
use crate::model::text::short_name;
use crate::state::State;
use crate::ui::{Notice, Paging, Tone, ViewTask, live};

const LISTED_PER_PAGE: usize = 200;

#[component]
pub fn TargetHint(clients: Vec<Arc<Client>>, tone: Tone) -> impl IntoView {
    let session = State::get().session;
    let lines = RwSignal::new(Vec::new());
    if clients.iter().any(|client| client.is_probe()) {
        ViewTask::dispensable().start(async move {
            let targets = session.read_targets().await;
            let pairs = namesakes(clients.iter().map(Arc::as_ref), &targets, lower_nfkd);
            lines.set(pairs.into_iter().map(|(client, target)| line(client, target)).collect());
        });
    }
    let paging = Paging::new(LISTED_PER_PAGE, move || lines.read().len());
    let items = move || {
        paging
            .of(&lines.get())
            .iter()
            .map(|line: &String| view! { <li>{line.clone()}</li> })
            .collect_view()
    };
    view! {
        <div class="target-hint" aria-live="polite">
            <Show when=move || !lines.read().is_empty()>
                <Notice tone title=tr!("Probably in use")>
                    <ul aria-label=tr!("Matching targets") tabindex="0">
                        {live(items)}
                    </ul>
                    {paging.pager(tr!("Pages of targets"))}
                    <p class="hint">
                        {tr!(
                            "This match is based only on names. Turbonomic does not show which \
                             client a target's probe uses."
                        )}
                    </p>
                </Notice>
            </Show>
        </div>
    }
}

fn line(client: &Client, Target { name, health }: &Target) -> String {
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
