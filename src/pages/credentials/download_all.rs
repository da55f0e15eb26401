//! "Download all": a ZIP with one file for each client, and an index without secrets.

use leptos::prelude::*;

use crate::i18n::sentences;
use crate::model::handover::{Destination, Options, Setting, Snippet};
use crate::pages::shared::format_fields::{FormatFields, next_step};
use crate::state::State;
use crate::state::download_all::download_all;
use crate::state::format_form::FormatForm;
use crate::ui::{Button, ErrorNotice, Icon, Look, ViewTask, live, text_if, text_of};

#[component]
pub fn DownloadAll() -> impl IntoView {
    let state = State::get();
    let State { session, plan_run, verdicts, .. } = state;
    let rows = untrack(|| plan_run.rows());
    let first = rows.iter().find(|row| row.credentials.is_some())?;
    let client = first.credentials.as_ref()?.client.clone();
    let form = FormatForm::new(&client, first.planned.purpose);
    let has_own_names = rows.iter().any(|row| row.planned.destination != Destination::default());
    let next = Memo::new(move |_| {
        let options = form.options().unwrap_or_default();
        (form.format().next_step)(&Snippet::new(&session.instance(), &client, &options), "FILE")
    });
    let error = RwSignal::new(None);
    let task = ViewTask::new();
    let save = move |()| {
        error.set(None);
        let rows = plan_run.rows();
        task.start(async move {
            error.set(download_all(&rows, form, &session.instance(), verdicts).await.err())
        });
    };
    let own_names = text_if(
        tr!("A row's own namespace and Secret name are used in place of these."),
        move || has_own_names && form.asks_for(Setting::SecretName),
    );
    let one_cluster = text_if(
        tr!("Only this certificate's controller can open the files. For several controllers, \
             download once with each certificate."),
        move || form.asks_for(Setting::SealingCertificate),
    );
    Some(view! {
        <FormatFields form objections=text_of(move || objections(state, form)) />
        <p class="hint" prop:textContent=own_names></p>
        <p class="hint" prop:textContent=one_cluster></p>
        <ErrorNotice title=tr!("Nothing was downloaded") message=text_of(move || error.get()) />
        <div class="actions">
            <Button
                label=tr!("Download all")
                look=Look::Primary
                icon=Icon::Download
                is_busy=move || task.is_pending()
                on_click=save
            />
            <span class="hint">
                {tr!("A ZIP with a file for each client, and an index without secrets.")}
            </span>
        </div>
        {live(move || next_step(next.get()))}
    })
}

/// How many clients the format does not suit, and why it does not suit the first.
fn objections(state: State, form: FormatForm) -> Option<String> {
    let instance = state.session.instance();
    let version = state.session.known_version();
    let options = Options::default();
    let mut unsuited = Vec::new();
    for credentials in state.plan_run.rows().iter().filter_map(|row| row.credentials.as_ref()) {
        let snippet = Snippet {
            version: version.as_ref(),
            secret: Some(&credentials.secret),
            ..Snippet::new(&instance, &credentials.client, &options)
        };
        let objections = form.format().objections(&snippet);
        if !objections.is_empty() {
            unsuited.push(objections);
        }
    }
    let reason = sentences(unsuited.first()?);
    Some(tr!(
        "This does not suit {count} client. {reason}"
            | "This does not suit {count} clients. {reason}" % unsuited.len(),
        reason
    ))
}
