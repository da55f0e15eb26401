//! The "Format" select and the fields that the chosen format needs.

use web_sys::File;

use crate::browser::sealing::{fingerprint, read_pem};
use crate::model::handover::kubernetes::{
    DEFAULT_NAMESPACE, DEFAULT_SECRET_NAME, parse_namespace, parse_secret_name,
};
use crate::model::handover::{Format, FormatOption, Purpose};
use crate::model::order::OrderBy;
use crate::pages::handover::format_form::FormatForm;
use crate::pages::prelude::*;

/// The formats that suit the client come first. Without the secret, only code is offered.
pub fn offered(
    client: &Client,
    purpose: Option<&'static Purpose>,
    has_secret: bool,
) -> Vec<SelectOption> {
    let purpose = Purpose::of(client, purpose);
    let option = |format: &'static Format| {
        let is_own = purpose.is_some_and(|purpose| purpose.formats.contains(&format));
        let suits_client = is_own || format.objections_to_client(client).is_empty();
        let group = if suits_client { "" } else { tr!("For other applications") };
        SelectOption { group, ..SelectOption::new(format.key, format.key) }
    };
    let formats = Format::all_for(purpose).into_iter().filter(|own| has_secret || own.is_code);
    let mut options: Vec<_> = formats.map(option).collect();
    options.order_by(|option| option.group);
    options
}

#[component]
pub fn FormatFields(
    form: FormatForm,
    options: Vec<SelectOption>,
    objections: Signal<String>,
) -> impl IntoView {
    let value = move || form.format.get().key;
    let choose = move |key: String| form.format.set(Format::named(&key).unwrap_or_default());
    let asked = move |option, field: fn(FormatForm) -> AnyView| {
        view! { <Show when=move || form.asks_for(option)>{untrack(|| field(form))}</Show> }
    };
    view! {
        <div class="snippet-options">
            <Select
                label=tr!("Format")
                options
                value
                on_change=choose
                notes=Notes::default().warning(objections)
            />
            {asked(FormatOption::Namespace, namespace_field)}
            {asked(FormatOption::SecretName, secret_name_field)}
            {asked(FormatOption::SealingCertificate, certificate_fields)}
            {asked(FormatOption::CertificateCheck, certificate_check_field)}
            {asked(FormatOption::ProviderDeclaration, provider_field)}
        </div>
    }
}

fn namespace_field(form: FormatForm) -> AnyView {
    let hint = tr!("Usually “turbonomic” or “turbo”.");
    let error = text_of(move || parse_namespace(form.typed.read().namespace()).err());
    view! {
        <TextField
            label=tr!("Namespace")
            kind=Kind::Code
            value=move || form.typed.read().namespace().to_owned()
            on_input=move |name| form.typed.write().namespace = Some(name)
            placeholder=DEFAULT_NAMESPACE
            notes=Notes::default().hint(hint).error(error)
        />
    }
    .into_any()
}

fn secret_name_field(form: FormatForm) -> AnyView {
    // Helm values leave the name to their release, so the field does not suggest one for them.
    let is_for_helm = move || !form.asks_for(FormatOption::Namespace);
    let hint = text_of(move || match is_for_helm() {
        true => Some(tr!("Needed only if the cluster has several Kubeturbo releases.")),
        false => Some(tr!("The Secret that the probe mounts.")),
    });
    let value = move || {
        let usual = if is_for_helm() { "" } else { DEFAULT_SECRET_NAME };
        form.typed.get().secret_name.unwrap_or(usual.into())
    };
    let error = text_of(move || parse_secret_name(form.typed.read().secret_name()).err());
    view! {
        <TextField
            label=tr!("Secret name")
            kind=Kind::Code
            value
            on_input=move |name| form.typed.write().secret_name = Some(name)
            placeholder=DEFAULT_SECRET_NAME
            notes=Notes::default().hint(hint).error(error)
        />
    }
    .into_any()
}

fn certificate_check_field(form: FormatForm) -> AnyView {
    let skips = move || form.typed.read().skips_certificate_check;
    let warning = tr!(
        "Without certificate checks, anyone on the network path could read the secret. Trusting \
         the instance's CA is safer."
    );
    view! {
        <ChoiceGroup
            legend=tr!("Self-signed certificate")
            notes=Notes::default().warning(text_if(warning, skips))
        >
            <Choice
                label=tr!("Skip certificate checks")
                is_checked=skips
                on_change=move |skips| form.typed.write().skips_certificate_check = skips
            />
        </ChoiceGroup>
    }
    .into_any()
}

fn provider_field(form: FormatForm) -> AnyView {
    view! {
        <ChoiceGroup legend=tr!("New module")>
            <Choice
                label=tr!("Declare the provider")
                is_checked=move || form.typed.read().declares_provider
                on_change=move |declares| form.typed.write().declares_provider = declares
            />
        </ChoiceGroup>
    }
    .into_any()
}

fn certificate_fields(form: FormatForm) -> AnyView {
    let file_error = RwSignal::new(None);
    let reading = ViewTask::new();
    let open = move |files: Vec<File>| {
        reading.start(async move {
            let Some(file) = files.first() else { return };
            let pem = read_pem(file).await;
            file_error.set(pem.clone().err());
            form.pem.set(pem.unwrap_or_default());
        });
    };
    let hint = text_if(
        tr!(
            "Paste the output of “kubeseal --fetch-cert”. The secret is encrypted in this browser."
        ),
        move || form.certificate.get().is_none(),
    );
    view! {
        <div class="certificate-fields">
            <TextField
                label=tr!("Sealing certificate")
                kind=Kind::LongCode
                placeholder="-----BEGIN CERTIFICATE-----"
                value=form.pem
                on_input=move |typed| form.pem.set(typed)
                notes=Notes::default()
                    .hint(hint)
                    .error(text_of(move || form.certificate.get()?.err()))
            />
            <FileField
                label=tr!("Or choose a certificate file")
                on_files=open
                notes=Notes::default().error(text_of(move || file_error.get()))
            />
            {live(move || certificate_facts(form))}
        </div>
    }
    .into_any()
}

fn certificate_facts(form: FormatForm) -> Option<impl IntoView> {
    let certificate = form.certificate.get()?.ok()?;
    let time = time(Some(certificate.expires_at));
    let digest = RwSignal::new(None);
    ViewTask::dispensable().start(async move { digest.set(fingerprint(&certificate).await) });
    let digest =
        view! { <code translate="no" prop:textContent=text_of(move || digest.get())></code> };
    Some(view! {
        <p class="hint">
            {sentence_around(tr!("SHA-256 fingerprint: {digest}", digest = SLOT), digest)} " · "
            {sentence_around(tr!("Expires: {time}", time = SLOT), time)}
        </p>
    })
}
