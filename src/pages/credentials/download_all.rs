//! "Download all": a ZIP with one file for each client, and an index without secrets.

use leptos::prelude::*;

use super::download_notes::{notes, objections};
use crate::browser::focus;
use crate::model::handover::{Format, Options, Snippet};
use crate::pages::credentials::zip::{DownloadError, download_all};
use crate::pages::shared::format_fields::FormatFields;
use crate::pages::shared::format_form::FormatForm;
use crate::pages::shared::handover_step::{HandoverStep, next_step};
use crate::state::State;
use crate::state::work::Work;
use crate::ui::{Button, Icon, Look, Tone, ViewTask, live, note_line, text_of};

#[component]
pub fn DownloadAll(task: ViewTask) -> impl IntoView {
    let session = State::get().session;
    let plan_run = Work::get().plan_run;
    let rows = untrack(|| plan_run.rows());
    let form = FormatForm::for_run(&rows.iter().map(|row| &row.planned).collect::<Vec<_>>())?;
    let has_clusters = rows.iter().any(|row| row.planned.destination.cluster.is_some());
    let cluster_advice = has_clusters.then(|| {
        tr!("Each folder is one cluster's. Give its commands that cluster's context, and no other.")
    });
    let with_secret = move || {
        let mut rows = plan_run.rows();
        rows.retain(|row| row.credentials.is_some());
        rows
    };
    let objections = text_of(move || objections(&with_secret(), form, session));
    let next_steps = move || {
        form.formats()
            .into_iter()
            .map(|format| view! { <FormatsNextStep format form /> })
            .collect_view()
    };
    Some(view! {
        <HandoverStep title=tr!("Where they go")>
            <FormatFields form objections offers_each_own=true />
            <DownloadButton form task has_clusters />
        </HandoverStep>
        <HandoverStep title=tr!("Put them to use")>
            <div class="steps" aria-live="polite">
                {live(move || notes(&with_secret(), form))}
            </div>
            <p class="emphasised">{cluster_advice}</p>
            {live(next_steps)}
        </HandoverStep>
    })
}

#[component]
fn DownloadButton(form: FormatForm, task: ViewTask, has_clusters: bool) -> impl IntoView {
    let session = State::get().session;
    let Work { plan_run, writes, .. } = Work::get();
    let error = RwSignal::new(None);
    let done = RwSignal::new(0);

    let total = untrack(|| plan_run.rows().len());
    let save = move |()| {
        error.set(None);
        done.set(0);
        let rows = plan_run.rows();
        task.start(async move {
            let instance = session.instance();
            let saved = download_all(&rows, form, &instance, writes, |count| done.set(count)).await;
            if matches!(saved, Err(DownloadError::WrongField | DownloadError::NoCertificate)) {
                focus::first("[aria-invalid=true], .certificate-fields textarea");
            }
            error.set(saved.err());
        });
    };
    Effect::watch(move || form.track(), move |_, _, _| error.set(None), false);
    // It takes the place of the hint, which is in view whenever the button is.
    let failure = move || {
        let words = tr!("Nothing was downloaded. {reason}", reason = error.get()?);
        Some(note_line(Tone::Error, words).attr("role", "alert"))
    };
    let hint = if has_clusters {
        tr!("A ZIP with a folder for each cluster, and an index without secrets.")
    } else {
        tr!("A ZIP with a file for each client, and an index without secrets.")
    };
    view! {
        <div class="actions">
            <Button
                label=tr!("Download all")
                look=Look::Primary
                icon=Icon::Download
                is_busy=move || task.is_pending()
                on_click=save
            />
            <span class="hint grow" hidden=move || task.is_pending() || error.read().is_some()>
                {hint}
            </span>
            {live(failure)}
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

#[component]
fn FormatsNextStep(format: &'static Format, form: FormatForm) -> impl IntoView {
    let session = State::get().session;
    let plan_run = Work::get().plan_run;
    let client = untrack(|| plan_run.rows()).first()?.planned.client.preview();
    let next = Memo::new(move |_| {
        let options =
            Options { namespace: "NAMESPACE".into(), secret_name: "SECRET".into(), ..form.typed() };
        (format.next_step)(&Snippet::new(&session.instance(), &client, &options), "FILE")
    });
    Some(view! {
        <h4 translate="no">{format.key}</h4>
        {live(move || next_step(next.get()))}
    })
}
