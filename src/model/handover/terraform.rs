//! The Terraform provider `IBM/turbonomic`.

use super::{Consumer, Format, NextStep, Setting, Snippet, quote};
use crate::model::client::Method;
use crate::model::client::lifetime::{HOUR, MINUTE};
use crate::model::client::role::OBSERVER;

const ACCEPTED_ROLES: [&str; 10] = [
    "ADMINISTRATOR",
    "SITE_ADMIN",
    "AUTOMATOR",
    "DEPLOYER",
    "ADVISOR",
    "OBSERVER",
    "OPERATIONAL_OBSERVER",
    "SHARED_ADVISOR",
    "SHARED_OBSERVER",
    "REPORT_EDITOR",
];

const DECLARATION: &str = r#"terraform {
  required_providers {
    turbonomic = { source = "IBM/turbonomic" }
  }
}"#;

const ENTRY_TO_MERGE: &str = r#"# A module may have only one required_providers block. Add this entry to it:
#   turbonomic = { source = "IBM/turbonomic" }"#;

pub static TERRAFORM: Consumer = Consumer {
    label: "Terraform",
    summary: "For its data sources, which only read. Its resources need a role that writes.",
    names: &["tf"],
    preset: (OBSERVER, Method::Basic, HOUR),
    role_objection: |role| {
        (!ACCEPTED_ROLES.contains(&role))
            .then(|| format!("The Terraform provider rejects the role {role}."))
    },
    method_objection: None,
    lifetime_objection: |seconds| {
        (seconds < 30 * MINUTE).then_some(
            "The Terraform provider never renews its token. In 1.10.0 an expired one is only a \
             warning, and a data source then gives its default size, so an apply can resize \
             machines. Choose a lifetime that outlasts the longest run.",
        )
    },
    formats: &[&CONFIGURATION],
};

pub static CONFIGURATION: Format = Format {
    label: "Terraform",
    file_ending: ".tf",
    file_prefix: "",
    reader: Some(&TERRAFORM),
    settings: &[Setting::CertificateCheck, Setting::ProviderDeclaration],
    render: configuration,
    objection: |snippet| snippet.prefix_objection("The Terraform provider"),
    next_step: |snippet, _| NextStep {
        words: if snippet.options.declares_provider {
            "Put it in a module that has no required_providers block, then install the provider."
        } else {
            "Put it in your module, add the commented entry to the module's required_providers, \
             then install the provider."
        },
        command: "terraform init".into(),
    },
};

fn configuration(snippet: &Snippet) -> String {
    let (title, host) = (snippet.title(), quote::hcl(snippet.instance.host()));
    let (id, role) = (quote::hcl(&snippet.client.id), quote::hcl(&snippet.role()));
    let (advice, default) = match snippet.secret_as(quote::hcl) {
        Some(secret) => (
            "Before you commit this file, move the default to",
            format!("  default   = {secret}\n"),
        ),
        None => ("Give the secret in", String::new()),
    };
    let declaration = if snippet.options.declares_provider { DECLARATION } else { ENTRY_TO_MERGE };
    let skip =
        if snippet.options.skips_certificate_check { "  skipverify    = true\n" } else { "" };
    format!(
        r#"# {title}
{declaration}

# {advice} TF_VAR_turbonomic_client_secret.
variable "turbonomic_client_secret" {{
  type      = string
  sensitive = true
{default}}}

provider "turbonomic" {{
  hostname      = {host}
  client_id     = {id}
  client_secret = var.turbonomic_client_secret
  role          = {role}
{skip}}}
"#
    )
}
