//! A probe's credentials for a secret store, from which a controller writes the Kubernetes Secret.

use super::probe::{PROBE, check_and_restart};
use super::{Format, FormatOption, FormatOptions, Instruction, NextStep, Snippet, quote};

pub static SECRET_STORE: Format = Format {
    key: "Secret store",
    other_names: &["store", "vault", "external secrets"],
    file_ending: "-store.json",
    file_prefix: "",
    purpose: Some(&PROBE),
    options: &[FormatOption::Namespace, FormatOption::SecretName],
    render,
    objection: |_| None,
    next_step,
};

fn render(snippet: &Snippet) -> String {
    let id = quote::double(&snippet.client.id);
    let secret = snippet.secret_or_placeholder(quote::double);
    format!("{{\n  \"clientid\": {id},\n  \"clientsecret\": {secret}\n}}\n")
}

fn next_step(snippet: &Snippet, file: &str) -> NextStep {
    let FormatOptions { namespace, secret_name, .. } = snippet.options;
    let store = |advice, command| Instruction { advice, command };
    let stores = vec![
        store(
            message!("Vault, with KV version 2. The secret must exist, and keeps its other keys."),
            format!("vault kv patch -mount=MOUNT PATH @{file}"),
        ),
        store(
            message!("AWS Secrets Manager. Any other keys of the secret are dropped."),
            format!(
                "aws secretsmanager put-secret-value --secret-id NAME --secret-string file://{file}"
            ),
        ),
        store(
            message!("Azure Key Vault. Any other keys of the secret are probably dropped."),
            format!(
                "az keyvault secret set --vault-name VAULT --name NAME --file {file} --output none"
            ),
        ),
        store(
            message!("Google Cloud Secret Manager. Any other keys of the secret are dropped."),
            format!("gcloud secrets versions add NAME --data-file={file}"),
        ),
    ];
    let advice = message!(
        "Wait until the first command prints the new client ID. Then restart every deployment that \
         mounts the Secret."
    );
    NextStep { stores, ..NextStep::new(advice, check_and_restart(namespace, secret_name)) }
}
