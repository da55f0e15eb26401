//! What became of creates that did not simply work.

use std::sync::Arc;

use leptos::prelude::*;

use crate::model::client::Client;
use crate::model::client::outcome::Created;
use crate::model::text::one_line;
use crate::pages::shared::client_facts::{client_href, code};
use crate::state::State;
use crate::state::creation::Verdict;
use crate::state::deletion::Target;
use crate::ui::{Button, Notice, Time, Tone, live, ticking_clock};

const SENT_TWICE: &str = "The list has a second client with these settings, made while the request \
    was under way: the browser probably sent it twice. You have no secret for that one, so delete \
    it.";
const DOUBTFUL: &str = "The list also has a new client of this name that may be someone else's:";

#[component]
pub fn Verdicts() -> impl IntoView {
    let creation = State::get().creation;
    let notices = move || {
        creation
            .verdicts
            .get()
            .into_iter()
            .map(|verdict| view! { <VerdictNotice verdict /> })
            .collect_view()
    };
    view! {
        <SlowCreate />
        {live(notices)}
    }
}

#[component]
fn VerdictNotice(verdict: Verdict) -> impl IntoView {
    let State { creation, deletion, freshness, .. } = State::get();
    let Verdict { name, words, aftermath } = verdict.clone();
    let (ending, advice) = match aftermath.created {
        Created::Yes if !aftermath.orphans.is_empty() => ("was created twice", SENT_TWICE),
        created => created.wording(),
    };
    let offer = move |client: Arc<Client>| {
        view! {
            <div class="actions">
                {code(&client.id)} <Time at=client.created_at />
                <Button
                    label="Delete this client"
                    look="danger small"
                    on_click=move |()| deletion.ask(Target::One(client.clone()))
                />
            </div>
        }
    };
    let mention = |client: Arc<Client>| {
        view! { <p>{DOUBTFUL} " " <a href=client_href(&client)>{code(&client.id)}</a></p> }
    };
    let is_open = matches!(aftermath.created, Created::NotListed | Created::Unknown);
    view! {
        <div class="verdict" tabindex="-1">
            <Notice
                tone=Tone::Error
                title=format!("“{}” {ending}", one_line(&name, 60))
                message=advice
            >
                <p>{words}</p>
                {aftermath.orphans.into_iter().map(offer).collect_view()}
                {aftermath.doubtful.into_iter().map(mention).collect_view()}
                <div class="actions">
                    {is_open
                        .then(|| {
                            view! {
                                <Button
                                    label="Check again"
                                    look="small"
                                    on_click=move |()| freshness.refresh()
                                />
                            }
                        })}
                    <Button
                        label="Dismiss"
                        look="small"
                        on_click=move |()| creation.dismiss(&verdict)
                    />
                </div>
            </Notice>
        </div>
    }
}

/// A create has no time-out, because its reply holds the only copy of the secret.
#[component]
fn SlowCreate() -> impl IntoView {
    const SLOW_MS: i64 = 8000;
    let (creation, now) = (State::get().creation, ticking_clock());
    view! {
        <Show when=move || {
            creation.waiting_since_ms.get().is_some_and(|since| now.get() - since > SLOW_MS)
        }>
            <div role="status">
                <Notice
                    tone=Tone::Info
                    title="The create is slow"
                    message="The panel is still waiting for the reply, which holds the only copy \
                    of the secret. If you stop, the client may be created without it."
                >
                    <Button
                        label="Stop waiting"
                        look="small"
                        on_click=move |()| creation.sender.stop_waiting()
                    />
                </Notice>
            </div>
        </Show>
    }
}
