//! What was deleted, and what was not. Each later list can still correct the outcomes.

use super::watch;
use crate::api::error::ApiError;
use crate::model::deletion::{Deleted, Deletion, Job};
use crate::pages::clients::short_list::{ClientList, Remarked};
use crate::pages::prelude::*;
use crate::state::writes::delete_run::DeleteRun;

#[component]
pub fn Report(run: StoredValue<DeleteRun>) -> impl IntoView {
    let dialog = Work::get().deletion;
    let jobs = watch(run, |deletion| deletion.jobs().to_vec());
    let may_retry = watch(run, Deletion::may_retry);
    let failure_count = watch(run, Deletion::failure_count);
    let file_name = || format!("oauth-deletions-{}.csv", clock::today());
    let save = move |()| _ = download::save(&file_name(), run.read_value().report());
    view! {
        <div class="dialog-body stack" tabindex="-1" data-focus-fallback="">
            {live(move || {
                let jobs = jobs.get();
                untrack(|| outcomes(&jobs, &run.read_value()))
            })}
        </div>
        <div class="dialog-footer">
            <Button
                label=tr!("Download report")
                look=Look::Ghost
                icon=Icon::Download
                on_click=save
            />
            <Button label=tr!("Close") on_click=move |()| dialog.close() />
            <Show when=move || may_retry.get()>
                <Button
                    label=move || tr!("Retry {number} failed", number = number(failure_count.get()))
                    look=Look::Danger
                    on_click=move |()| run.read_value().start()
                />
            </Show>
        </div>
    }
}

fn outcomes(jobs: &[Job], run: &DeleteRun) -> impl IntoView + use<> {
    let with = |outcome| jobs.iter().filter(move |job| job.outcome == outcome);
    let is_accepted = |(job, number): &(&Job, usize)| {
        job.outcome == Deleted::Unconfirmed && matches!(run.result(*number), Some(Ok(_)))
    };
    let (deleted, accepted) =
        (with(Deleted::Yes).count(), jobs.iter().zip(0..).filter(is_accepted).count());
    let mut remarks = Vec::new();
    if accepted > 0 {
        remarks.push(tr!("{count} deletion was accepted, and is not yet confirmed."
            | "{count} deletions were accepted, and are not yet confirmed." % accepted));
    }
    let title = remarks
        .pop_if(|_| deleted == 0)
        .unwrap_or_else(|| tr!("{count} client deleted" | "{count} clients deleted" % deleted));
    let spared: Vec<_> =
        with(Deleted::NotAttempted).map(|job| Remarked::with_roles(&job.client)).collect();
    let failure = |(number, job): (usize, &Job)| {
        Some(Remarked::new(&job.client, explain_failure(run.result(number), job.outcome)?))
    };
    let failures: Vec<_> = jobs.iter().enumerate().filter_map(failure).collect();
    if let already_gone @ 1.. = with(Deleted::AlreadyGone).count() {
        remarks.push(tr!("Already deleted earlier: {number}.", number = number(already_gone)));
    }
    remarks.extend(run.read(|deletion| deletion.stop_reason().map(ToString::to_string)));
    if !spared.is_empty() {
        remarks.push(tr!(
            "Not deleted, because the deletion was stopped: {number}.",
            number = number(spared.len())
        ));
    }
    let tone = if failures.is_empty() && spared.is_empty() { Tone::Success } else { Tone::Info };
    let failure_notice = (!failures.is_empty()).then(|| {
        let title = tr!("{count} client may not have been deleted"
            | "{count} clients may not have been deleted" % failures.len());
        view! {
            <Notice tone=Tone::Error title>
                <ClientList label=tr!("Failures") rows=failures />
            </Notice>
        }
    });
    view! {
        <div role="status">
            <Notice tone title message=sentences(remarks) />
        </div>
        {failure_notice}
        {(!spared.is_empty())
            .then(|| {
                view! {
                    <h3>{tr!("Not deleted")}</h3>
                    <ClientList label=tr!("Not deleted") rows=spared />
                }
            })}
    }
}

/// None unless a request was sent and the list has not confirmed that the client is gone.
pub fn explain_failure(result: Option<Result<u16, ApiError>>, outcome: Deleted) -> Option<String> {
    let consequence = match outcome {
        Deleted::Yes | Deleted::AlreadyGone | Deleted::NotAttempted => return None,
        Deleted::StillListed => tr!("The client is still listed, so assume that it still works."),
        Deleted::Unconfirmed => tr!(
            "No complete list has confirmed the deletion, so the client may still work. Deleting again is safe."
        ),
    };
    let response = match result {
        Some(Ok(_)) => tr!("The server reported success.").into(),
        Some(Err(error)) => error.to_string(),
        None => tr!("Sent. Waiting for a response.").into(),
    };
    Some(sentences([&response, consequence]))
}
