//! Kubeturbo and Prometurbo, which read a Kubernetes Secret when they start.

use super::{Format, FormatOption, Instruction, Purpose, Snippet, quote};
use crate::i18n::Message;
use crate::model::client::Method;
use crate::model::client::lifetime::DEFAULT_SECONDS;
use crate::model::client::role::PROBE_ADMIN;
use crate::model::instance::version::Version;

/// The first version of Kubeturbo's chart that creates the Secret itself.
const FIRST_CHART_WITH_SECRET: [u32; 3] = [8, 20, 1];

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
    methods: &[Method::Post],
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
    file_ending: ".yaml",
    is_code: false,
    file_prefix: "",
    purpose: Some(&PROBE),
    options: &[FormatOption::Namespace, FormatOption::SecretName],
    render: secret,
    objection: |_| None,
    next_steps: |_, stem| {
        let advice =
            message!("For a probe that is not installed yet, you can create the Secret yourself.");
        vec![Instruction::new(advice, format!("kubectl create -f {stem}.yaml"))]
    },
};

pub static SEALED_SECRET: Format = Format {
    key: "Sealed Secret",
    other_names: &["sealed", "sealed secrets"],
    file_ending: ".sealed.yaml",
    options: &[FormatOption::Namespace, FormatOption::SecretName, FormatOption::SealingCertificate],
    render: sealed_secret,
    next_steps: |_, _| {
        let advice = message!(
            "You can commit this file. Do not change its namespace or Secret name, or it cannot be decrypted."
        );
        vec![Instruction { advice, command: None }]
    },
    ..SECRET
};

pub static HELM_VALUES: Format = Format {
    key: "Helm values",
    other_names: &["helm"],
    file_ending: ".values.yaml",
    options: &[FormatOption::SecretName],
    render: helm_values,
    objection: |snippet| has_old_chart(snippet.version).then_some(CHART_TOO_OLD),
    next_steps: |_, stem| {
        let advice =
            message!("For a Kubeturbo that is not installed yet, add this to “helm install”.");
        vec![Instruction::new(advice, format!("--values {stem}.values.yaml"))]
    },
    ..SECRET
};

pub static SECRET_STORE: Format = Format {
    key: "Secret store",
    other_names: &["store", "vault", "external secrets"],
    file_ending: ".store.json",
    render: store_entry,
    // The commands of other stores replace the whole entry, which would drop its other keys.
    next_steps: |_, stem| {
        let advice = message!(
            "Set both keys in the Secret's entry in your store, and keep its other keys. For Vault with KV \
             version 2, run this command."
        );
        vec![Instruction::new(
            advice,
            format!("vault kv patch -mount=MOUNT PATH @{stem}.store.json"),
        )]
    },
    ..SECRET
};

/// Kubeturbo's chart is probably as old as the instance.
pub fn has_old_chart(version: Option<&Version>) -> bool {
    version.is_some_and(|version| version.is_before(FIRST_CHART_WITH_SECRET))
}

/// The lines that name the Secret.
fn metadata(snippet: &Snippet, indent: &str) -> String {
    let name = quote::double(snippet.destination.secret_name());
    let namespace = quote::double(snippet.destination.namespace());
    format!("metadata:\n{indent}  name: {name}\n{indent}  namespace: {namespace}")
}

fn secret(snippet: &Snippet) -> String {
    let title = snippet.title();
    let url = &snippet.instance.url;
    let metadata = metadata(snippet, "");
    let id = quote::base64(&snippet.client.id);
    let secret = snippet.secret_as(quote::base64);
    format!(
        "# {title} on {url}
# Use kubectl create for a new Secret, and rollout.sh for an existing one.
apiVersion: v1
kind: Secret
{metadata}
type: Opaque
data:
  clientid: {id}
  clientsecret: {secret}
"
    )
}

fn sealed_secret(snippet: &Snippet) -> String {
    let title = snippet.title();
    let url = &snippet.instance.url;
    let template = metadata(snippet, "    ");
    let metadata = metadata(snippet, "");
    let (id, secret) = snippet.sealed.map_or(("", ""), |sealed| (&sealed.id, &sealed.secret));
    format!(
        "# {title} on {url}
# This file is safe to commit: only the Sealed Secrets controller can decrypt it.
apiVersion: bitnami.com/v1alpha1
kind: SealedSecret
{metadata}
spec:
  encryptedData:
    clientid: \"{id}\"
    clientsecret: \"{secret}\"
  template:
    {template}
    type: Opaque
"
    )
}

fn store_entry(snippet: &Snippet) -> String {
    let (id, secret) = (quote::double(&snippet.client.id), snippet.secret_as(quote::double));
    format!("{{\n  \"clientid\": {id},\n  \"clientsecret\": {secret}\n}}\n")
}

/// The values never name the Secret. If the release used another name, Helm would delete that Secret.
fn helm_values(snippet: &Snippet) -> String {
    let title = snippet.title();
    let url = &snippet.instance.url;
    let id = quote::base64(&snippet.client.id);
    let secret = snippet.secret_as(quote::base64);
    format!(
        "# {title} on {url}
# For Kubeturbo chart 8.20.1 or later. Older charts and Prometurbo's chart ignore these values.
# Both values are already in base64. Do not encode them again.
restAPIConfig:
  createSecret: true
  clientId: {id}
  clientSecret: {secret}
"
    )
}
