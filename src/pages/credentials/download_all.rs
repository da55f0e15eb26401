//! "Download all": a ZIP with one file for each client, and an index without secrets.

use crate::model::handover::Format;
use crate::pages::credentials::zip::{self, LastDownload, download_all};
use crate::pages::handover::encryption::{Encryption, EncryptionFields};
use crate::pages::handover::steps::{HandoverStep, rollout_step};
use crate::pages::prelude::*;

/// What to do with the ZIP. The plan has settled everything else.
#[component]
pub fn NextStep(encryption: Encryption, last_download: LastDownload) -> impl IntoView {
    let rows = untrack(|| Work::get().plan_run.rows());
    let destinations = || rows.iter().map(|row| &row.planned.destination);
    let scripted: Vec<&Format> = destinations()
        .map(|own| own.format)
        .filter(|format| format.rollout_word().is_some())
        .collect();
    let rollout = (!scripted.is_empty()).then(|| rollout_step(&scripted));
    let others = (scripted.len() < rows.len()).then(|| match scripted.is_empty() {
        true => tr!("Give each file to its application. index.csv lists the files."),
        false => tr!(
            "Give each file that is not for a probe to its application. index.csv lists the files."
        ),
    });
    let care = match destinations().all(|own| own.format.is_sealed()) {
        true => tr!("Every file is sealed, and safe to commit."),
        false => {
            tr!(
                "Delete the ZIP once it is unpacked. Git ignores its folder “unencrypted”, which has the secrets."
            )
        }
    };
    view! {
        <HandoverStep title=tr!(
            "Use the credentials"
        )>
            {last_download.notice()} <EncryptionFields encryption files=vec![zip::file_name()] />
            <div class="next-step">{rollout} <p>{others}</p> <p>{care}</p></div>
        </HandoverStep>
    }
}

#[component]
pub fn DownloadAll(
    task: ViewTask,
    encryption: Encryption,
    last_download: LastDownload,
) -> impl IntoView {
    let work @ Work { plan_run, .. } = Work::get();
    let done = RwSignal::new(0);
    let total = untrack(|| plan_run.rows().len());
    // More secrets can arrive from a run in progress, or from a retry.
    last_download
        .follow(move || format!("{} {}", plan_run.secret_count(), encryption.recipients()));
    let save = move |()| {
        done.set(0);
        let (rows, contents) = (plan_run.rows(), last_download.current());
        task.start(async move {
            last_download.note_of(
                contents,
                download_all(&rows, work, encryption, |count| done.set(count)).await,
            );
        });
    };
    view! {
        <div class="download-all">
            <Button
                label=tr!("Download all")
                look=Look::Primary
                icon=Icon::Download
                is_busy=move || task.is_pending()
                is_disabled=move || encryption.is_blocking()
                on_click=save
            />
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
