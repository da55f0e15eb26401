//! Each row of a run: what became of it, its secret, and its test.

use std::sync::Arc;

use futures::FutureExt;
use futures::future::{AbortHandle, abortable};
use leptos::prelude::*;
use leptos::task::spawn_local;

use crate::model::client::NewCredentials;
use crate::model::client::outcome::Reply;
use crate::model::fleet::query::Page;
use crate::model::text::{counted, grouped, one_line};
use crate::pages::shared::client_facts::copyable_id;
use crate::state::State;
use crate::state::batch::Item;
use crate::state::runner::Runner;
use crate::ui::{Button, Choice, CopyButton, ErrorNotice, Pager, live, text};

const ROWS_PER_PAGE: usize = 100;

#[component]
pub fn Results(items: Arc<[Item]>) -> impl IntoView {
    let (tests, is_revealed, wanted) = (Runner::new(None), RwSignal::new(false), RwSignal::new(0));
    let failed = items.iter().filter(|item| item.credentials.is_none());
    let tested: Vec<_> =
        items.iter().filter_map(|item| Some((item, item.credentials.clone()?))).collect();
    let credentials: Arc<[_]> = tested.iter().map(|(_, credentials)| credentials.clone()).collect();
    let line = |item: &Item, test| {
        (one_line(&item.order.client.name, 80), item.result(), item.credentials.clone().zip(test))
    };
    let lines: Vec<_> = failed
        .map(|item| line(item, None))
        .chain(tested.iter().zip(0..).map(|((item, _), job)| line(item, Some(job))))
        .collect();
    let total = lines.len();
    let page = Memo::new(move |_| Page::new(wanted.get(), ROWS_PER_PAGE, total));
    let row =
        move |(name, result, credentials): (String, String, Option<(NewCredentials, usize)>)| {
            let job = credentials.as_ref().map(|(_, job)| *job);
            let test = move || match job.and_then(|job| tests.run.read().answer(job).cloned()) {
                Some(answer) if answer.reply == Reply::Accepted => "Got a token.".into(),
                Some(answer) => format!("No token. {}", answer.words),
                None => String::new(),
            };
            view! {
                <tr>
                    <th scope="row">
                        <bdi translate="no">{name}</bdi>
                    </th>
                    <td colspan=job.is_none().then_some(2)>
                        <p>{result}</p>
                        <p prop:textContent=text(test)></p>
                    </td>
                    {credentials
                        .map(|(credentials, _)| {
                            view! {
                                <td>
                                    <Values credentials is_revealed />
                                </td>
                            }
                        })}
                </tr>
            }
        };
    view! {
        {(!credentials.is_empty())
            .then(|| {
                view! {
                    <TestAll credentials tests>
                        <Choice
                            label="Show the secrets"
                            is_checked=is_revealed
                            on_change=move |is_on| is_revealed.set(is_on)
                        />
                    </TestAll>
                }
            })}
        <table class="results" aria-label="Results">
            <thead>
                <tr>
                    <th scope="col">"Name"</th>
                    <th scope="col">"Result"</th>
                    <th scope="col">"Credentials"</th>
                </tr>
            </thead>
            <tbody>
                {live(move || page.get().of(&lines).iter().cloned().map(row).collect_view())}
            </tbody>
        </table>
        <Pager label="Pages of results" page on_turn=move |index| wanted.set(index) />
    }
}

#[component]
fn Values(credentials: NewCredentials, is_revealed: RwSignal<bool>) -> impl IntoView {
    let name = credentials.client.short_label();
    let secret = Signal::stored(credentials.secret.expose().to_owned());
    view! {
        {copyable_id(&credentials.client.id, format!("Copy ID of {name}"))}
        <span class="copyable inline">
            <span class="hint" hidden=is_revealed>
                "Secret"
            </span>
            <code
                translate="no"
                data-copy-source=""
                prop:textContent=text(move || {
                    if is_revealed.get() { secret.get() } else { String::new() }
                })
            ></code>
            <CopyButton
                label=format!("Copy secret of {name}")
                value=secret
                look="ghost icon-only small"
                on_refused=move |()| is_revealed.set(true)
            />
        </span>
    }
}

#[component]
fn TestAll(credentials: Arc<[NewCredentials]>, tests: Runner, children: Children) -> impl IntoView {
    let (trial, is_running) = (State::get().trial, RwSignal::new(false));
    // After "Done", the secrets go nowhere more.
    let testing = StoredValue::new(None::<AbortHandle>);
    on_cleanup(move || testing.try_get_value().flatten().iter().for_each(AbortHandle::abort));
    let test = move |()| {
        let credentials = credentials.clone();
        let (work, handle) = abortable(async move {
            tests.begin(credentials.len(), true);
            tests.drain(&credentials, async |credentials| trial.check(credentials).await).await;
            is_running.set(false);
        });
        is_running.set(true);
        testing.set_value(Some(handle));
        spawn_local(work.map(drop));
    };
    let passed = Memo::new(move |_| {
        let run = tests.run.read();
        (0..run.total())
            .filter(|job| run.answer(*job).is_some_and(|answer| answer.reply == Reply::Accepted))
            .count()
    });
    let summary = move || match tests.run.read().total() {
        0 => "Gets a token with each secret.".into(),
        total => format!(
            "{}{} of {} got a token.",
            if is_running.get() { "Testing… " } else { "" },
            grouped(passed.get() as u64),
            grouped(total as u64)
        ),
    };
    let failure = move || match tests.run.read().total().saturating_sub(passed.get()) {
        failed if failed == 0 || is_running.get() => String::new(),
        failed => format!(
            "{} got no token. The results give the server's reason.",
            counted(failed, "client")
        ),
    };
    view! {
        <div class="actions">
            <Button label="Test all" is_busy=is_running on_click=test />
            <span class="grow" role="status" prop:textContent=text(summary)></span>
            {children()}
        </div>
        <ErrorNotice message=failure />
    }
}
