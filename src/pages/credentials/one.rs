use super::SavedFooter;
use super::lost::NoRecordWarning;
use super::proof::Proof;
use super::zip::LastDownload;
use crate::model::client::NewCredentials;
use crate::pages::handover::connection::connection_settings;
use crate::pages::handover::encryption::Encryption;
use crate::pages::handover::snippets::Snippets;
use crate::pages::handover::steps::HandoverStep;
use crate::pages::prelude::*;
use crate::pages::requests::create_notices::CreateNotices;
use crate::state::writes::creation::Handover;

#[component]
pub fn CredentialsDialog(handover: Arc<Handover>) -> impl IntoView {
    let creation = Work::get().creation;
    let credentials = handover.credentials.clone();
    let id = Signal::stored(credentials.client.id.clone());
    let secret = Signal::stored(credentials.secret.expose().to_owned());
    let is_revealed = RwSignal::new(false);
    let name = verbatim(credentials.client.short_label());
    let created = sentence_around(tr!("“{name}” was created.", name = SLOT), name);
    let replacement_note = handover.planned.replaces.is_some().then(|| {
        tr!("Step 2 of 3. The old client is unchanged. The ID is new too, so give the application \
             both the ID and the secret.")
    });
    let delivered = StoredValue::new(None);
    let (encryption, last_download) = (Encryption::new(), LastDownload::default());
    let connection = connection_settings(&credentials.client);
    let new_secret = handover.clone();
    let NewCredentials { client, secret: snippet_secret } = credentials.clone();
    view! {
        <Dialog title=tr!("Save the client secret") class="handover">
            <div class="dialog-body stack">
                <HandoverStep title=tr!("Your new secret")>
                    <p>
                        {created} {sentence_gap()}
                        <strong>{tr!("Turbonomic will not show this secret again.")}</strong>
                    </p>
                    <TextField label=tr!("Client ID") kind=Kind::Code value=id>
                        <CopyButton label=tr!("Copy client ID") value=id />
                    </TextField>
                    <Secret secret is_revealed encryption />
                    <p class="hint">{replacement_note}</p>
                    <NoRecordWarning />
                    <CreateNotices new_secret />
                    <Proof credentials />
                    <details>
                        <summary>{tr!("Connection settings")}</summary>
                        {connection}
                    </details>
                </HandoverStep>
                <Snippets
                    client=Arc::new(client)
                    secret=Some(snippet_secret)
                    planned=handover.planned.clone()
                    is_revealed
                    encryption
                    delivered
                    last_download
                />
            </div>
            <SavedFooter
                label=tr!("I have saved the secret")
                last_download
                on_done=move |()| creation.finish(delivered.get_value())
            />
        </Dialog>
    }
}

/// While encryption is selected, the secret itself is not on the page, so it cannot be copied by hand.
#[component]
fn Secret(
    secret: Signal<String>,
    is_revealed: RwSignal<bool>,
    encryption: Encryption,
) -> impl IntoView {
    let value = text(move || encryption.text(&secret.read()));
    let copy = move |hide_label| {
        view! {
            <CopyButton
                label=tr!("Copy client secret")
                value
                hide_label
                is_disabled=move || encryption.is_blocking()
                on_refused=move |()| is_revealed.set(true)
            />
        }
    };
    let encrypted = move || {
        view! {
            <div class="copyable next-step">
                {copy(false)} <Code label=tr!("Encrypted secret") text=value />
            </div>
        }
    };
    view! {
        <Show when=move || !encryption.is_on() fallback=encrypted>
            <SecretField label=tr!("Client secret") value=secret is_revealed>
                {copy(true)}
            </SecretField>
            <Show when=move || is_revealed.get()>
                <code
                    class="whole"
                    translate="no"
                    aria-hidden="true"
                    prop:textContent=secret
                ></code>
            </Show>
        </Show>
    }
}
