use std::sync::Arc;

use leptos::prelude::*;

use crate::browser::download;
use crate::browser::sealing::seal;
use crate::i18n::sentences;
use crate::model::client::secret::Secret;
use crate::model::client::{Client, NewCredentials};
use crate::model::handover::destination::DestinationCells;
use crate::model::handover::sealing::{Sealed, SealingError};
use crate::model::handover::zip::{Bundle, Delivery};
use crate::model::handover::{Destination, Format, FormatOption, PlannedClient, Purpose, Snippet};
use crate::model::inventory::Facts;
use crate::model::ledger::Outcome;
use crate::model::plan::RowResult;
use crate::pages::credentials::zip;
use crate::pages::handover::format_fields::FormatFields;
use crate::pages::handover::format_form::FormatForm;
use crate::pages::handover::steps::{HandoverStep, next_step, rollout_step, store_steps};
use crate::state::State;
use crate::state::session::Session;
use crate::state::work::Work;
use crate::ui::{
    Button, CopyButton, ErrorNotice, Icon, Look, MaskedCode, Size, ViewTask, live, text, text_of,
};

#[derive(Clone, Copy)]
struct Subject {
    session: Session,
    form: FormatForm,
    client: StoredValue<Arc<Client>>,
    secret: StoredValue<Option<Secret>>,
    /// The plan that the client was created from, if it has just been created.
    planned: StoredValue<Option<PlannedClient>>,
    /// None until the secret has been sealed with the current options.
    sealed: RwSignal<Option<Result<Sealed, SealingError>>>,
}

impl Subject {
    fn read<T>(self, read: impl FnOnce(&Format, Snippet) -> T) -> T {
        let client = self.client.read_value();
        let secret = self.secret.read_value();
        let instance = self.session.instance();
        let version = self.session.known_version();
        let options = self.form.options().unwrap_or_default();
        let sealed = self.sealed.get().and_then(Result::ok);
        let snippet = Snippet {
            version: version.as_ref(),
            secret: secret.as_ref(),
            sealed: sealed.as_ref(),
            ..Snippet::new(&instance, &client, &options)
        };
        read(self.form.format(), snippet)
    }

    fn is_ready(self) -> bool {
        let lacks_seal = self.form.asks_for(FormatOption::SealingCertificate)
            && !matches!(*self.sealed.read(), Some(Ok(_)));
        self.form.options().is_some() && !lacks_seal
    }

    fn offers_rollout(self) -> bool {
        self.planned.read_value().is_some() && self.form.format().rollout_word().is_some()
    }

    /// What the planned destination knows beyond the form's fields.
    fn destination(self) -> Option<Destination> {
        let (known, format) = (self.planned.get_value()?.destination, self.form.format());
        Some(Destination {
            format,
            cluster: known.cluster.filter(|_| format.rollout_word().is_some()),
            namespace: known.namespace.filter(|_| !format.has(FormatOption::Namespace)),
            ..Destination::default()
        })
    }

    /// The same kind of ZIP as "Download all", for this one client.
    fn bundle(self) -> Option<Bundle> {
        let credentials = NewCredentials {
            client: Client::clone(&self.client.read_value()),
            secret: self.secret.get_value()?,
        };
        let planned =
            PlannedClient { destination: self.destination()?, ..self.planned.get_value()? };
        let delivery = Delivery {
            credentials: &credentials,
            format: self.form.format(),
            options: planned.destination.options(&self.form.options()?),
            sealed: self.sealed.get().and_then(Result::ok),
        };
        let mut bundle = Bundle::default();
        let result = RowResult::Sent(Outcome::Created).key();
        bundle.add(&planned, result, None, Some(&delivery), &self.session.instance());
        Some(bundle)
    }

    fn keep_sealed(self) {
        let sealing = ViewTask::dispensable();
        Effect::new(move || {
            sealing.cancel();
            self.sealed.set(None);
            let Some(Ok(certificate)) = self.form.certificate() else { return };
            let Some(options) = self.form.options() else { return };
            sealing.start(async move {
                let instance = self.session.instance();
                let client = self.client.get_value();
                let secret = self.secret.get_value();
                let snippet = Snippet {
                    secret: secret.as_ref(),
                    ..Snippet::new(&instance, &client, &options)
                };
                self.sealed.set(Some(seal(snippet, &certificate).await));
            });
        });
    }
}

/// If `secret` is given, the snippets contain it. It is masked on screen until `is_revealed` is
/// true.
#[component]
pub fn Snippets(
    client: Arc<Client>,
    #[prop(optional)] secret: Option<Secret>,
    #[prop(optional)] planned: Option<PlannedClient>,
    /// The facts of a client that was created earlier.
    #[prop(optional)]
    known: Facts,
    #[prop(optional)] is_revealed: RwSignal<bool>,
    /// Follows where the user has chosen to put a new secret.
    #[prop(optional)]
    delivered: StoredValue<Option<DestinationCells>>,
) -> impl IntoView {
    let usual = Destination::usual_for(Purpose::of(&client, None));
    let form = match &planned {
        Some(planned) => FormatForm::new(&client, planned.purpose, &planned.destination),
        None => FormatForm::new(&client, None, &usual.with_facts(&known).unwrap_or(usual)),
    };
    let subject = Subject {
        session: State::get().session,
        form,
        client: StoredValue::new(client),
        secret: StoredValue::new(secret),
        planned: StoredValue::new(planned),
        sealed: RwSignal::default(),
    };
    subject.keep_sealed();
    Effect::new(move || {
        delivered.set_value(
            subject
                .destination()
                .zip(form.options())
                .map(|(own, chosen)| DestinationCells::to_remember(&own, &chosen)),
        )
    });
    let cluster = text_of(move || {
        Some(tr!(
            "The script will use the cluster {cluster}, as for the old client.",
            cluster = subject.destination()?.cluster?.name
        ))
    });
    let work = Work::get();
    let next = Memo::new(move |_| {
        // Show no commands while a name is invalid, because they would refer to the default Secret.
        form.options()?;
        Some(subject.read(|format, snippet| {
            (format.next_step)(&snippet, &format.file_name(snippet.client.label()))
        }))
    });
    let manual_steps = move || live(move || next.get().map(next_step));
    let sealing_error = text_of(move || subject.sealed.get()?.err());
    let objections =
        text(move || subject.read(|format, snippet| sentences(format.objections(&snippet))));
    view! {
        <HandoverStep title=tr!("Choose a format")>
            <FormatFields form objections />
            <ErrorNotice message=sealing_error />
            <Show when=move || subject.is_ready()>
                <SnippetBox subject is_revealed />
            </Show>
        </HandoverStep>
        <HandoverStep title=tr!(
            "Use the credentials"
        )>
            {live(move || store_steps(&next.get()?))}
            <Show when=move || subject.offers_rollout() fallback=manual_steps>
                <Button
                    label=tr!("Download with rollout script")
                    icon=Icon::Download
                    is_disabled=move || !subject.is_ready()
                    on_click=move |()| _ = subject.bundle().map(|bundle| zip::save(bundle, work))
                />
                <p class="hint" prop:textContent=cluster></p>
                <div class="next-step">
                    {live(move || rollout_step(&[form.format()]))} <details>
                        <summary>{tr!("Manual steps")}</summary>
                        {manual_steps()}
                    </details>
                </div>
            </Show>
        </HandoverStep>
    }
}

#[component]
fn SnippetBox(subject: Subject, is_revealed: RwSignal<bool>) -> impl IntoView {
    let render = move |is_masked| {
        subject.read(|format, snippet| (format.render)(&Snippet { is_masked, ..snippet }))
    };
    let save = move |()| {
        subject.read(|format, snippet| {
            download::save(&format.file_name(snippet.client.label()), &format.file(&snippet))
        });
    };
    view! {
        <div class="snippet copyable">
            <div class="snippet-bar">
                <CopyButton
                    label=tr!("Copy snippet")
                    hide_label=false
                    look=Look::Ghost
                    size=Size::Small
                    value=move || render(false)
                    on_refused=move |()| is_revealed.set(true)
                />
                <Button
                    label=tr!("Download snippet")
                    look=Look::Ghost
                    size=Size::Small
                    icon=Icon::Download
                    on_click=save
                />
            </div>
            <MaskedCode
                label=tr!("Snippet")
                masked=move || render(true)
                whole=move || render(false)
                is_revealed
            />
        </div>
    }
}
