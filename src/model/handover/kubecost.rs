//! Kubecost, whose Helm values hold the credentials.

use super::{Format, NextStep, Purpose, Setting, Snippet, quote};
use crate::i18n::Message;
use crate::model::client::Method;
use crate::model::client::lifetime::DEFAULT_SECONDS;

const ROLE: &str = "ADVISOR";

const NO_PREFIX: Message =
    message!("Kubecost takes only a host name, and this instance's API has a prefix.");

pub static KUBECOST: Purpose = Purpose {
    key: "kubecost",
    other_names: &[],
    label: message!("Kubecost"),
    summary: message!("Its Turbonomic integration."),
    role: ROLE,
    method: Method::Post,
    lifetime_seconds: DEFAULT_SECONDS,
    accepts_role: |role| role == ROLE,
    why_not_role: |_| tr!("Kubecost needs the role ADVISOR.").into(),
    why_only_this_method: Some(message!(
        "Kubecost will not connect: it sends the secret in the request body."
    )),
    objection_to_lifetime: |_| None,
    formats: &[&VALUES],
};

pub static VALUES: Format = Format {
    key: "Kubecost values",
    label: message!("Kubecost values"),
    file_ending: "-kubecost.yaml",
    file_prefix: "",
    purpose: Some(&KUBECOST),
    settings: &[Setting::CertificateCheck],
    render: values,
    objection: |snippet| (!snippet.instance.has_usual_paths()).then_some(NO_PREFIX),
    next_step: |_, file| NextStep {
        advice: message!(
            "Upgrade Kubecost's release with it. The file holds the secret unencrypted: keep it \
             out of Git."
        ),
        command: Some(format!(
            "helm upgrade RELEASE CHART --namespace NAMESPACE --reuse-values --values {file}"
        )),
    },
};

fn values(snippet: &Snippet) -> String {
    let title = snippet.title();
    let id = quote::double(&snippet.client.id);
    let secret = snippet.secret_or_placeholder(quote::double);
    let role = quote::double(&snippet.role());
    let host = quote::double(&snippet.instance.url);
    let is_insecure = snippet.options.skips_certificate_check;
    format!(
        "# {title}
# The ID and the secret go as they are, not in base64.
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
