//! Ready-to-use files that carry a client's credentials to its consumer.

mod config;
mod quote;
mod script;
#[cfg(test)]
mod tests;

use super::client::{Client, Method};
use super::instance::Instance;
use super::purpose::Purpose;
use super::secret::{MASK, Secret};
use super::text::{file_stem, one_line};

pub const DEFAULT_NAMESPACE: &str = "turbonomic";
/// The name that the Terraform provider reads, so one variable serves every format.
const SECRET_VARIABLE: &str = "TURBO_CLIENT_SECRET";
const SECRET_PLACEHOLDER: &str = "PASTE_THE_CLIENT_SECRET_HERE";
const ROLE_PLACEHOLDER: &str = "THE_CLIENT_ROLE";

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

    pub fn label(self) -> &'static str {
        match self {
            Self::Curl => "curl",
            Self::PowerShell => "PowerShell",
            Self::Python => "Python",
            Self::KubernetesSecret => "Kubernetes Secret",
            Self::HelmValues => "Helm values",
            Self::Terraform => "Terraform",
            Self::Env => ".env",
            Self::Json => "JSON",
        }
    }

    pub fn best_for(purpose: Option<Purpose>, client: &Client) -> Self {
        match purpose.or_else(|| Purpose::implied_by(&client.role()?)) {
            Some(Purpose::Probe) => Self::KubernetesSecret,
            Some(Purpose::Terraform) => Self::Terraform,
            _ => Self::Curl,
        }
    }

    /// Whether the snippet itself connects, and so has a certificate check to turn off.
    pub fn connects(self) -> bool {
        matches!(self, Self::Curl | Self::PowerShell | Self::Python | Self::Terraform)
    }

    pub fn file_name(self, client: &Client) -> String {
        let ending = match self {
            Self::Curl => ".sh",
            Self::PowerShell => ".ps1",
            Self::Python => ".py",
            Self::KubernetesSecret => "-secret.yaml",
            Self::HelmValues => "-values.yaml",
            Self::Terraform => ".tf",
            Self::Env => ".env",
            Self::Json => ".json",
        };
        // The prefix also keeps a client named "json" or "ssl" from shadowing Python's own modules.
        format!("turbonomic-{}{ending}", file_stem(client.label()))
    }

    /// Windows PowerShell reads a file with no byte-order mark in the local code page.
    pub fn file_prefix(self) -> &'static str {
        if self == Self::PowerShell { "\u{feff}" } else { "" }
    }

    /// Why this format cannot work for `client`. Empty where it can.
    pub fn obstacles(self, client: &Client, instance: &Instance) -> String {
        let mut reasons = Vec::new();
        let role = client.role();
        if role.is_none() {
            reasons.push(
                "The server lists no role for this client, and a token without one does not work."
                    .into(),
            );
        }
        if !client.methods.is_empty()
            && !Method::ALL.into_iter().any(|method| client.allows(method))
        {
            reasons.push("This client allows neither of the methods that send a secret.".into());
        }
        let consumer = match self {
            Self::KubernetesSecret | Self::HelmValues => Some(Purpose::Probe),
            Self::Terraform => Some(Purpose::Terraform),
            _ => None,
        };
        if let Some(consumer) = consumer {
            reasons.extend(role.and_then(|role| consumer.role_objection(&role)));
            reasons
                .extend(consumer.method_objection(client.allows(Method::Post)).map(String::from));
        }
        if self == Self::Terraform && !instance.has_usual_paths() {
            reasons.push("The Terraform provider takes only a host name, and this instance's API has a prefix.".into());
        }
        reasons.join(" ")
    }
}

#[derive(Clone, Copy, Debug)]
pub enum SecretSource<'a> {
    Value(&'a Secret),
    /// As `Value`, with dots in place of the secret and of its base64.
    Masked,
    /// Not at hand: read from the environment, or left as a placeholder.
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
        match format {
            Format::Curl => script::curl(self),
            Format::PowerShell => script::powershell(self),
            Format::Python => script::python(self),
            Format::KubernetesSecret => config::kubernetes_secret(self),
            Format::HelmValues => config::helm_values(self),
            Format::Terraform => config::terraform(self),
            Format::Env => config::env(self),
            Format::Json => config::json(self),
        }
    }

    /// The secret as `write` spells it, or None where it is not at hand.
    fn secret_as(&self, write: fn(&str) -> String) -> Option<String> {
        match self.secret {
            SecretSource::Value(secret) => Some(write(secret.expose())),
            SecretSource::Masked => Some(format!("\"{MASK}\"")),
            SecretSource::Absent => None,
        }
    }

    /// The name, for a comment. It is quoted too, because zsh runs pasted comments as commands.
    fn title(&self) -> String {
        format!("Turbonomic client {}", quote::shell(&one_line(self.client.label(), 80)))
    }

    fn role(&self) -> String {
        self.client.role().unwrap_or_else(|| ROLE_PLACEHOLDER.into())
    }

    fn token_url(&self) -> String {
        self.instance.url_of(&self.instance.token_path)
    }
}

/// Reads a Kubernetes namespace, which is a DNS label.
pub fn parse_namespace(typed: &str) -> Result<String, &'static str> {
    let name = typed.trim().to_ascii_lowercase();
    if name.is_empty() {
        return Ok(DEFAULT_NAMESPACE.into());
    }
    let is_label = name.len() <= 63
        && name.bytes().all(|byte| byte.is_ascii_alphanumeric() || byte == b'-')
        && name.trim_matches('-') == name;
    if is_label {
        Ok(name)
    } else {
        Err("A namespace has up to 63 letters, digits and hyphens, with no hyphen at either end.")
    }
}
