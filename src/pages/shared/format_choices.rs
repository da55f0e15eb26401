//! The format of a hand-over and the fields that it asks for, for one client or for many.

use leptos::prelude::*;
use leptos::task::spawn_local;

use crate::browser::{clock, crypto, file, text::decode};
use crate::model::client::Client;
use crate::model::handover::kubernetes::{
    DEFAULT_NAMESPACE, DEFAULT_SECRET_NAME, parse_namespace, parse_secret_name,
};
use crate::model::handover::sealing::{
    Certificate, MAX_CERTIFICATE_BYTES, SealingError, fingerprint,
};
use crate::model::handover::{Consumer, Format, NextStep, Options, Setting};
use crate::model::text::encoding::decoded;
use crate::model::text::tidy;
use crate::ui::{
    Choice, ChoiceGroup, Code, Fact, FileField, Kind, Notes, Select, SelectOption, TextField, Time,
    live, text, text_if,
};

const SKIP_WARNING: &str =
    "Anyone on the network path could then read the secret. Prefer trusting the instance's CA.";

#[derive(Clone, Copy)]
pub struct Choices {
    pub format: RwSignal<&'static Format>,
    /// Each with whether it suits the client.
    formats: StoredValue<Vec<(&'static Format, bool)>>,
    /// With the names as they were typed.
    typed: RwSignal<Options>,
    pem: RwSignal<String>,
    /// None until one is given.
    pub certificate: Memo<Option<Result<Certificate, SealingError>>>,
}

impl Choices {
    /// Starts with the best format for this client.
    pub fn new(consumer: Option<&'static Consumer>, client: &Client) -> Self {
        let consumer = consumer.or_else(|| Consumer::implied_by(&client.role()?));
        let own = consumer.map_or(&[][..], |consumer| consumer.formats);
        let rated = Format::all_for(consumer)
            .into_iter()
            .map(|format| (format, own.contains(&format) || format.suits(client)));
        let (mut formats, others): (Vec<_>, Vec<_>) = rated.partition(|(_, suits)| *suits);
        formats.extend(others);
        let pem = RwSignal::new(String::new());
        let certificate = Memo::new(move |_| match tidy(&pem.read()) {
            _ if !crypto::is_available() => Some(Err(SealingError::PlainHttp)),
            pem if pem.is_empty() => None,
            pem => Some(Certificate::parse(&pem, clock::server_now())),
        });
        let format = RwSignal::new(Format::best_for(consumer));
        Self {
            format,
            formats: StoredValue::new(formats),
            typed: RwSignal::default(),
            pem,
            certificate,
        }
    }

    pub fn asks(self, setting: Setting) -> bool {
        self.format.get().has(setting)
    }

    /// None while a field that the format asks for is wrong.
    pub fn options(self) -> Option<Options> {
        let typed = self.typed.get();
        let read = |setting, parsed: Result<String, _>| {
            parsed.ok().or_else(|| (!self.asks(setting)).then(String::new))
        };
        Some(Options {
            namespace: read(Setting::Namespace, parse_namespace(&typed.namespace))?,
            secret_name: read(Setting::SecretName, parse_secret_name(&typed.secret_name))?,
            ..typed
        })
    }
}

#[component]
pub fn FormatChoices(choices: Choices, #[prop(into)] obstacles: Signal<String>) -> impl IntoView {
    let Choices { format, formats, typed, .. } = choices;
    let option = |(format, suits): &(&Format, bool)| SelectOption {
        group: if *suits { "" } else { "For other consumers" },
        ..SelectOption::new(format.label, format.label)
    };
    let options: Vec<_> = formats.read_value().iter().map(option).collect();
    let choose = move |label: String| {
        if let Some((chosen, _)) =
            formats.read_value().iter().find(|(format, _)| format.label == label)
        {
            format.set(chosen);
        }
    };
    let notes = move |check: fn(&Options) -> Option<&'static str>| {
        Notes::default().error(text(move || check(&typed.read()).unwrap_or_default().into()))
    };
    view! {
        <div class="snippet-options">
            <Select
                label="Format"
                options
                value=move || format.get().label
                on_change=choose
                notes=Notes::default().warning(obstacles)
            />
            <Show when=move || choices.asks(Setting::Namespace)>
                <TextField
                    label="Namespace"
                    kind=Kind::Code
                    value=move || typed.get().namespace
                    on_input=move |name| typed.write().namespace = name
                    placeholder=DEFAULT_NAMESPACE
                    notes=notes(|typed| parse_namespace(&typed.namespace).err())
                        .hint("The probe's. Before 8.19.2, IBM's samples use turbo.")
                />
            </Show>
            <Show when=move || choices.asks(Setting::SecretName)>
                <TextField
                    label="Secret name"
                    kind=Kind::Code
                    value=move || typed.get().secret_name
                    on_input=move |name| typed.write().secret_name = name
                    placeholder=DEFAULT_SECRET_NAME
                    notes=notes(|typed| parse_secret_name(&typed.secret_name).err())
                        .hint(
                            "Two probes in a namespace need two. Give the chart any other as \
                             restAPIConfig.turbonomicCredentialsSecretName.",
                        )
                />
            </Show>
            <Show when=move || choices.asks(Setting::CertificateCheck)>
                <ChoiceGroup
                    legend="Self-signed certificate"
                    notes=Notes::default()
                        .warning(text_if(SKIP_WARNING, move || typed.get().skips_certificate_check))
                >
                    <Choice
                        label="Skip certificate checks"
                        is_checked=move || typed.get().skips_certificate_check
                        on_change=move |skips| typed.write().skips_certificate_check = skips
                    />
                </ChoiceGroup>
            </Show>
            <Show when=move || choices.asks(Setting::ProviderDeclaration)>
                <ChoiceGroup legend="New module">
                    <Choice
                        label="Declare the provider"
                        is_checked=move || typed.get().declares_provider
                        on_change=move |declares| typed.write().declares_provider = declares
                    />
                </ChoiceGroup>
            </Show>
        </div>
        <Show when=move || choices.asks(Setting::SealingCertificate)>
            <CertificateFields choices />
        </Show>
    }
}

#[component]
fn CertificateFields(choices: Choices) -> impl IntoView {
    let Choices { pem, certificate, .. } = choices;
    let is_unreadable = RwSignal::new(false);
    let open = move |file| {
        spawn_local(async move {
            let bytes = file::read(&file, MAX_CERTIFICATE_BYTES).await;
            is_unreadable.try_set(bytes.is_none());
            pem.try_set(
                bytes.map(|bytes| decoded(&bytes, decode).0.into_owned()).unwrap_or_default(),
            );
        });
    };
    let error = text(move || {
        certificate.get().and_then(Result::err).map(|error| error.to_string()).unwrap_or_default()
    });
    let facts = move || {
        let Certificate { der, expires_at, .. } = certificate.get()?.ok()?;
        let digest = RwSignal::new(String::new());
        spawn_local(async move {
            drop(digest.try_set(fingerprint(&crypto::sha256(&der).await.unwrap_or_default())))
        });
        Some(view! {
            <dl class="facts compact">
                <Fact term="Fingerprint">
                    <code translate="no" prop:textContent=digest></code>
                    <span class="hint">"SHA-256"</span>
                </Fact>
                <Fact term="Expires">
                    <Time at=Some(expires_at) />
                </Fact>
            </dl>
        })
    };
    view! {
        <TextField
            label="Sealing certificate"
            kind=Kind::LongCode
            placeholder="-----BEGIN CERTIFICATE-----"
            value=pem
            on_input=move |typed| pem.set(typed)
            notes=Notes::default()
                .hint(
                    "Paste what kubeseal --fetch-cert prints. The sealing happens in this browser.",
                )
                .error(error)
        />
        <FileField
            label="Or choose its file"
            on_file=open
            notes=Notes::default().error(text_if(file::UNREADABLE, move || is_unreadable.get()))
        />
        {live(facts)}
    }
}

/// What to do with the file once it is saved.
pub fn next_step(NextStep { words, command }: NextStep) -> impl IntoView {
    view! {
        <div class="next-step">
            <p>
                <strong>"Next: "</strong>
                {words}
            </p>
            {(!command.is_empty()).then(|| view! { <Code label="Command" text=command /> })}
        </div>
    }
}
