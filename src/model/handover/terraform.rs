//! The Terraform provider `IBM/turbonomic`.

use super::{Format, FormatOption, NextStep, Purpose, Snippet, quote};
use crate::i18n::Message;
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

const TOKEN_NOT_RENEWED: Message = message!(
    "Choose a lifetime that is longer than your longest Terraform run, because the provider \
     never renews its token. In provider 1.10.0, an expired token causes only a warning, and \
     data sources then return the default machine size. As a result, terraform apply can resize \
     machines."
);
const NO_PREFIX: Message = message!(
    "The Terraform provider accepts only a host name, so it cannot use the path prefix that this \
     instance's API needs."
);

pub static TERRAFORM: Purpose = Purpose {
    key: "terraform",
    other_names: &["tf"],
    label: message!("Terraform"),
    summary: message!(
        "For the provider's data sources. Some of the provider's resources may not work with any \
         OAuth client."
    ),
    role: OBSERVER,
    method: Method::Basic,
    lifetime_seconds: HOUR,
    accepts_role: |role| ACCEPTED_ROLES.contains(&role),
    why_not_role: |role| tr!("The Terraform provider rejects the role {role}.", role),
    why_only_this_method: None,
    objection_to_lifetime: |seconds| (seconds < 30 * MINUTE).then_some(TOKEN_NOT_RENEWED),
    formats: &[&CONFIGURATION],
};

pub static CONFIGURATION: Format = Format {
    key: "Terraform",
    other_names: &["tf"],
    file_ending: ".tf",
    file_prefix: "",
    purpose: Some(&TERRAFORM),
    options: &[FormatOption::CertificateCheck, FormatOption::ProviderDeclaration],
    render: configuration,
    objection: |snippet| (!snippet.instance.has_usual_paths()).then_some(NO_PREFIX),
    next_step,
};

fn next_step(snippet: &Snippet, _file: &str) -> NextStep {
    let advice = if snippet.options.declares_provider {
        message!(
            "Put the file in a module that has no required_providers block, then install the \
             provider."
        )
    } else {
        message!(
            "Put the file in your module, and copy the commented-out entry into the module's \
             required_providers block. Then install the provider."
        )
    };
    NextStep::new(advice, "terraform init".into())
}

fn id_variable(default: &str) -> String {
    format!(
        r#"
# A rotation changes the ID too. Set the new one in the environment variable TF_VAR_turbonomic_client_id.
variable "turbonomic_client_id" {{
  type    = string
  default = {default}
}}
"#
    )
}

fn configuration(snippet: &Snippet) -> String {
    let title = snippet.title();
    let host = quote::hcl(snippet.instance.host());
    let id = quote::hcl(&snippet.client.id);
    let role = quote::hcl(&snippet.role());
    let secret = snippet.secret_as(quote::hcl);
    let (advice, id_variable, id) = if secret.is_some() {
        let advice =
            "Before you commit this file, move the default value to the environment variable";
        (advice, String::new(), id)
    } else {
        let advice = "Set the secret in the environment variable";
        (advice, id_variable(&id), "var.turbonomic_client_id".into())
    };
    let default = secret.map(|secret| format!("  default   = {secret}\n")).unwrap_or_default();
    let declaration = if snippet.options.declares_provider { DECLARATION } else { ENTRY_TO_MERGE };
    let skip =
        if snippet.options.skips_certificate_check { "  skipverify    = true\n" } else { "" };
    format!(
        r#"# {title}
{declaration}
{id_variable}
# {advice} TF_VAR_turbonomic_client_secret.
variable "turbonomic_client_secret" {{
  type      = string
  sensitive = true
{default}}}

# The provider never renews its token. In provider 1.10.0, an expired token causes only a warning, and
# data sources return the default size, so terraform apply can resize machines. Keep each run shorter
# than the client's token lifetime, and read the plan before you apply it.
provider "turbonomic" {{
  hostname      = {host}
  client_id     = {id}
  client_secret = var.turbonomic_client_secret
  role          = {role}
{skip}}}
"#
    )
}
