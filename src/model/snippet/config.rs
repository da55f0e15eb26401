//! Snippets that another program reads.

use super::{SECRET_PLACEHOLDER, SECRET_VARIABLE, Snippet, quote};
use crate::model::client::role;

pub fn kubernetes_secret(snippet: &Snippet) -> String {
    let (title, url) = (snippet.title(), &snippet.instance.url);
    let (namespace, id) = (quote::double(snippet.namespace), quote::base64(&snippet.client.id));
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
metadata:
  name: turbonomic-credentials
  namespace: {namespace}
type: Opaque
data:
  clientid: {id}
{secret}
"
    )
}

pub fn helm_values(snippet: &Snippet) -> String {
    let (title, url, id) =
        (snippet.title(), &snippet.instance.url, quote::base64(&snippet.client.id));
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
# {advice}
restAPIConfig:
  createSecret: true
  clientId: {id}
  clientSecret: {secret}
"
    )
}

pub fn terraform(snippet: &Snippet) -> String {
    let (title, host) = (snippet.title(), quote::hcl(snippet.instance.host()));
    let (id, role) = (quote::hcl(&snippet.client.id), quote::hcl(&snippet.role()));
    let (advice, default) = match snippet.secret_as(quote::hcl) {
        Some(secret) => (
            "Before you commit this file, move the default to",
            format!("  default   = {secret}\n"),
        ),
        None => ("Give the secret in", String::new()),
    };
    let skip = if snippet.skip_certificate_check { "  skipverify    = true\n" } else { "" };
    format!(
        r#"# {title}
terraform {{
  required_providers {{
    turbonomic = {{
      source = "IBM/turbonomic"
    }}
  }}
}}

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

/// One `line` for each setting that a consumer needs, given its variable, its JSON key and its literal.
fn settings(
    snippet: &Snippet,
    quote: fn(&str) -> String,
    line: fn(&str, &str, &str) -> String,
) -> Vec<String> {
    let (instance, role) = (snippet.instance, snippet.role());
    let secret = snippet.secret_as(quote).unwrap_or_else(|| quote(SECRET_PLACEHOLDER));
    let method = snippet.client.preferred_method().wire_name();
    vec![
        line("TURBO_HOSTNAME", "hostname", &quote(instance.host())),
        line("TURBO_CLIENT_ID", "clientId", &quote(&snippet.client.id)),
        line(SECRET_VARIABLE, "clientSecret", &secret),
        line("TURBO_ROLE", "role", &quote(&role)),
        line("TURBO_SCOPE", "scope", &quote(&role::scope(&role))),
        line("TURBO_AUTH_METHOD", "authMethod", &quote(method)),
        line("TURBO_TOKEN_URL", "tokenUrl", &quote(&snippet.token_url())),
        line("TURBO_API_URL", "apiUrl", &quote(&instance.url_of(&instance.api_base))),
    ]
}

pub fn env(snippet: &Snippet) -> String {
    let lines = settings(snippet, quote::env, |variable, _, value| format!("{variable}={value}"));
    format!("# {}\n{}\n", snippet.title(), lines.join("\n"))
}

pub fn json(snippet: &Snippet) -> String {
    let lines = settings(snippet, quote::double, |_, key, value| format!("  \"{key}\": {value}"));
    format!(
        "{{\n  \"clientName\": {},\n{}\n}}\n",
        quote::double(&snippet.client.name),
        lines.join(",\n")
    )
}
