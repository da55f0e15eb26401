//! Kubecost, whose Helm values hold the credentials.

use super::{Consumer, Format, NextStep, Setting, Snippet, quote};
use crate::model::client::Method;
use crate::model::client::lifetime::DEFAULT_SECONDS;

const ROLE: &str = "ADVISOR";

pub static KUBECOST: Consumer = Consumer {
    label: "Kubecost",
    summary: "Its Turbonomic integration.",
    names: &[],
    preset: (ROLE, Method::Post, DEFAULT_SECONDS),
    role_objection: |role| (role != ROLE).then(|| "Kubecost needs the role ADVISOR.".into()),
    method_objection: Some("Kubecost will not connect: it sends the secret in the request body."),
    lifetime_objection: |_| None,
    formats: &[&VALUES],
};

pub static VALUES: Format = Format {
    label: "Kubecost values",
    file_ending: "-kubecost.yaml",
    file_prefix: "",
    reader: Some(&KUBECOST),
    settings: &[Setting::CertificateCheck],
    render: values,
    objection: |snippet| snippet.prefix_objection("Kubecost"),
    next_step: |_, file| NextStep {
        words: "Upgrade Kubecost's release with it. The file holds the secret unencrypted: keep it out of Git.",
        command: format!(
            "helm upgrade RELEASE CHART --namespace NAMESPACE --reuse-values --values {file}"
        ),
    },
};

fn values(snippet: &Snippet) -> String {
    let (title, secret) = (snippet.title(), snippet.secret_or_placeholder(quote::double));
    let [id, role, host] = [&snippet.client.id, &snippet.role(), &snippet.instance.url]
        .map(|text| quote::double(text));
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
