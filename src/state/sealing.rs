//! Sealing credentials for a cluster's Sealed Secrets controller.

use crate::browser::crypto;
use crate::model::handover::Snippet;
use crate::model::handover::sealing::{Certificate, Sealed, SealingError, envelope, label};

pub async fn seal(snippet: Snippet<'_>, certificate: &Certificate) -> Result<Sealed, SealingError> {
    let label = label(snippet.options);
    let id = seal_value(&snippet.client.id, &label, certificate).await?;
    let secret = match snippet.secret {
        Some(secret) => Some(seal_value(secret.expose(), &label, certificate).await?),
        None => None,
    };
    Ok(Sealed { id, secret })
}

async fn seal_value(
    value: &str,
    label: &str,
    certificate: &Certificate,
) -> Result<String, SealingError> {
    let encrypted = crypto::encrypt_hybrid(&certificate.public_key, label, value).await;
    let encrypted = encrypted.ok_or(SealingError::Unusable)?;
    envelope(&encrypted.wrapped_key, &encrypted.ciphertext).ok_or(SealingError::Unusable)
}
