//! The results table of a run: each row's outcome, secret and test result.

use crate::model::client::NewCredentials;
use crate::model::ledger::Outcome;
use crate::model::order::OrderBy;
use crate::pages::clients::facts::copyable_id;
use crate::pages::credentials::token_run::TokenRun;
use crate::pages::handover::encryption::Encryption;
use crate::pages::prelude::*;
use crate::pages::requests::create_notices::{FoundClients, advice};
use crate::pages::requests::progress::Waiting;
use crate::state::import::plan_run::{RowStatus, RunRow};

const ROWS_PER_PAGE: usize = 100;

#[component]
pub fn Results(encryption: Encryption) -> impl IntoView {
    let plan_run = Work::get().plan_run;
    let tests = TokenRun::new(State::get());
    let is_revealed = RwSignal::new(false);
    // Rows without a secret come first. The order is frozen while responses are arriving, so that
    // no row moves under the pointer.
    let order = Memo::new(move |last: Option<&Vec<usize>>| {
        let rows = plan_run.rows();
        let mut positions: Vec<_> = (0..rows.len()).collect();
        if plan_run.is_sending() {
            return last.cloned().unwrap_or(positions);
        }
        positions.order_by(|&position| rows.get(position).map(|row| row.credentials.is_some()));
        positions
    });
    let paging = Paging::new(ROWS_PER_PAGE, move || order.read().len());
    let rows = move || {
        let rows = plan_run.rows();
        let with_row = |&position: &usize| Some((position, rows.get(position)?.clone()));
        paging.of(&order.read()).iter().filter_map(with_row).collect::<Vec<_>>()
    };
    // A row's key stops changing once it has its secret, so the row is not rebuilt and keeps the
    // focus.
    let key = |(position, row): &(usize, Arc<RunRow>)| (*position, row.status);
    let row = move |(_, row)| view! { <Row row tests is_revealed encryption /> };
    let headings = [("", tr!("Name")), ("", tr!("Result")), ("", tr!("Credentials"))];
    view! {
        <Show when=move || plan_run.secret_count() != 0>
            <TestAll tests>
                <Choice
                    label=tr!("Show the secrets")
                    is_checked=is_revealed
                    on_change=move |is_on| is_revealed.set(is_on)
                />
            </TestAll>
        </Show>
        <table class="results" aria-label=tr!("Results")>
            <thead>
                <tr>{column_headings(&headings)}</tr>
            </thead>
            <tbody>
                <For each=rows key children=row />
            </tbody>
        </table>
        {paging.pager(tr!("Pages of results"))}
    }
}

#[component]
fn Row(
    row: Arc<RunRow>,
    tests: TokenRun,
    is_revealed: RwSignal<bool>,
    encryption: Encryption,
) -> impl IntoView {
    let writes = Work::get().writes;
    let record_id = row.record();
    let record = Memo::new(move |_| writes.records(|records| records.get(record_id?)));
    let next_step = move || {
        let record = record
            .get()
            .filter(|record| record.outcome != Outcome::Created || record.has_found_clients())?;
        Some(view! {
            <p>{advice(&record)}</p>
            <FoundClients record />
        })
    };
    let reason = row.error(writes).map(|error| error.to_string());

    let name = full_name(&row.planned.client.name);
    let credentials = row.credentials.clone();
    let has_failed = credentials.is_none() && row.status != RowStatus::InFlight;
    let id = credentials.as_ref().map(|credentials| credentials.client.id.clone());
    let old = row.planned.replaces.as_ref();
    let replaces = old.map(|old| tr!("Replaces {id}.", id = one_line(&old.id, 80)));
    let test = text_of(move || {
        Some(match tests.result(id.as_ref()?)? {
            Ok(()) => tr!("Got a token.").into(),
            Err(reason) => tr!("No token. {reason}", reason),
        })
    });
    let result =
        move || sentences([row.result(writes).to_string()].into_iter().chain(reason.clone()));
    view! {
        <tr class:failed=has_failed>
            <th scope="row">{verbatim(name)}</th>
            <td colspan=credentials.is_none().then_some(2)>
                <p prop:textContent=text(result)></p>
                {live(next_step)}
                <p class="hint">{replaces}</p>
                <p prop:textContent=test></p>
            </td>
            {credentials.map(|credentials| view! { <Values credentials is_revealed encryption /> })}
        </tr>
    }
}

#[component]
fn Values(
    credentials: NewCredentials,
    is_revealed: RwSignal<bool>,
    encryption: Encryption,
) -> impl IntoView {
    let name = credentials.client.short_label();
    let plain = StoredValue::new(credentials.secret.clone());
    let secret = text(move || encryption.text(plain.read_value().expose()));
    let shown = text_of(move || is_revealed.get().then(|| secret.get()));
    view! {
        <td>
            {copyable_id(&credentials.client.id, tr!("Copy ID of {name}", name))}
            <span class="copyable inline">
                <span class="hint" hidden=is_revealed>
                    {tr!("Secret")}
                </span>
                <code translate="no" data-copy-source="" prop:textContent=shown></code>
                <CopyButton
                    label=tr!("Copy secret of {name}", name)
                    value=secret
                    is_disabled=move || encryption.is_blocking()
                    look=Look::Ghost
                    size=Size::Small
                    on_refused=move |()| is_revealed.set(true)
                />
            </span>
        </td>
    }
}

#[component]
fn TestAll(tests: TokenRun, children: Children) -> impl IntoView {
    let plan_run = Work::get().plan_run;
    let task = ViewTask::new();
    let test = move |()| {
        let rows = plan_run.rows();
        task.start(tests.test(rows.iter().filter_map(|row| row.credentials.clone()).collect()));
    };
    let summary = move || {
        let passed = number(tests.passed());
        match tests.total() {
            0 => tr!("Requests a token with each secret.").into(),
            total if task.is_pending() => {
                tr!("Testing… {passed} of {total} got a token.", passed, total = number(total))
            }
            total if total < plan_run.secret_count() => tr!("The last test is out of date, because more secrets have arrived. Choose “Test all” again.").into(),
            total => tr!("{passed} of {total} got a token.", passed, total = number(total)),
        }
    };
    let failure = text_of(move || {
        let failed = tests.total().saturating_sub(tests.passed());
        (failed > 0 && !task.is_pending()).then(|| {
            tr!("{count} client did not get a token. See the results for the reason."
                | "{count} clients did not get a token. See the results for the reasons." % failed)
        })
    });
    view! {
        <Waiting is_pending=move || task.is_pending() />
        <div class="actions">
            <Button label=tr!("Test all") is_busy=move || task.is_pending() on_click=test />
            <span class="grow" role="status" prop:textContent=text(summary)></span>
            {children()}
        </div>
        <ErrorNotice message=failure />
    }
}
