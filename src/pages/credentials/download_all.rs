//! "Download all": a ZIP with one file for each client, and an index without secrets.

use leptos::prelude::*;

use crate::model::handover::Format;
use crate::pages::credentials::zip::download_all;
use crate::pages::handover::steps::{HandoverStep, rollout_step};
use crate::state::work::Work;
use crate::ui::{Button, Icon, Look, Tone, ViewTask, live, note_line};

/// What to do with the ZIP. The plan has settled everything else.
#[component]
pub fn NextStep() -> impl IntoView {
    let rows = untrack(|| Work::get().plan_run.rows());
    let destinations = || rows.iter().map(|row| &row.planned.destination);
    let scripted: Vec<&Format> = destinations()
        .map(|own| own.format)
        .filter(|format| format.rollout_word().is_some())
        .collect();
    let rollout = (!scripted.is_empty()).then(|| rollout_step(&scripted));
    let others = (scripted.len() < rows.len()).then(|| {
        tr!("Give each file that is not for a probe to its application. index.csv lists the files.")
    });
    let care = match destinations().all(|own| own.is_sealed()) {
        true => tr!("Every file is sealed, and safe to commit."),
        false => tr!("Keep the files out of Git, except those that index.csv calls sealed."),
    };
    view! {
        <HandoverStep title=tr!("Use the credentials")>
            <div class="next-step">{rollout} <p>{others}</p> <p>{care}</p></div>
        </HandoverStep>
    }
}

#[component]
pub fn DownloadAll(task: ViewTask) -> impl IntoView {
    let work @ Work { plan_run, .. } = Work::get();
    let error = RwSignal::new(None);
    let done = RwSignal::new(0);
    let downloaded = RwSignal::new(None);

    let total = untrack(|| plan_run.rows().len());
    let save = move |()| {
        error.set(None);
        done.set(0);
        let rows = plan_run.rows();
        let count = plan_run.secret_count();
        task.start(async move {
            match download_all(&rows, work, |count| done.set(count)).await {
                Ok(()) => downloaded.set(Some(count)),
                Err(reason) => error.set(Some(reason)),
            }
        });
    };
    let failure = move || {
        let words = tr!("Nothing was downloaded. {reason}", reason = error.get()?);
        Some(note_line(Tone::Error, words).attr("role", "alert"))
    };
    // More secrets can arrive from a run in progress, or from a retry.
    let missing = move || {
        let missing = Some(plan_run.secret_count().saturating_sub(downloaded.get()?))
            .filter(|count| *count > 0)?;
        let words =
            tr!("{count} secret is not in your last download. Choose “Download all” again."
                | "{count} secrets are not in your last download. Choose “Download all” again."
                    % missing);
        Some(note_line(Tone::Error, words).attr("role", "alert"))
    };
    view! {
        <div class="download-all">
            <Button
                label=tr!("Download all")
                look=Look::Primary
                icon=Icon::Download
                is_busy=move || task.is_pending()
                on_click=save
            />
            {live(move || failure().or_else(missing))}
            <Show when=move || task.is_pending()>
                <progress
                    class="grow"
                    aria-label=tr!("Writing the files")
                    max=total
                    value=done
                ></progress>
            </Show>
        </div>
    }
}
