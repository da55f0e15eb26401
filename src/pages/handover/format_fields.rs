//! The "Format" select and the fields that the chosen format needs.

use web_sys::File;

use crate::browser::sealing::{fingerprint, read_pem};
use crate::model::handover::kubernetes::{DEFAULT_NAMESPACE, DEFAULT_SECRET_NAME};
use crate::model::handover::{Format, FormatOption};
use crate::pages::handover::format_form::{FormatForm, OfferedFormat};
use crate::pages::prelude::*;

#[component]
pub fn FormatFields(form: FormatForm, #[prop(into)] objections: Signal<String>) -> impl IntoView {
    let option = |OfferedFormat { format, suits_client }| SelectOption {
        group: if suits_client { "" } else { tr!("For other applications") },
        ..SelectOption::new(format.key, format.key)
    };
    let options: Vec<_> = form.offered().into_iter().map(option).collect();
    let value = move || form.format().key;
    let choose = move |key: String| _ = Format::named(&key).map(|format| form.choose(format));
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
    view! {
        <TextField
            label=tr!("Namespace")
            kind=Kind::Code
            value=move || form.typed().namespace
            on_input=move |name| form.edit(|typed| typed.namespace = name)
            placeholder=DEFAULT_NAMESPACE
            notes=Notes::default().hint(hint).error(text_of(move || form.namespace().err()))
        />
    }
    .into_any()
}

fn secret_name_field(form: FormatForm) -> AnyView {
    // Helm values leave the name to their release, so the field does not suggest one for them.
    let is_for_helm = move || !form.asks_for(FormatOption::Namespace);
    let hint = text(move || {
        if is_for_helm() {
            tr!("Needed only if the cluster has several Kubeturbo releases.")
        } else {
            tr!("The Secret that the probe mounts.")
        }
        .into()
    });
    let value = move || {
        let typed = form.typed();
        if is_for_helm() && !typed.is_secret_name_given { String::new() } else { typed.secret_name }
    };
    let on_input = move |name: String| {
        form.edit(|typed| {
            typed.is_secret_name_given = !tidy(&name).is_empty();
            typed.secret_name = name;
        });
    };
    view! {
        <TextField
            label=tr!("Secret name")
            kind=Kind::Code
            value
            on_input
            placeholder=DEFAULT_SECRET_NAME
            notes=Notes::default().hint(hint).error(text_of(move || form.secret_name().err()))
        />
    }
    .into_any()
}

fn certificate_check_field(form: FormatForm) -> AnyView {
    let skips = move || form.typed().skips_certificate_check;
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
                on_change=move |skips| form.edit(|typed| typed.skips_certificate_check = skips)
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
                is_checked=move || form.typed().declares_provider
                on_change=move |declares| form.edit(|typed| typed.declares_provider = declares)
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
            form.type_pem(pem.unwrap_or_default());
        });
    };
    let hint = text_if(
        tr!(
            "Paste the output of “kubeseal --fetch-cert”. The secret is encrypted in this browser."
        ),
        move || form.certificate().is_none(),
    );
    view! {
        <div class="certificate-fields">
            <TextField
                label=tr!("Sealing certificate")
                kind=Kind::LongCode
                placeholder="-----BEGIN CERTIFICATE-----"
                value=move || form.pem()
                on_input=move |typed| form.type_pem(typed)
                notes=Notes::default().hint(hint).error(text_of(move || form.certificate()?.err()))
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
    let certificate = form.certificate()?.ok()?;
    let time = view! { <Time at=Some(certificate.expires_at) /> };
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
