//! Sealing credentials for a cluster's Sealed Secrets controller.

use std::sync::Arc;

use web_sys::File;

use crate::browser::crypto::{self, PublicKey};
use crate::browser::file;
use crate::browser::file::ReadError;
use crate::model::handover::Snippet;
use crate::model::handover::certificates::CertificateFile;
use crate::model::handover::sealing::{
    self, Certificate, MAX_CERTIFICATE_BYTES, Sealed, SealingError,
};
use crate::model::text::encoding::UTF_8;

/// None unless the snippet has a secret, and its destination a certificate. That certificate is used
/// even if it has expired since it was chosen: the controller keeps the key that decrypts the secret.
pub async fn seal(snippet: Snippet<'_>) -> Result<Option<Sealed>, SealingError> {
    let Snippet { client, secret, destination, .. } = snippet;
    let Some((secret, certificate)) = secret.zip(destination.certificate.as_ref()) else {
        return Ok(None);
    };
    let (key, label) = (public_key(certificate).await?, sealing::label(destination));
    let id = seal_value(&client.id, &label, &key).await?;
    Ok(Some(Sealed { id, secret: seal_value(secret.expose(), &label, &key).await? }))
}

async fn public_key(certificate: &Certificate) -> Result<PublicKey, SealingError> {
    if !crypto::is_available() {
        return Err(SealingError::PlainHttp);
    }
    PublicKey::import(&certificate.public_key).await.ok_or(SealingError::Unusable)
}

async fn seal_value(value: &str, label: &str, key: &PublicKey) -> Result<String, SealingError> {
    let encrypted = key.encrypt_hybrid(label, value).await;
    encrypted.and_then(|[key, text]| sealing::envelope(&key, &text)).ok_or(SealingError::Unusable)
}

pub async fn fingerprint(certificate: &Certificate) -> Option<String> {
    Some(sealing::fingerprint(&crypto::sha256(&certificate.der).await?))
}

pub async fn read_pem(file: &File) -> Result<String, SealingError> {
    file::read_text(file, &UTF_8, MAX_CERTIFICATE_BYTES).await.map_err(|error| match error {
        ReadError::TooLarge => SealingError::TooLarge,
        ReadError::Unopened => SealingError::Unopened,
    })
}

pub async fn read_certificate_file(file: &File) -> CertificateFile {
    let contents = read_and_try(file).await.map(Arc::new);
    let fingerprint = match &contents {
        Ok(certificate) => fingerprint(certificate).await,
        Err(_) => None,
    };
    CertificateFile { name: file.name(), contents, fingerprint }
}

/// Seals a test value, so that a key that the browser rejects is reported before any secret exists.
async fn read_and_try(file: &File) -> Result<Certificate, SealingError> {
    let certificate = Certificate::from_pem(&read_pem(file).await?)?;
    seal_value("", "", &public_key(&certificate).await?).await?;
    Ok(certificate)
}
