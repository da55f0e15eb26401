//! A guess at which probes use some clients, from the names of targets. A probe report replaces it.

use crate::model::fleet::target::{Target, namesakes};
use crate::pages::prelude::*;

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
    let title = tr!("Probably in use");
    let caveat = tr!(
        "This match is based only on names. The Probes screen can show which client each probe uses."
    );
    let notice =
        move || {
            (!lines.read().is_empty()).then(|| view! {
                <Notice tone title>
                    {paged_list(title, lines, |line: &String| view! { <li>{line.clone()}</li> })}
                    <p class="hint">{caveat}</p>
                </Notice>
            })
        };
    Some(view! {
        <div class="target-hint" aria-live="polite">
            {live(notice)}
        </div>
    })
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
