//! What became of creates that did not simply work.

use std::sync::Arc;

use leptos::prelude::*;

use crate::model::client::Client;
use crate::model::client::outcome::Created;
use crate::model::fleet::retirement::Retiree;
use crate::model::text::one_line;
use crate::pages::shared::client_facts::{client_href, code};
use crate::pages::shared::progress::Waiting;
use crate::state::State;
use crate::state::creation::Progress;
use crate::state::verdicts::Verdict;
use crate::ui::{Button, Look, Notice, Size, Time, Tone, live, ticking_clock};

const DOUBTFUL: &str = "The list also has a new client of this name that may be someone else's:";

#[component]
pub fn Verdicts() -> impl IntoView {
    let State { creation, verdicts, network, .. } = State::get();
    let news = Memo::new(move |_| verdicts.news());
    let notices = move || {
        news.get().into_iter().map(|verdict| view! { <VerdictNotice verdict /> }).collect_view()
    };
    let is_waiting = move || creation.progress() == Progress::Waiting;
    let is_held_up = move || is_waiting() && network.obstacle().is_some();
    view! {
        <Waiting is_pending=is_waiting />
        <Show when=is_held_up>
            <div class="actions">
                <Button
                    label=tr!("Do not create it")
                    size=Size::Small
                    on_click=move |()| creation.stop_waiting()
                />
            </div>
        </Show>
        <SlowCreate />
        {live(notices)}
    }
}

fn headline(verdict: &Verdict) -> String {
    let name = one_line(&verdict.name, 60);
    match verdict.outcome.created {
        Created::Yes if verdict.outcome.orphans.is_empty() => tr!("“{name}” was created", name),
        Created::Yes => tr!("“{name}” was created twice", name),
        Created::SecretLost => tr!("“{name}” was created, but its secret is lost", name),
        Created::Refused => tr!("“{name}” was not created", name),
        Created::NotListed => tr!("“{name}” seems not to have been created", name),
        Created::Unknown => tr!("“{name}” may or may not have been created", name),
    }
}

fn advice(verdict: &Verdict) -> Option<&'static str> {
    Some(match verdict.outcome.created {
        Created::Yes if !verdict.outcome.orphans.is_empty() => tr!(
            "The list has a second client with these settings, made while the request was under \
             way: the browser probably sent it twice. You have no secret for that one, so delete it."
        ),
        Created::Yes | Created::Refused => return None,
        Created::SecretLost => tr!(
            "The list has a client with these settings, made while the request was under way. A \
             secret is given only once: delete the client, then create it again."
        ),
        Created::NotListed => tr!(
            "The list has no client from this request. A slow server may still make it, so check \
             again before you retry."
        ),
        Created::Unknown => tr!(
            "The list does not settle it. Look there for a new client of this name before you retry."
        ),
    })
}

#[component]
fn VerdictNotice(verdict: Verdict) -> impl IntoView {
    let State { verdicts, deletion, freshness, .. } = State::get();
    let title = headline(&verdict);
    let advice = advice(&verdict).unwrap_or_default();
    let Verdict { id, error, outcome, .. } = verdict;
    let offer = move |client: Arc<Client>| {
        view! {
            <div class="actions">
                {code(&client.id)} <Time at=client.created_at />
                <Button
                    label=tr!("Delete this client")
                    look=Look::Danger
                    size=Size::Small
                    on_click=move |()| {
                        deletion
                            .ask_about_one(Retiree {
                                client: client.clone(),
                                twin: None,
                            })
                    }
                />
            </div>
        }
    };
    let mention = |client: Arc<Client>| {
        view! { <p>{DOUBTFUL} " " <a href=client_href(&client)>{code(&client.id)}</a></p> }
    };
    let is_open = matches!(outcome.created, Created::NotListed | Created::Unknown);
    view! {
        <div class="verdict" tabindex="-1">
            <Notice tone=Tone::Error title message=advice>
                <p>{error.map(|error| error.to_string())}</p>
                {outcome.orphans.into_iter().map(offer).collect_view()}
                {outcome.doubtful.into_iter().map(mention).collect_view()}
                <div class="actions">
                    {is_open
                        .then(|| {
                            view! {
                                <Button
                                    label=tr!("Check again")
                                    size=Size::Small
                                    on_click=move |()| freshness.refresh()
                                />
                            }
                        })}
                    <Button
                        label=tr!("Dismiss")
                        size=Size::Small
                        on_click=move |()| verdicts.dismiss(id)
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
    let creation = State::get().creation;
    let now = ticking_clock();
    let is_slow = move || matches!(creation.progress(), Progress::InFlight { since_ms } if now.get() - since_ms > SLOW_MS);
    view! {
        <Show when=is_slow>
            <div role="status">
                <Notice
                    tone=Tone::Info
                    title=tr!("The create is slow")
                    message=tr!(
                        "The panel is still waiting for the reply, which holds the only copy \
                    of the secret. If you stop, the client may be created without it."
                    )
                >
                    <Button
                        label=tr!("Stop waiting")
                        size=Size::Small
                        on_click=move |()| creation.stop_waiting()
                    />
                </Notice>
            </div>
        </Show>
    }
}
