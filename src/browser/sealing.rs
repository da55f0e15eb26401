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

pub async fn seal(snippet: Snippet<'_>, certificate: &Certificate) -> Result<Sealed, SealingError> {
    let key = public_key(certificate).await?;
    let label = sealing::label(snippet.options);
    let id = seal_value(&snippet.client.id, &label, &key).await?;
    let secret =
        seal_value(snippet.secret.ok_or(SealingError::Unusable)?.expose(), &label, &key).await?;
    Ok(Sealed { id, secret })
}

async fn public_key(certificate: &Certificate) -> Result<PublicKey, SealingError> {
    if !crypto::is_available() {
        return Err(SealingError::PlainHttp);
    }
    PublicKey::import(&certificate.public_key).await.ok_or(SealingError::Unusable)
}

async fn seal_value(value: &str, label: &str, key: &PublicKey) -> Result<String, SealingError> {
    let encrypted = key.encrypt_hybrid(label, value).await.ok_or(SealingError::Unusable)?;
    sealing::envelope(&encrypted.wrapped_key, &encrypted.ciphertext).ok_or(SealingError::Unusable)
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
