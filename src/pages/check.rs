//! `#/check`: tests whether this instance behaves as Turbokeys expects.

use super::clients::facts::code;
use super::delete::buttons::delete_button;
use super::requests::progress::{SlowCreate, Waiting};
use crate::model::check::{Check, Grade, Graded, Results, Row, TEST_CLIENT_PREFIX};
use crate::pages::prelude::*;
use crate::state::check::Stage;

#[component]
pub fn CheckPage() -> impl IntoView {
    let check = Work::get().check;
    let test_client = check.test_client;
    let has_test_client = kept_signal(false);
    let is_running = move || check.stage() == Stage::Running;
    let lead = tr!(
        "Turbokeys has been tested only against a simulation. This check compares your instance \
         with what Turbokeys expects. By default, it changes nothing."
    );
    let what_it_does = tr!(
        "The check creates one OBSERVER client named {prefix}…, tests its tokens, tries a wrong \
         secret and a wrong scope, then deletes the client. No other client is changed.",
        prefix = TEST_CLIENT_PREFIX
    );
    view! {
        <PageHeader title=tr!("Instance check") lead back=back_to_list() />
        <div class="card actions">
            <div class="grow">
                <Choice
                    label=tr!("Create and delete a test client")
                    is_checked=has_test_client
                    on_change=move |is_on| has_test_client.set(is_on)
                />
                <p class="hint">{what_it_does}</p>
            </div>
            <Button
                label=tr!("Run the check")
                look=Look::Primary
                is_busy=is_running
                on_click=move |()| check.run(has_test_client.get())
            />
        </div>
        <Waiting is_pending=move || test_client.may_exist() />
        <SlowCreate sender=test_client.sender />
        <div class="list copyable">
            <Summary />
            <Table />
        </div>
    }
}

#[component]
fn Summary() -> impl IntoView {
    let check = Work::get().check;
    let shows_report = kept_signal(false);
    let summary = move || match check.stage() {
        Stage::NotRun => tr!("The check has not run yet.").into(),
        Stage::Running => tr!("Checking…").into(),
        Stage::Ended => counts(&check.results().read()),
    };
    let file_name = || format!("turbokeys-check-{}.md", clock::today());
    let save = move |()| _ = download::save(&file_name(), check.report());
    view! {
        <div class="plan-summary check-summary">
            <p class="grow" role="status" prop:textContent=text(summary)></p>
            <Show when=move || check.stage() == Stage::Ended>
                <span class="hint">{tr!("The report contains no host, name, ID or secret.")}</span>
                <CopyButton
                    label=tr!("Copy report")
                    hide_label=false
                    look=Look::Ghost
                    value=move || check.report()
                    on_refused=move |()| shows_report.set(true)
                />
                <Button
                    label=tr!("Download report")
                    look=Look::Ghost
                    icon=Icon::Download
                    on_click=save
                />
            </Show>
        </div>
        <Show when=move || shows_report.get()>
            <Code label=tr!("Report") text=move || check.report() />
        </Show>
    }
}

fn counts(results: &Results) -> String {
    let count = |grade: Grade| {
        tr!("{grade}: {number}", grade = grade.label(), number = results.count(grade))
    };
    join(Grade::ALL.map(count), " · ")
}

#[component]
fn Table() -> impl IntoView {
    let results = Work::get().check.results();
    let row = move |check: Check| {
        live(move || Some(graded_row(&check.row(), results.read().0.get(&check)?.clone())))
    };
    let headings = [
        ("action", tr!("Result")),
        ("name", tr!("Check")),
        ("", tr!("Expected")),
        ("", tr!("Observed")),
    ];
    view! {
        <table
            class="plan checks"
            aria-label=tr!("Checks")
            hidden=move || *results.read() == Results::default()
        >
            <thead>
                <tr>{column_headings(&headings)}</tr>
            </thead>
            <tbody>{Check::ALL.map(row).collect_view()}</tbody>
        </table>
    }
}

fn graded_row(row: &Row, graded: Graded) -> impl IntoView + use<> {
    let meaning = graded.meaning(row);
    let Graded { grade, observation } = graded;
    let tone = if grade == Grade::Failed { Tone::Error } else { Tone::Info };
    let tag = match grade {
        Grade::Passed => "tag success",
        Grade::Failed => "tag error",
        Grade::Noted => "tag info",
        Grade::Skipped => "tag",
    };

    view! {
        <tr>
            <td class="action">
                <span class=tag>{grade.label().text()}</span>
            </td>
            <th scope="row">{row.label.text()}</th>
            <td class="details muted">{row.expectation.text()}</td>
            <td class="details">
                <p>{observation.to_string()}</p>
                {meaning.map(|meaning| note_line(tone, meaning.to_string()))}
            </td>
        </tr>
    }
}

/// Shown on every signed-in screen, because the check may finish after the user has left its page.
#[component]
pub fn LeftTestClients() -> impl IntoView {
    let clients = State::get().clients;
    let writes = Work::get().writes;
    let left = Memo::new(move |_| {
        clients
            .get_all(writes.records(|records| records.left_test_clients()).iter().map(|(id, _)| id))
    });
    let notice = move |client: Arc<Client>| {
        let title = tr!("The test client “{name}” may still exist", name = client.short_label());
        let message = tr!(
            "The instance check created this client, and could not confirm that it was deleted. \
             Turbokeys did not show or save its secret."
        );
        let id = code(&client.id);
        view! {
            <Notice tone=Tone::Error title message>
                <div class="actions">{id} {delete_button(vec![client])}</div>
            </Notice>
        }
    };
    live(move || left.get().into_iter().map(notice).collect_view())
}

/// Replaces `LeftTestClients` on signed-out screens, where the client cannot be deleted.
#[component]
pub fn TestClientReminder() -> impl IntoView {
    let test_client = Work::get().check.test_client;
    let notice = |name: String| {
        let title = tr!("The test client “{name}” may still exist", name);
        let message = tr!("Sign in again in this tab, so that the client can be deleted.");
        view! { <Notice tone=Tone::Error title message /> }
    };
    live(move || test_client.names().into_iter().map(notice).collect_view())
}
