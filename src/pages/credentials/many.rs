//! The dialogs that show a plan's progress while it is applied, and the new secrets afterwards.

use super::SavedFooter;
use super::download_all::{DownloadAll, NextStep};
use super::lost::NoRecordWarning;
use super::results::Results;
use super::zip::LastDownload;
use crate::model::ledger::Outcome;
use crate::model::plan::RowResult;
use crate::pages::handover::encryption::Encryption;
use crate::pages::handover::steps::HandoverStep;
use crate::pages::prelude::*;
use crate::pages::requests::create_notices::CheckAgain;
use crate::pages::requests::progress::{ListButton, ProgressBar};
use crate::state::import::plan_run::Stage;

#[component]
pub fn RunDialog() -> impl IntoView {
    let plan_run = Work::get().plan_run;
    let shows_secrets = Memo::new(move |_| plan_run.shows_secrets());
    let stage = Memo::new(move |_| plan_run.stage());
    live(move || match stage.get() {
        Stage::Idle => ().into_any(),
        Stage::Progress => view! { <Running /> }.into_any(),
        Stage::Results if shows_secrets.get() => view! { <Secrets /> }.into_any(),
        Stage::Results => view! { <NoSecrets /> }.into_any(),
    })
}

#[component]
fn Running() -> impl IntoView {
    let plan_run = Work::get().plan_run;
    view! {
        <Dialog title=tr!("Applying the plan")>
            <div class="dialog-body stack">
                <Sending />
                <p>
                    {tr!(
                        "Keep this tab open, because it has the only copy of the new secrets. The \
                         secrets are shown when the plan finishes or you stop it."
                    )}
                </p>
            </div>
            <div class="dialog-footer">
                <Show when=move || plan_run.secret_count() != 0>
                    <Button
                        label=tr!("Show the secrets so far")
                        look=Look::Ghost
                        on_click=move |()| plan_run.show_results()
                    />
                </Show>
                <StopButton />
            </div>
        </Dialog>
    }
}

#[component]
fn StopButton() -> impl IntoView {
    let plan_run = Work::get().plan_run;
    view! {
        <Button
            label=tr!("Stop")
            is_busy=move || plan_run.runner.is_stopped()
            on_click=move |()| plan_run.runner.stop()
        />
    }
}

#[component]
fn Sending() -> impl IntoView {
    let plan_run = Work::get().plan_run;
    let progress = Signal::derive(move || plan_run.runner.progress());
    view! {
        <ProgressBar label=tr!("Creating") progress />
        <Show when=move || progress.get().is_stopped && !progress.get().is_confirming>
            <Notice
                tone=Tone::Info
                message=tr!(
                    "If you stop waiting, the remaining requests may still create clients, and \
                     their secrets will be lost."
                )
            >
                <Button
                    label=tr!("Stop waiting")
                    on_click=move |()| plan_run.sender.stop_waiting()
                />
            </Notice>
        </Show>
    }
}

/// Shows progress while requests are in flight, then one notice about any rows without a secret.
#[component]
fn Remainder() -> impl IntoView {
    let plan_run = Work::get().plan_run;
    let missing = Memo::new(move |_| plan_run.rows().len() - plan_run.secret_count());
    let is_sending = Memo::new(move |_| plan_run.is_sending());
    live(move || {
        if is_sending.get() {
            return view! {
                <Sending />
                <div class="actions">
                    <StopButton />
                </div>
            }
            .into_any();
        }
        (missing.get() > 0).then(|| view! { <MissingSecrets missing=missing.get() /> }).into_any()
    })
}

#[component]
fn MissingSecrets(missing: usize) -> impl IntoView {
    let Work { plan_run, writes, .. } = Work::get();
    let title = tr!(
        "{count} of {total} rows has no secret"
            | "{count} of {total} rows have no secret" % missing,
        total = number(untrack(|| plan_run.rows().len()))
    );
    let left = Memo::new(move |_| plan_run.left_to_send().len());
    let undecided = Memo::new(move |_| {
        let mut rows = plan_run.rows();
        rows.retain(|row| {
            matches!(row.result(writes), RowResult::Sent(Outcome::NotListed | Outcome::Unknown))
        });
        rows.iter().filter_map(|row| row.record()).collect::<Vec<_>>()
    });
    let note =
        move || tr!("{count} row can be retried." | "{count} rows can be retried." % left.get());
    view! {
        <div class="shortfall">
            <Notice tone=Tone::Error title>
                <div class="actions">
                    <Show when=move || left.get() != 0>
                        <span prop:textContent=text(note)></span>
                        <ListButton label=tr!("Retry") action=move || plan_run.retry() />
                    </Show>
                    <Show when=move || !undecided.read().is_empty()>
                        <CheckAgain records=undecided />
                    </Show>
                </div>
            </Notice>
        </div>
    }
}

#[component]
fn Secrets() -> impl IntoView {
    let plan_run = Work::get().plan_run;
    let created = Memo::new(move |_| plan_run.secret_count());
    let summary =
        move || tr!("{count} client created." | "{count} clients created." % created.get());
    let (download, encryption, last_download) =
        (ViewTask::new(), Encryption::new(), LastDownload::default());
    view! {
        <Dialog title=tr!("Save the client secrets") class="handover many">
            <div class="dialog-body stack">
                <HandoverStep title=tr!("Your new secrets")>
                    <p>
                        <span prop:textContent=text(summary)></span>
                        {sentence_gap()}
                        <strong>{tr!("Turbonomic will not show these secrets again.")}</strong>
                    </p>
                    <NoRecordWarning />
                    <Remainder />
                    <Results encryption />
                </HandoverStep>
                <NextStep encryption last_download />
            </div>
            <SavedFooter
                label=tr!("I have saved the secrets")
                last_download
                secret_count=created
                is_at_work=move || plan_run.is_sending() || download.is_pending()
                on_done=move |()| plan_run.finish()
            >
                <DownloadAll task=download encryption last_download />
            </SavedFooter>
        </Dialog>
    }
}

#[component]
fn NoSecrets() -> impl IntoView {
    let plan_run = Work::get().plan_run;
    view! {
        <Dialog title=tr!("No secrets to save") class="wide" on_dismiss=move |()| plan_run.finish()>
            <div class="dialog-body stack">

                <Remainder />
                <Results encryption=Encryption::new() />
            </div>
            <div class="dialog-footer">
                <Button
                    label=tr!("Close")
                    is_busy=move || plan_run.is_sending()
                    on_click=move |()| plan_run.finish()
                />
            </div>
        </Dialog>
    }
}
