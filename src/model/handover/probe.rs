//! Kubeturbo and Prometurbo, which read a Kubernetes Secret when they start.

use super::snippet::{SECRET_PLACEHOLDER, SECRET_VARIABLE};
use super::{Format, FormatOption, FormatOptions, NextStep, Purpose, Snippet, helm, quote, store};
use crate::i18n::Message;
use crate::model::client::Method;
use crate::model::client::lifetime::DEFAULT_SECONDS;
use crate::model::client::role::PROBE_ADMIN;
use crate::model::instance::version::Version;

/// The first version of Kubeturbo's chart that creates the Secret itself.
const FIRST_CHART_WITH_SECRET: [u32; 3] = [8, 20, 1];

const CHART: helm::Chart = helm::Chart {
    name: "kubeturbo",
    repository: "https://ibm.github.io/turbonomic-container-platform",
};
const CHART_TOO_OLD: Message = message!(
    "Use “Kubernetes Secret” instead. This instance is older than 8.20.1, so your Kubeturbo chart \
     probably is too. Charts before 8.20.1 ignore these values without reporting an error."
);

pub static PROBE: Purpose = Purpose {
    key: "probe",
    other_names: &["kubeturbo", "prometurbo"],
    label: message!("Kubeturbo or Prometurbo"),
    summary: message!("Create one client for each probe."),
    role: PROBE_ADMIN,
    method: Method::Post,
    lifetime_seconds: DEFAULT_SECONDS,
    accepts_role: |role| role == PROBE_ADMIN,
    why_not_role: |_| {
        tr!("Kubeturbo and Prometurbo will not be able to connect, because they need the role \
             PROBE_ADMIN.")
        .into()
    },
    why_only_this_method: Some(message!(
        "Kubeturbo and Prometurbo will not be able to connect, because they need the method \
         “Request body”."
    )),
    objection_to_lifetime: |_| None,
    formats: &[&SECRET, &SEALED_SECRET, &HELM_VALUES, &SECRET_STORE],
};

pub static SECRET: Format = Format {
    key: "Kubernetes Secret",
    other_names: &["secret", "kubernetes", "k8s", "k8s secret"],
    file_ending: "-secret.yaml",
    file_prefix: "",
    purpose: Some(&PROBE),
    options: &[FormatOption::Namespace, FormatOption::SecretName],
    render: secret,
    objection: |_| None,
    next_step: apply_secret,
};

pub static SEALED_SECRET: Format = Format {
    key: "Sealed Secret",
    other_names: &["sealed", "sealed secrets"],
    file_ending: "-sealed.yaml",
    file_prefix: "",
    purpose: Some(&PROBE),
    options: &[FormatOption::Namespace, FormatOption::SecretName, FormatOption::SealingCertificate],
    render: sealed_secret,
    objection: |_| None,
    next_step: apply_sealed_secret,
};

pub static HELM_VALUES: Format = Format {
    key: "Helm values",
    other_names: &["helm"],
    file_ending: "-values.yaml",
    file_prefix: "",
    purpose: Some(&PROBE),
    options: &[FormatOption::SecretName],
    render: helm_values,
    objection: |snippet| has_old_chart(snippet.version).then_some(CHART_TOO_OLD),
    next_step: upgrade_release,
};

pub static SECRET_STORE: Format = Format {
    key: "Secret store",
    other_names: &["store", "vault", "external secrets"],
    file_ending: "-store.json",
    file_prefix: "",
    purpose: Some(&PROBE),
    options: &[FormatOption::Namespace, FormatOption::SecretName],
    render: store::render,
    objection: |_| None,
    next_step: put_in_store,
};

/// Kubeturbo's chart is probably as old as the instance.
pub fn has_old_chart(version: Option<&Version>) -> bool {
    version.is_some_and(|version| version.is_before(FIRST_CHART_WITH_SECRET))
}

fn apply_secret(snippet: &Snippet, file: &str) -> NextStep {
    let FormatOptions { namespace, secret_name, .. } = snippet.options;
    let advice = message!(
        "Apply the file, then restart every deployment that mounts the Secret, because a probe \
         reads the Secret only when it starts. The file is unencrypted, so keep it out of Git."
    );
    let check_owner = message!(
        "Check what owns the Secret. If this command prints anything, use the owner's format \
         instead, or the owner will restore the old secret."
    );
    let owner =
        r"{.metadata.ownerReferences[*].kind} {.metadata.labels.app\.kubernetes\.io/managed-by}";
    let command = format!("kubectl apply -f {file}\n{}", restart(namespace, secret_name));
    NextStep::new(advice, command).after(
        check_owner,
        format!("kubectl get secret {secret_name} --namespace {namespace} -o jsonpath='{owner}'"),
    )
}

fn apply_sealed_secret(snippet: &Snippet, file: &str) -> NextStep {
    let FormatOptions { namespace, secret_name, .. } = snippet.options;
    let advice = message!(
        "Commit or apply the file. Do not change its namespace or Secret name, or it cannot be \
         decrypted."
    );
    let annotate_first = message!(
        "If a Secret with this name was created manually, annotate it first, or the controller \
         will not overwrite it. If Helm created it (label app.kubernetes.io/managed-by=Helm), use \
         “Helm values” instead."
    );
    let annotate = format!(
        "kubectl annotate secret {secret_name} --namespace {namespace} --overwrite \
         sealedsecrets.bitnami.com/managed=true"
    );
    let verify = message!(
        "Wait until the first command prints the new client ID. Then restart every deployment that \
         mounts the Secret."
    );
    NextStep::new(advice, format!("kubectl apply -f {file}"))
        .after(annotate_first, annotate)
        .verified_by(verify, check_and_restart(namespace, secret_name))
}

fn upgrade_release(snippet: &Snippet, file: &str) -> NextStep {
    let advice = message!(
        "Upgrade the release with these values. They need Kubeturbo chart 8.20.1 or later. For \
         Prometurbo, an older chart or a manually created Secret, use “Kubernetes Secret” instead."
    );
    let verify = message!(
        "Some charts ignore the values and report success, so check that the first command prints \
         the new client ID. Then restart every deployment that mounts the Secret."
    );
    let options = snippet.options;
    let secret_name = if options.is_secret_name_given { &options.secret_name } else { "SECRET" };
    helm::upgrade(advice, &CHART, file)
        .verified_by(verify, check_and_restart("NAMESPACE", secret_name))
}

fn put_in_store(snippet: &Snippet, file: &str) -> NextStep {
    let FormatOptions { namespace, secret_name, .. } = snippet.options;
    let advice = message!(
        "Wait until the first command prints the new client ID. Then restart every deployment that \
         mounts the Secret."
    );
    NextStep {
        stores: store::commands(file),
        ..NextStep::new(advice, check_and_restart(namespace, secret_name))
    }
}

fn check_and_restart(namespace: &str, secret_name: &str) -> String {
    format!(
        "kubectl get secret {secret_name} --namespace {namespace} -o go-template='{{{{with .data}}}}{{{{with .clientid}}}}{{{{base64decode . | println}}}}{{{{end}}}}{{{{end}}}}'\n{}",
        restart(namespace, secret_name)
    )
}

/// Restarts every deployment that mounts the Secret. A fixed name would not work: the name of a
/// probe's deployment depends on how it was installed, and two probes may share a Secret.
fn restart(namespace: &str, secret_name: &str) -> String {
    let mounts = r#"{range .items[*]}{.metadata.name} {.spec.template.spec.volumes[*].secret.secretName} {"\n"}{end}"#;
    format!(
        "kubectl get deployments --namespace {namespace} -o jsonpath='{mounts}' | grep -F ' {secret_name} ' | \
         while read -r name _; do kubectl rollout restart \"deployment/$name\" --namespace {namespace}; done"
    )
}

/// The lines that name the Secret.
fn metadata(snippet: &Snippet, indent: &str) -> String {
    let name = quote::double(&snippet.options.secret_name);
    let namespace = quote::double(&snippet.options.namespace);
    format!("metadata:\n{indent}  name: {name}\n{indent}  namespace: {namespace}")
}

fn secret(snippet: &Snippet) -> String {
    let title = snippet.title();
    let url = &snippet.instance.url;
    let metadata = metadata(snippet, "");
    let id = quote::base64(&snippet.client.id);
    let secret = match snippet.secret_as(quote::base64) {
        Some(secret) => format!("  clientsecret: {secret}"),
        None => format!(
            "stringData:\n  # Paste the secret unencoded. Kubernetes encodes it in base64.\n  clientsecret: \"{SECRET_PLACEHOLDER}\""
        ),
    };
    format!(
        "# {title} on {url}
# Apply with kubectl apply -f, then restart every deployment that mounts this Secret.
# If Helm or a SealedSecret owns the Secret, do not apply this file. Use the owner's format.
apiVersion: v1
kind: Secret
{metadata}
type: Opaque
data:
  clientid: {id}
{secret}
"
    )
}

/// One entry of `encryptedData`. If there is no sealed value, the entry has a placeholder and the
/// command that seals `variable`.
fn encrypted_entry(snippet: &Snippet, key: &str, sealed: Option<&str>, variable: &str) -> String {
    if let Some(sealed) = sealed {
        // Base64 needs no escapes.
        return format!("{key}: \"{sealed}\"");
    }
    let name = &snippet.options.secret_name;
    let namespace = &snippet.options.namespace;
    format!(
        "# printf %s \"${variable}\" | kubeseal --raw --from-file=/dev/stdin --namespace {namespace} --name {name}
    {key}: \"PASTE_THE_SEALED_VALUE_HERE\""
    )
}

fn sealed_secret(snippet: &Snippet) -> String {
    let title = snippet.title();
    let url = &snippet.instance.url;
    let template = metadata(snippet, "    ");
    let metadata = metadata(snippet, "");
    let sealed_id = snippet.sealed.map(|sealed| sealed.id.as_str());
    let sealed_secret = snippet.sealed.and_then(|sealed| sealed.secret.as_deref());
    let id = encrypted_entry(snippet, "clientid", sealed_id, "TURBO_CLIENT_ID");
    let secret = encrypted_entry(snippet, "clientsecret", sealed_secret, SECRET_VARIABLE);
    format!(
        "# {title} on {url}
# This file is safe to commit: only the Sealed Secrets controller can decrypt it.
apiVersion: bitnami.com/v1alpha1
kind: SealedSecret
{metadata}
spec:
  encryptedData:
    {id}
    {secret}
  template:
    {template}
    type: Opaque
"
    )
}

fn helm_values(snippet: &Snippet) -> String {
    let title = snippet.title();
    let url = &snippet.instance.url;
    // Set the name only if the user gave it. If the release uses another name, setting this key
    // makes Helm delete the existing Secret.
    let mut name = String::new();
    if snippet.options.is_secret_name_given {
        name = format!(
            "  turbonomicCredentialsSecretName: {}\n",
            quote::double(&snippet.options.secret_name)
        );
    }
    let id = quote::base64(&snippet.client.id);
    let secret = snippet.secret_as(quote::base64);
    let advice = if secret.is_some() {
        "Both values are already in base64. Do not encode them again.".into()
    } else {
        format!("Use base64 for both: printf %s \"${SECRET_VARIABLE}\" | base64 | tr -d '\\n'")
    };
    let secret = secret.unwrap_or_else(|| "\"PASTE_THE_SECRET_IN_BASE64_HERE\"".into());
    format!(
        "# {title} on {url}
# For Kubeturbo chart 8.20.1 or later. Older charts and Prometurbo's chart ignore these values.
# {advice}
restAPIConfig:
  createSecret: true
{name}  clientId: {id}
  clientSecret: {secret}
"
    )
}
