//! A probe's credentials for a secret store, from which a controller writes the Kubernetes Secret.

use super::{Instruction, Snippet, quote};

pub fn render(snippet: &Snippet) -> String {
    let id = quote::double(&snippet.client.id);
    let secret = snippet.secret_or_placeholder(quote::double);
    format!("{{\n  \"clientid\": {id},\n  \"clientsecret\": {secret}\n}}\n")
}

pub fn commands(file: &str) -> Vec<Instruction> {
    let store = |advice, command| Instruction { advice, command };
    vec![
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
    ]
}
