//! Kubecost, whose Helm values hold the credentials.

use super::{Format, FormatOption, Instruction, Purpose, Snippet, quote};
use crate::i18n::Message;
use crate::model::client::Method;
use crate::model::client::lifetime::DEFAULT_SECONDS;

const ROLE: &str = "ADVISOR";

const NO_PREFIX: Message = message!(
    "Kubecost accepts only a host name, so it cannot use the path prefix that this instance's \
         API needs."
);

const CANNOT_CARRY_SECRET: Message = message!(
    "Kubecost's chart cannot use this secret, because the secret contains a double quote or a \
     backslash. Create another client, then delete this one."
);
const UPGRADE: Message = message!(
    "Upgrade the release with these values, and keep the file out of Git. This command is for \
     chart 3.x. For charts 2.5 to 2.8, use cost-analyzer as the chart name and at the end of the \
     repository URL, and set kubecostAggregator.deployMethod=statefulset. Chart 2.4 ignores these \
     values."
);

pub static KUBECOST: Purpose = Purpose {
    key: "kubecost",
    other_names: &[],
    label: message!("Kubecost"),
    summary: message!("For Kubecost's Turbonomic integration."),
    role: ROLE,
    methods: &[Method::Post],
    lifetime_seconds: DEFAULT_SECONDS,
    accepts_role: |role| role == ROLE,
    why_not_role: |_| tr!("Kubecost needs the role ADVISOR.").into(),
    why_only_this_method: Some(message!(
        "Kubecost will not be able to connect, because it needs the method “Request body”."
    )),
    objection_to_lifetime: |_| None,
    formats: &[&VALUES],
};

pub static VALUES: Format = Format {
    key: "Kubecost values",
    other_names: &["kubecost"],
    file_ending: ".kubecost.yaml",
    is_code: false,
    file_prefix: "",
    purpose: Some(&KUBECOST),
    options: &[FormatOption::CertificateCheck],
    render: values,
    objection,
    next_steps,
};

fn next_steps(_: &Snippet, stem: &str) -> Vec<Instruction> {
    let find_version = message!(
        "Find the release's name, and its chart version in the CHART column. Without that version, \
         Helm would also upgrade the chart."
    );
    // Helm ignores `--version` for a local chart folder, so the command names the repository.
    let upgrade = format!(
        "helm upgrade RELEASE kubecost --repo https://kubecost.github.io/kubecost --namespace NAMESPACE \
         --version VERSION --reuse-values --values {stem}.kubecost.yaml"
    );
    vec![
        Instruction::new(find_version, "helm list --namespace NAMESPACE".into()),
        Instruction::new(UPGRADE, upgrade),
    ]
}

fn objection(snippet: &Snippet) -> Option<Message> {
    if snippet.secret.is_some_and(|secret| secret.expose().contains(['"', '\\'])) {
        return Some(CANNOT_CARRY_SECRET);
    }
    (!snippet.instance.has_usual_paths()).then_some(NO_PREFIX)
}

fn values(snippet: &Snippet) -> String {
    let title = snippet.title();
    let id = quote::double(&snippet.client.id);
    let secret = snippet.secret_as(quote::double);
    let role = quote::double(&snippet.role());
    let host = quote::double(&snippet.instance.url);
    let is_insecure = snippet.destination.skips_certificate_check;
    format!(
        "# {title}
# For chart 3.x. For charts 2.5 to 2.8, also set kubecostAggregator.deployMethod=statefulset.
# Chart 2.4 ignores these values. Do not encode the ID or the secret in base64.
global:
  integrations:
    turbonomic:
      enabled: true
      clientId: {id}
      clientSecret: {secret}
      role: {role}
      host: {host}
      insecureClient: {is_insecure}
"
    )
}
