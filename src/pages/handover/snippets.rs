use super::encryption::{Encryption, EncryptionFields};
use super::format_fields::FormatFields;
use super::format_form::FormatForm;
use super::steps::{HandoverStep, instructions, rollout_step};
use crate::browser::sealing::seal;
use crate::model::client::NewCredentials;
use crate::model::client::secret::Secret;
use crate::model::handover::destination::DestinationCells;
use crate::model::handover::path::consumer_stem;
use crate::model::handover::probe::SECRET_STORE;
use crate::model::handover::sealing::{Sealed, SealingError};
use crate::model::handover::zip::{Bundle, Delivery};
use crate::model::handover::{Destination, ENV, Format, FormatOption, PlannedClient, Snippet};
use crate::model::ledger::Outcome;
use crate::model::plan::RowResult;
use crate::pages::credentials::zip::{self, DownloadError, LastDownload};
use crate::pages::prelude::*;
use crate::state::session::Session;

#[derive(Clone, Copy)]
struct Subject {
    session: Session,
    form: FormatForm,
    client: StoredValue<Arc<Client>>,
    secret: StoredValue<Option<Secret>>,
    planned: StoredValue<PlannedClient>,
    encryption: Encryption,
    on_download: Option<Callback<()>>,
    /// None until the secret has been sealed with the current options.
    sealed: RwSignal<Option<Result<Sealed, SealingError>>>,
}

impl Subject {
    fn read<T>(self, read: impl FnOnce(Snippet) -> T) -> T {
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
        read(snippet)
    }

    fn is_ready(self) -> bool {
        let lacks_seal = self.form.asks_for(FormatOption::SealingCertificate)
            && !matches!(*self.sealed.read(), Some(Ok(_)));
        self.form.options().is_some() && !lacks_seal
    }

    fn has_secret(self) -> bool {
        self.secret.read_value().is_some()
    }

    fn stem(self) -> String {
        consumer_stem(self.client.read_value().label())
    }

    /// The planned destination, as the form's fields have changed it.
    fn destination(self) -> Option<Destination> {
        let (known, format) = (self.planned.get_value().destination, self.form.format());
        let options = self.form.options()?;
        Some(Destination {
            format,
            cluster: known.cluster.filter(|_| format.rollout_word().is_some()),
            namespace: if format.has(FormatOption::Namespace) {
                Some(options.namespace)
            } else {
                known.namespace
            },
            secret_name: options.is_secret_name_given.then_some(options.secret_name),
            certificate: None,
        })
    }

    /// The same kind of ZIP as "Download all", for this one client.
    fn bundle(self) -> Option<Bundle> {
        let credentials = NewCredentials {
            client: Client::clone(&self.client.read_value()),
            secret: self.secret.get_value()?,
        };
        let planned =
            PlannedClient { destination: self.destination()?, ..self.planned.get_value() };
        let delivery = Delivery {
            credentials: &credentials,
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

/// Without `secret`, only code is offered. A secret is masked on screen until `is_revealed` is true.
#[component]
pub fn Snippets(
    client: Arc<Client>,
    secret: Option<Secret>,
    planned: PlannedClient,
    is_revealed: RwSignal<bool>,
    encryption: Encryption,
    /// Follows where the user has chosen to put a new secret.
    #[prop(optional)]
    delivered: StoredValue<Option<DestinationCells>>,
    /// Called after a download of data.
    #[prop(optional, into)]
    on_download: Option<Callback<()>>,
    #[prop(optional)] last_download: LastDownload,
) -> impl IntoView {
    let form = FormatForm::new(&client, planned.purpose, &planned.destination, secret.is_some());
    let subject = Subject {
        session: State::get().session,
        form,
        client: StoredValue::new(client),
        secret: StoredValue::new(secret),
        planned: StoredValue::new(planned),
        encryption,
        sealed: RwSignal::default(),
        on_download,
    };
    subject.keep_sealed();
    Effect::new(move || {
        let chosen = subject.destination().zip(form.options());
        delivered
            .set_value(chosen.map(|(own, chosen)| DestinationCells::to_remember(&own, &chosen)))
    });
    let next = Memo::new(move |_| {
        subject.read(|snippet| (form.format().next_steps)(&snippet, &subject.stem()))
    });
    let is_for_probe = Memo::new(move |_| form.format().rollout_word().is_some());
    let steps = move || {
        let own = live(move || instructions(next.get())).into_any();
        let rollout =
            is_for_probe.get().then(|| view! { <Rollout subject last_download /> }).into_any();
        // A store needs the file before the script can restart the probe.
        if *form.format() == SECRET_STORE { [own, rollout] } else { [rollout, own] }
    };
    let files = move || {
        let (stem, format) = (subject.stem(), form.format());
        let other = [
            is_for_probe.get().then(zip::file_name),
            format.is_code.then(|| stem.clone() + ENV.file_ending),
        ];
        other.into_iter().flatten().chain([stem + format.file_ending]).collect::<Vec<_>>()
    };
    // Encrypted code looks like credentials, but has no secret.
    Effect::new(move || {
        if encryption.is_on() && subject.has_secret() && untrack(|| form.format()).is_code {
            form.choose(&ENV);
        }
    });
    let sealing_error = text_of(move || subject.sealed.get()?.err());
    let objections =
        text(move || subject.read(|snippet| sentences(form.format().objections(&snippet))));
    view! {
        <HandoverStep title=tr!("Choose a format")>
            <FormatFields form objections />
            <ErrorNotice message=sealing_error />
            <Show when=move || subject.is_ready()>
                <SnippetBox subject is_revealed last_download />
            </Show>
        </HandoverStep>
        <HandoverStep title=tr!(
            "Use the credentials"
        )>
            {subject.has_secret().then(|| view! { <EncryptionFields encryption files /> })}
            {live(steps)} {last_download.notice()}
        </HandoverStep>
    }
}

#[component]
fn Rollout(subject: Subject, last_download: LastDownload) -> impl IntoView {
    let (work, form) = (Work::get(), subject.form);
    let cluster = text_of(move || {
        Some(tr!(
            "The script will use the cluster {cluster}.",
            cluster = subject.destination()?.cluster?.name
        ))
    });
    last_download.follow(move || {
        let cells =
            subject.destination().map(|own| DestinationCells::of(&own, &Default::default()));
        let DestinationCells { namespace, secret_name, format, .. } = cells.unwrap_or_default();
        [namespace, secret_name, format, form.pem(), subject.encryption.recipients()].join("\n")
    });
    let save = move |()| {
        let bundle = subject.bundle().ok_or(DownloadError::NotStarted);
        last_download.note(bundle.and_then(|bundle| zip::save(bundle, work, subject.encryption)));
        subject.on_download.inspect(|tell| tell.run(()));
    };
    view! {
        <Button
            label=tr!("Download with rollout script")
            icon=Icon::Download
            is_disabled=move || !subject.is_ready() || subject.encryption.is_blocking()
            on_click=save
        />
        <p class="hint" prop:textContent=cluster></p>
        <div class="next-step">{live(move || rollout_step(&[form.format()]))}</div>
    }
}

#[component]
fn SnippetBox(
    subject: Subject,
    is_revealed: RwSignal<bool>,
    last_download: LastDownload,
) -> impl IntoView {
    let Subject { form, encryption, .. } = subject;
    let is_disabled = move || subject.has_secret() && encryption.is_blocking();
    let plain = move |format: &Format, is_masked| {
        subject.read(|snippet| format.text(&Snippet { is_masked, ..snippet })).unwrap_or_default()
    };
    // Without the secret, the checkbox that encrypts is not shown.
    let is_encrypted = move || subject.has_secret() && encryption.is_on();
    let output = move |format: &Format, is_masked| match is_encrypted() {
        true => encryption.text(&plain(format, false)),
        false => plain(format, is_masked),
    };
    let buttons = move |copy_label: &'static str, save_label: &'static str, is_env: bool| {
        let format = move || if is_env { &ENV } else { form.format() };
        let save = move |()| {
            let (name, text) = (
                subject.stem() + format().file_ending,
                subject.read(|snippet| format().file(&snippet)),
            );
            let save = |text: String| {
                if is_encrypted() {
                    encryption.save(&name, text.as_bytes())
                } else {
                    download::save(&name, &text)
                }
            };
            if !text.is_some_and(save) {
                last_download.note(Err(DownloadError::NotStarted));
            } else if !form.format().is_code {
                subject.on_download.inspect(|tell| tell.run(()));
            }
        };
        view! {
            <CopyButton
                label=copy_label
                hide_label=false
                look=Look::Ghost
                size=Size::Small
                is_disabled
                value=move || output(format(), false)
                on_refused=move |()| {
                    form.choose(format());
                    is_revealed.set(true);
                }
            />
            <Button
                label=save_label
                look=Look::Ghost
                size=Size::Small
                icon=Icon::Download
                is_disabled
                on_click=save
            />
        }
    };
    view! {
        <div class="snippet copyable">
            <div class="snippet-bar">
                {buttons(tr!("Copy snippet"), tr!("Download snippet"), false)}
                <Show when=move || {
                    subject.has_secret() && form.format().is_code
                }>{buttons(tr!("Copy .env"), tr!("Download .env"), true)}</Show>
            </div>
            <MaskedCode
                label=tr!("Snippet")
                masked=move || output(form.format(), true)
                whole=move || output(form.format(), false)
                is_revealed
            />
        </div>
    }
}
