//! The Terraform provider `IBM/turbonomic`.

use super::script::settings::load_env;
use super::snippet::{ID_VARIABLE, SECRET_VARIABLE};
use super::{Format, FormatOption, Instruction, Purpose, Snippet, quote};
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
    methods: &[Method::Basic],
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
    is_code: true,
    file_prefix: "",
    purpose: Some(&TERRAFORM),
    options: &[FormatOption::CertificateCheck, FormatOption::ProviderDeclaration],
    render: configuration,
    objection: |snippet| (!snippet.instance.has_usual_paths()).then_some(NO_PREFIX),
    next_steps,
};

fn next_steps(snippet: &Snippet, stem: &str) -> Vec<Instruction> {
    let advice = if snippet.destination.declares_provider {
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
    let install = Instruction::new(advice, "terraform init".into());
    [install].into_iter().chain(snippet.secret.map(|_| load_env(stem))).collect()
}

fn configuration(snippet: &Snippet) -> String {
    let title = snippet.title();
    let host = quote::hcl(snippet.instance.host());
    let role = quote::hcl(&snippet.role());
    let declaration =
        if snippet.destination.declares_provider { DECLARATION } else { ENTRY_TO_MERGE };
    let skip =
        if snippet.destination.skips_certificate_check { "\n  skipverify = true\n" } else { "" };
    format!(
        r#"# {title}
{declaration}

# The provider reads the environment variables {ID_VARIABLE} and {SECRET_VARIABLE}.
#
# The provider never renews its token. In provider 1.10.0, an expired token causes only a warning, and
# data sources return the default size, so terraform apply can resize machines. Keep each run shorter
# than the client's token lifetime, and read the plan before you apply it.
provider "turbonomic" {{
  hostname = {host}
  role     = {role}
{skip}}}
"#
    )
}
