//! Kubeturbo and Prometurbo, which read a Kubernetes Secret when they start.

use super::snippet::{SECRET_PLACEHOLDER, SECRET_VARIABLE};
use super::{Consumer, Format, NextStep, Setting, Snippet, quote};
use crate::model::client::Method;
use crate::model::client::lifetime::DEFAULT_SECONDS;
use crate::model::client::role::PROBE_ADMIN;

/// The first version of Kubeturbo's chart that makes the Secret itself.
const FIRST_CHART_WITH_SECRET: [u32; 3] = [8, 20, 1];

pub static PROBE: Consumer = Consumer {
    label: "Kubeturbo or Prometurbo",
    summary: "One client for each probe.",
    names: &["probe", "kubeturbo", "prometurbo"],
    preset: (PROBE_ADMIN, Method::Post, DEFAULT_SECONDS),
    role_objection: |role| {
        (role != PROBE_ADMIN).then(|| {
            "Kubeturbo and Prometurbo will not connect: they need the role PROBE_ADMIN.".into()
        })
    },
    method_objection: Some(
        "Kubeturbo and Prometurbo will not connect: they send the secret in the request body.",
    ),
    lifetime_objection: |_| None,
    formats: &[&SECRET, &SEALED_SECRET, &HELM_VALUES],
};

pub static SECRET: Format = Format {
    label: "Kubernetes Secret",
    file_ending: "-secret.yaml",
    file_prefix: "",
    reader: Some(&PROBE),
    settings: &[Setting::Namespace, Setting::SecretName],
    render: secret,
    objection: |_| None,
    next_step: |snippet, file| NextStep {
        words: "Apply it, then restart the probe's pod, which reads the Secret only when it \
            starts. The file holds the secret unencrypted: keep it out of Git.",
        command: format!("kubectl apply -f {file}\n{}", restart(&snippet.options.namespace)),
    },
};

pub static SEALED_SECRET: Format = Format {
    label: "Sealed Secret",
    file_ending: "-sealed.yaml",
    file_prefix: "",
    reader: Some(&PROBE),
    settings: &[Setting::Namespace, Setting::SecretName, Setting::SealingCertificate],
    render: sealed_secret,
    objection: |_| None,
    next_step: |snippet, file| NextStep {
        words: "Commit or apply it, then restart the probe's pod. It opens only under this \
            namespace and name. If a plain Secret of that name exists, first give it the \
            annotation sealedsecrets.bitnami.com/managed=true, or the controller leaves it as it \
            is.",
        command: format!("kubectl apply -f {file}\n{}", restart(&snippet.options.namespace)),
    },
};

pub static HELM_VALUES: Format = Format {
    label: "Helm values",
    file_ending: "-values.yaml",
    file_prefix: "",
    reader: Some(&PROBE),
    settings: &[Setting::SecretName],
    render: helm_values,
    objection: |snippet| {
        let version =
            snippet.version.filter(|version| version.is_before(FIRST_CHART_WITH_SECRET))?;
        Some(format!(
            "This instance is {}, and a probe's version should match it. Kubeturbo's chart before \
             8.20.1 ignores these values without an error: use “Kubernetes Secret”.",
            version.text
        ))
    },
    next_step: |_, file| NextStep {
        words: "Only for Kubeturbo's chart, from 8.20.1. For Prometurbo or an older chart, or if \
            the Secret was made by hand, use “Kubernetes Secret”. Upgrade the release, then \
            restart the pod, which Helm does not do.",
        command: format!(
            "helm upgrade RELEASE CHART --namespace NAMESPACE --reuse-values --values {file}\n{}",
            restart("NAMESPACE")
        ),
    },
};

fn restart(namespace: &str) -> String {
    format!("kubectl rollout restart deployment/PROBE --namespace {namespace}")
}

/// The lines that name the Secret.
fn metadata(snippet: &Snippet, indent: &str) -> String {
    let [name, namespace] =
        [&snippet.options.secret_name, &snippet.options.namespace].map(|text| quote::double(text));
    format!("metadata:\n{indent}  name: {name}\n{indent}  namespace: {namespace}")
}

fn secret(snippet: &Snippet) -> String {
    let (title, url) = (snippet.title(), &snippet.instance.url);
    let (metadata, id) = (metadata(snippet, ""), quote::base64(&snippet.client.id));
    let secret = match snippet.secret_as(quote::base64) {
        Some(secret) => format!("  clientsecret: {secret}"),
        None => format!(
            "stringData:\n  # As it is: Kubernetes does the base64.\n  clientsecret: \"{SECRET_PLACEHOLDER}\""
        ),
    };
    format!(
        "# {title} on {url}
# Apply with kubectl apply -f, then restart the probe's pod.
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

fn sealed_secret(snippet: &Snippet) -> String {
    let (title, url) = (snippet.title(), &snippet.instance.url);
    let (metadata, template) = (metadata(snippet, ""), metadata(snippet, "    "));
    let (name, namespace) = (&snippet.options.secret_name, &snippet.options.namespace);
    let line = |key: &str, sealed: Option<&String>, variable: &str| {
        match sealed {
        Some(sealed) => format!("{key}: {}", quote::double(sealed)),
        None => format!(
            "# printf %s \"${variable}\" | kubeseal --raw --from-file=/dev/stdin --namespace {namespace} --name {name}
    {key}: \"PASTE_THE_SEALED_VALUE_HERE\""
        ),
    }
    };
    let id = line("clientid", snippet.sealed.map(|sealed| &sealed.id), "TURBO_CLIENT_ID");
    let secret = line(
        "clientsecret",
        snippet.sealed.and_then(|sealed| sealed.secret.as_ref()),
        SECRET_VARIABLE,
    );
    format!(
        "# {title} on {url}
# Safe to commit: only the controller can open it.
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
    let (title, url) = (snippet.title(), &snippet.instance.url);
    let (name, id) =
        (quote::double(&snippet.options.secret_name), quote::base64(&snippet.client.id));
    let (advice, secret) = match snippet.secret_as(quote::base64) {
        Some(secret) => {
            ("Both values are in base64 already. Do not encode them again.".into(), secret)
        }
        None => (
            format!(
                "Both values go in base64: printf %s \"${SECRET_VARIABLE}\" | base64 | tr -d '\\n'"
            ),
            "\"PASTE_THE_SECRET_IN_BASE64_HERE\"".into(),
        ),
    };
    format!(
        "# {title} on {url}
# For Kubeturbo's chart, from 8.20.1. Older charts and Prometurbo's make no Secret from this.
# {advice}
restAPIConfig:
  createSecret: true
  turbonomicCredentialsSecretName: {name}
  clientId: {id}
  clientSecret: {secret}
"
    )
}
