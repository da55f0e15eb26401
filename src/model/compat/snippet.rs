//! The eight released formats as an enum that wraps `handover::Format`.

use super::purpose::Purpose;
use crate::model::client::Client;
use crate::model::client::secret::Secret;
pub use crate::model::handover::kubernetes::DEFAULT_NAMESPACE;
use crate::model::handover::{self, FormatOption, FormatOptions, probe, script, terraform};
use crate::model::instance::Instance;

pub fn parse_namespace(typed: &str) -> Result<String, &'static str> {
    handover::kubernetes::parse_namespace(typed).map_err(|error| error.message().released())
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Format {
    Curl,
    PowerShell,
    Python,
    KubernetesSecret,
    HelmValues,
    Terraform,
    Env,
    Json,
}

impl Format {
    pub const ALL: [Self; 8] = [
        Self::Curl,
        Self::PowerShell,
        Self::Python,
        Self::KubernetesSecret,
        Self::HelmValues,
        Self::Terraform,
        Self::Env,
        Self::Json,
    ];

    fn current(self) -> &'static handover::Format {
        match self {
            Self::Curl => &script::curl::CURL,
            Self::PowerShell => &script::powershell::POWERSHELL,
            Self::Python => &script::python::PYTHON,
            Self::KubernetesSecret => &probe::SECRET,
            Self::HelmValues => &probe::HELM_VALUES,
            Self::Terraform => &terraform::CONFIGURATION,
            Self::Env => &script::settings::ENV,
            Self::Json => &script::settings::JSON,
        }
    }

    pub fn label(self) -> &'static str {
        self.current().key
    }

    pub fn best_for(purpose: Option<Purpose>, client: &Client) -> Self {
        let purpose = purpose.or_else(|| Purpose::implied_by(&client.role()?));
        let best = handover::Format::best_for(purpose.map(Purpose::current));
        Self::ALL.into_iter().find(|format| best == format.current()).unwrap_or(Self::Curl)
    }

    pub fn connects(self) -> bool {
        self.current().has(FormatOption::CertificateCheck)
    }

    pub fn file_name(self, client: &Client) -> String {
        self.current().file_name(client.label())
    }

    /// Empty for curl, because the released `render` already includes the shebang line.
    pub fn file_prefix(self) -> &'static str {
        if self == Self::Curl { "" } else { self.current().file_prefix }
    }

    pub fn obstacles(self, client: &Client, instance: &Instance) -> String {
        let options = FormatOptions::default();
        let snippet = handover::Snippet::new(instance, client, &options);
        crate::i18n::sentences(self.current().objections(&snippet))
    }
}

#[derive(Clone, Copy, Debug)]
pub enum SecretSource<'a> {
    Value(&'a Secret),
    Masked,
    Absent,
}

#[derive(Clone, Copy, Debug)]
pub struct Snippet<'a> {
    pub instance: &'a Instance,
    pub client: &'a Client,
    pub secret: SecretSource<'a>,
    pub namespace: &'a str,
    pub skip_certificate_check: bool,
}

impl Snippet<'_> {
    pub fn render(&self, format: Format) -> String {
        let options = FormatOptions {
            namespace: self.namespace.into(),
            skips_certificate_check: self.skip_certificate_check,
            ..FormatOptions::default()
        };
        let hidden = Secret::new("");
        let (secret, is_masked) = match self.secret {
            SecretSource::Value(secret) => (Some(secret), false),
            SecretSource::Masked => (Some(&hidden), true),
            SecretSource::Absent => (None, false),
        };
        let snippet = handover::Snippet {
            secret,
            is_masked,
            ..handover::Snippet::new(self.instance, self.client, &options)
        };
        if format == Format::Curl {
            format.current().file(&snippet)
        } else {
            (format.current().render)(&snippet)
        }
    }
}
