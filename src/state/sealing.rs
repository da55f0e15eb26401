//! Sealing credentials for a cluster's Sealed Secrets controller.

use crate::browser::crypto;
use crate::model::handover::Snippet;
use crate::model::handover::sealing::{Certificate, Sealed, SealingError, envelope, label};

pub async fn seal(snippet: Snippet<'_>, certificate: &Certificate) -> Result<Sealed, SealingError> {
    let label = label(snippet.options);
    let seal = async |value: &str| {
        let parts = crypto::encrypt_hybrid(&certificate.public_key, &label, value).await;
        parts
            .and_then(|[key, ciphertext]| envelope(&key, &ciphertext))
            .ok_or(SealingError::Unusable)
    };
    let secret = match snippet.secret {
        Some(secret) => Some(seal(secret.expose()).await?),
        None => None,
    };
    Ok(Sealed { id: seal(&snippet.client.id).await?, secret })
}
