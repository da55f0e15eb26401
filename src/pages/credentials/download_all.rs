//! "Download all": a ZIP with one file for each client, and an index without secrets.

use leptos::prelude::*;

use super::download_notes::{notes, objections};
use crate::browser::focus;
use crate::model::handover::probe::SECRET_STORE;
use crate::model::handover::{Format, FormatOptions, NextStep, Snippet};
use crate::pages::credentials::zip::{DownloadError, download_all};
use crate::pages::handover::format_fields::FormatFields;
use crate::pages::handover::format_form::{FormatForm, Snapshot};
use crate::pages::handover::steps::{HandoverStep, RolloutStep, next_step, store_steps};
use crate::state::State;
use crate::state::work::Work;
use crate::ui::{Button, Icon, Look, Tone, ViewTask, live, note_line, text_of};

/// The number of secrets in the latest ZIP, and the form's choices at that time.
#[derive(Clone, Copy, Default)]
pub struct LastDownload(RwSignal<Option<(usize, Snapshot)>>);

impl LastDownload {
    fn has_other_choices(self, form: FormatForm) -> bool {
        self.0.read().as_ref().is_some_and(|(_, choices)| *choices != form.snapshot())
    }

    /// More secrets can arrive from a run in progress, or from a retry.
    fn warning(self, form: FormatForm, secret_count: usize) -> Option<String> {
        match secret_count.saturating_sub(self.0.read().as_ref()?.0) {
            0 => self.has_other_choices(form).then(|| tr!("Your last download is out of date, because the format or its options have changed. Choose “Download all” again.").into()),
            missing => Some(tr!("{count} secret is not in your last download. Choose “Download all” again."
                | "{count} secrets are not in your last download. Choose “Download all” again." % missing)),
        }
    }
}

#[component]
pub fn Destinations(form: FormatForm, last: LastDownload) -> impl IntoView {
    let session = State::get().session;
    let plan_run = Work::get().plan_run;
    let has_clusters =
        untrack(|| plan_run.rows()).iter().any(|row| row.planned.destination.cluster.is_some());
    let with_secret = move || {
        let mut rows = plan_run.rows();
        rows.retain(|row| row.credentials.is_some());
        rows
    };
    let objections = text_of(move || objections(&with_secret(), form, session));
    let next_steps = move || {
        let (scripted, others): (Vec<_>, Vec<_>) =
            form.formats().into_iter().partition(|format| format.rollout_word().is_some());
        let steps = move |formats: Vec<_>| {
            let step = |format| format_steps(format, form, |next| next_step(next).into_any());
            formats.into_iter().map(step).collect_view()
        };
        let stores = scripted
            .contains(&&SECRET_STORE)
            .then(|| format_steps(&SECRET_STORE, form, |next| store_steps(&next).into_any()));
        let cluster_advice = has_clusters.then(|| tr!(
            "Each folder belongs to one cluster. Apply its files one at a time, and only to that \
             cluster."
        ));
        let rollout = (!scripted.is_empty()).then(|| {
            view! {
                <RolloutStep formats=scripted.clone()>
                    <p>{cluster_advice}</p>
                    {steps(scripted)}
                </RolloutStep>
            }
        });
        (stores, rollout, steps(others))
    };
    view! {
        <div class="destinations stack">
            <HandoverStep title=tr!("Choose a format")>
                <FormatFields form objections offers_each_own=true />
            </HandoverStep>
            <HandoverStep title=tr!("Use the credentials")>{live(next_steps)}</HandoverStep>
        </div>
        <div class="steps download-notes" aria-live="polite">
            {live(move || notes(&with_secret(), form, last.has_other_choices(form)))}
        </div>
    }
}

#[component]
pub fn DownloadAll(form: FormatForm, last: LastDownload, task: ViewTask) -> impl IntoView {
    let work @ Work { plan_run, .. } = Work::get();
    let error = RwSignal::new(None);
    let done = RwSignal::new(0);

    let total = untrack(|| plan_run.rows().len());
    let save = move |()| {
        error.set(None);
        done.set(0);
        let rows = plan_run.rows();
        let content = (plan_run.secret_count(), form.snapshot());
        task.start(async move {
            let saved = download_all(&rows, form, work, |count| done.set(count)).await;
            if matches!(saved, Err(DownloadError::WrongField | DownloadError::NoCertificate)) {
                focus::first("[aria-invalid=true], .certificate-fields textarea");
            }
            if saved.is_ok() {
                last.0.set(Some(content));
            }
            error.set(saved.err());
        });
    };
    Effect::watch(move || form.snapshot(), move |_, _, _| error.set(None), false);
    let failure = move || {
        let words = tr!("Nothing was downloaded. {reason}", reason = error.get()?);
        Some(note_line(Tone::Error, words).attr("role", "alert"))
    };
    let missing = move || {
        Some(
            note_line(Tone::Error, last.warning(form, plan_run.secret_count())?)
                .attr("role", "alert"),
        )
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

fn format_steps(
    format: &'static Format,
    form: FormatForm,
    show: fn(NextStep) -> AnyView,
) -> Option<impl IntoView> {
    let session = State::get().session;
    let plan_run = Work::get().plan_run;
    let client = untrack(|| plan_run.rows()).first()?.planned.client.preview();
    let next = Memo::new(move |_| {
        let options = FormatOptions {
            namespace: "NAMESPACE".into(),
            secret_name: "SECRET".into(),
            is_secret_name_given: true,
            ..form.typed()
        };
        (format.next_step)(&Snippet::new(&session.instance(), &client, &options), "FILE")
    });
    Some(view! {
        <h4 translate="no">{format.key}</h4>
        {live(move || show(next.get()))}
    })
}
