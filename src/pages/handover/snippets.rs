use super::encryption::{Encryption, EncryptionFields};
use super::format_fields::{FormatFields, offered};
use super::format_form::FormatForm;
use super::steps::{HandoverStep, instructions, rollout_step};
use crate::browser::sealing::seal;
use crate::model::client::secret::Secret;
use crate::model::handover::path::consumer_stem;
use crate::model::handover::probe::SECRET_STORE;
use crate::model::handover::sealing::{Sealed, SealingError};
use crate::model::handover::zip::Bundle;
use crate::model::handover::{Destination, ENV, Format, PlannedClient, Snippet};
use crate::model::ledger::Outcome;
use crate::model::plan::RowResult;
use crate::pages::credentials::zip::{self, DownloadError, LastDownload};
use crate::pages::prelude::*;
use crate::state::list::Clients;
use crate::state::session::Session;

#[derive(Clone, Copy)]
struct Subject {
    session: Session,
    form: FormatForm,
    client: StoredValue<Arc<Client>>,
    secret: StoredValue<Option<Secret>>,
    planned: StoredValue<PlannedClient>,
    encryption: Encryption,
    clients: Clients,
    /// The destination of the last file with the secret that was copied or downloaded.
    taken: RwSignal<Option<Destination>>,
    /// Ok(None) until the secret has been sealed for the current destination.
    sealed: RwSignal<Result<Option<Sealed>, SealingError>>,
}

impl Subject {
    fn read<T>(self, read: impl FnOnce(Snippet) -> T) -> T {
        let client = self.client.read_value();
        let secret = self.secret.read_value();
        let instance = self.session.instance();
        let version = self.session.known_version();
        let destination = self.form.destination().unwrap_or_default();
        let sealed = self.sealed.get().ok().flatten();
        let snippet = Snippet {
            version: version.as_ref(),
            secret: secret.as_ref(),
            sealed: sealed.as_ref(),
            ..Snippet::new(&instance, &client, &destination)
        };
        read(snippet)
    }

    fn is_ready(self) -> bool {
        let is_sealed = matches!(*self.sealed.read(), Ok(Some(_)));
        self.form.destination().is_some_and(|own| is_sealed || !own.format.is_sealed())
    }

    fn has_secret(self) -> bool {
        self.secret.read_value().is_some()
    }

    fn stem(self) -> String {
        consumer_stem(self.client.read_value().label())
    }

    /// The same kind of ZIP as "Download all", for this one client.
    fn bundle(self) -> Bundle {
        let (mut bundle, result) = (Bundle::default(), RowResult::Sent(Outcome::Created).key());
        self.read(|snippet| bundle.add(&self.planned.read_value(), &snippet, result, ""));
        bundle
    }

    /// The inventory learns of the file at once, because the user may never reach "Done". A file for
    /// a script, which may only test the secret, does not displace a probe's Secret.
    fn note_taken(self) {
        let planned = self.planned.get_value();
        let is_placed = |own: &Destination| own.cluster.is_some() || own.secret_address().is_some();
        let was_placed = is_placed(self.taken.get().as_ref().unwrap_or(&planned.destination));
        if let Some(new) = self.form.destination().filter(|new| is_placed(new) || !was_placed) {
            let (client, shown) = (self.client.get_value(), planned.recorded_facts());
            self.clients.edit_inventory(|inventory| {
                inventory.edit_client(&client.id, &shown, |facts| new.note_in(facts))
            });
            self.taken.set(Some(new));
        }
    }

    fn keep_sealed(self) {
        let sealing = ViewTask::dispensable();
        Effect::new(move || {
            self.sealed.set(Ok(None));
            let destination = self.form.destination().unwrap_or_default();
            sealing.start(async move {
                let (client, secret) = (self.client.get_value(), self.secret.get_value());
                let instance = self.session.instance();
                let snippet = Snippet::new(&instance, &client, &destination);
                self.sealed.set(seal(Snippet { secret: secret.as_ref(), ..snippet }).await);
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
    /// Follows the destination of the last file that was taken, or else the one on screen.
    #[prop(optional)]
    delivered: StoredValue<Option<Destination>>,
    #[prop(optional)] last_download: LastDownload,
) -> impl IntoView {
    let form = FormatForm::new(planned.destination.clone(), secret.is_some());
    let options = offered(&client, planned.purpose, secret.is_some());
    let subject = Subject {
        session: State::get().session,
        form,
        client: StoredValue::new(client),
        secret: StoredValue::new(secret),
        planned: StoredValue::new(planned),
        encryption,
        sealed: RwSignal::new(Ok(None)),
        clients: State::get().clients,
        taken: RwSignal::new(None),
    };
    subject.keep_sealed();
    Effect::new(move || delivered.set_value(subject.taken.get().or(form.destination())));
    let next = Memo::new(move |_| {
        subject.read(|snippet| (form.format.get().next_steps)(&snippet, &subject.stem()))
    });
    let is_for_probe = Memo::new(move |_| form.format.get().rollout_word().is_some());
    let steps = move || {
        let own = live(move || instructions(next.get())).into_any();
        let rollout =
            is_for_probe.get().then(|| view! { <Rollout subject last_download /> }).into_any();
        // A store needs the file before the script can restart the probe.
        if *form.format.get() == SECRET_STORE { [own, rollout] } else { [rollout, own] }
    };
    let files = move || {
        let (stem, format) = (subject.stem(), form.format.get());
        let other = [
            is_for_probe.get().then(zip::file_name),
            format.is_code.then(|| stem.clone() + ENV.file_ending),
        ];
        other.into_iter().flatten().chain([stem + format.file_ending]).collect::<Vec<_>>()
    };
    // Encrypted code looks like credentials, but has no secret.
    Effect::new(move || {
        if encryption.is_on() && subject.has_secret() && form.format.get_untracked().is_code {
            form.format.set(&ENV);
        }
    });
    let sealing_error = text_of(move || subject.sealed.get().err());
    let objections =
        text(move || subject.read(|snippet| sentences(form.format.get().objections(&snippet))));
    view! {
        <HandoverStep title=tr!("Choose a format")>
            <FormatFields form options objections />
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
        let cluster = form.destination()?.cluster?.name;
        Some(tr!("The script will use the cluster {cluster}.", cluster))
    });
    last_download.follow(move || {
        let cells = form.destination().map(|own| own.cells().join("\n"));
        [cells.unwrap_or_default(), form.pem.get(), subject.encryption.recipients()].join("\n")
    });
    let save = move |()| {
        last_download.note(zip::save(subject.bundle(), work, subject.encryption));
        subject.note_taken();
    };
    view! {
        <Button
            label=tr!("Download with rollout script")
            icon=Icon::Download
            is_disabled=move || !subject.is_ready() || subject.encryption.is_blocking()
            on_click=save
        />
        <p class="hint" prop:textContent=cluster></p>
        <div class="next-step">{live(move || rollout_step(&[form.format.get()]))}</div>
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
        let format = move || if is_env { &ENV } else { form.format.get() };
        let note_taken = move || {
            if !format().is_code {
                subject.note_taken();
            }
        };
        let save = move |()| {
            let name = subject.stem() + format().file_ending;
            let save = |text: String| match is_encrypted() {
                true => encryption.save(&name, text.as_bytes()),
                false => download::save(&name, &text),
            };
            match subject.read(|snippet| format().file(&snippet)).is_some_and(save) {
                true => note_taken(),
                false => last_download.note(Err(DownloadError::NotStarted)),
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
                on:click=move |_| note_taken()
                on_refused=move |()| {
                    form.format.set(format());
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
                    subject.has_secret() && form.format.get().is_code
                }>{buttons(tr!("Copy .env"), tr!("Download .env"), true)}</Show>
            </div>
            <MaskedCode
                label=tr!("Snippet")
                masked=move || output(form.format.get(), true)
                whole=move || output(form.format.get(), false)
                is_revealed
            />
        </div>
    }
}
