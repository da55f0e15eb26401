//! Sealed Secrets: the controller's certificate, and the layout of a sealed value. The browser does
//! the encryption.

use base64::Engine;
use base64::engine::general_purpose::STANDARD;
use der::asn1::{AnyRef, GeneralizedTime, UtcTime};
use der::{Decode, Reader, SliceReader, Tag, Tagged};

use super::Destination;
use crate::model::Timestamp;
use crate::model::text::is_blank;
use crate::model::text::time::iso_time;

pub const MAX_CERTIFICATE_BYTES: usize = 64 * 1024;
/// The object identifier 1.2.840.113549.1.1.1.
const RSA_ENCRYPTION: [u8; 9] = [0x2a, 0x86, 0x48, 0x86, 0xf7, 0x0d, 1, 1, 1];

/// The sealed client ID and secret, in base64.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Sealed {
    pub id: String,
    pub secret: String,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Certificate {
    pub der: Vec<u8>,
    /// The SubjectPublicKeyInfo. WebCrypto can import this, but not a whole certificate.
    pub public_key: Vec<u8>,
    pub expires_at: Timestamp,
}

#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
pub enum SealingError {
    #[error("{}", tr!("The browser could not read this file. Choose the file again."))]
    Unopened,
    #[error("{}", tr!(
        "This is a private key, which should stay in the cluster. Turbokeys did not use it. \
         Provide the certificate instead, from: kubeseal --fetch-cert"
    ))]
    PrivateKey,
    #[error("{}", tr!(
        "This is not a PEM certificate. Use the output of kubeseal --fetch-cert, which starts with \
         -----BEGIN CERTIFICATE-----."
    ))]
    NoCertificate,
    #[error("{}", tr!(
        "The certificate is incomplete or damaged. Copy the whole certificate again."
    ))]
    Damaged,
    #[error("{}", tr!(
        "This text is larger than 64 KB, so it cannot be a certificate. Use the output of \
         kubeseal --fetch-cert."
    ))]
    TooLarge,
    #[error("{}", tr!(
        "This certificate does not have an RSA key, which Sealed Secrets needs. Use the output \
         of kubeseal --fetch-cert."
    ))]
    NotRsa,
    #[error("{}", tr!(
        "This certificate expired at {time}. Fetch the current certificate with: kubeseal \
         --fetch-cert",
        time = iso_time(*_0)
    ))]
    Expired(Timestamp),
    #[error("{}", tr!(
        "This page uses plain HTTP, and browsers can encrypt only on HTTPS pages. Choose another \
         format for now, and open Turbokeys over HTTPS next time."
    ))]
    PlainHttp,
    #[error("{}", tr!(
        "The browser could not encrypt with this certificate's key. The key may be too short."
    ))]
    Unusable,
}

impl Certificate {
    pub fn parse(pem: &str, now: Timestamp) -> Result<Self, SealingError> {
        let certificate = Self::from_pem(pem)?;
        certificate.check_expiry(now)?;
        Ok(certificate)
    }

    /// Reads the first certificate, however its lines were wrapped or indented.
    pub fn from_pem(pem: &str) -> Result<Self, SealingError> {
        if pem.len() > MAX_CERTIFICATE_BYTES {
            return Err(SealingError::TooLarge);
        }
        let pem: String = pem.split(is_blank).collect();
        if pem.contains("PRIVATEKEY-") {
            return Err(SealingError::PrivateKey);
        }
        let (_, rest) =
            pem.split_once("-BEGINCERTIFICATE-----").ok_or(SealingError::NoCertificate)?;
        let der = rest.split('-').next().and_then(|body| STANDARD.decode(body).ok());
        let certificate = der.and_then(Self::from_der).ok_or(SealingError::Damaged)?;
        if certificate.key_algorithm().ok_or(SealingError::Damaged)? != RSA_ENCRYPTION {
            return Err(SealingError::NotRsa);
        }
        Ok(certificate)
    }

    pub fn check_expiry(&self, now: Timestamp) -> Result<(), SealingError> {
        if self.expires_at < now { Err(SealingError::Expired(self.expires_at)) } else { Ok(()) }
    }

    /// RFC 5280 section 4.1.
    fn from_der(der: Vec<u8>) -> Option<Self> {
        let signed = members(members(&der)?.first()?)?;
        let has_version = AnyRef::from_der(signed.first()?).ok()?.tag().is_context_specific();
        let fields = signed.get(usize::from(has_version)..)?;
        let [_serial, _algorithm, _issuer, validity, _subject, key, ..] = fields else {
            return None;
        };
        let expires_at = time(members(validity)?.get(1)?)?;
        Some(Self { public_key: key.to_vec(), expires_at, der })
    }

    fn key_algorithm(&self) -> Option<&[u8]> {
        let algorithm = *members(&self.public_key)?.first()?;
        let identifier = *members(algorithm)?.first()?;
        Some(AnyRef::from_der(identifier).ok()?.value())
    }
}

/// The DER encoding of each member of a sequence.
fn members(sequence: &[u8]) -> Option<Vec<&[u8]>> {
    let sequence = AnyRef::from_der(sequence).ok().filter(|any| any.tag() == Tag::Sequence)?;
    let mut reader = SliceReader::new(sequence.value()).ok()?;
    let mut members = Vec::new();
    while !reader.is_finished() {
        members.push(reader.tlv_bytes().ok()?);
    }
    Some(members)
}

fn time(der: &[u8]) -> Option<Timestamp> {
    let since_1970 = match UtcTime::from_der(der) {
        Ok(time) => time.to_unix_duration(),
        Err(_) => GeneralizedTime::from_der(der).ok()?.to_unix_duration(),
    };
    since_1970.as_secs().try_into().ok()
}

/// The encryption label, which ties a sealed value to one Secret. The controller's documentation
/// omits the slash, but its code includes it.
pub fn label(destination: &Destination) -> String {
    format!("{}/{}", destination.namespace(), destination.secret_name())
}

pub fn envelope(wrapped_key: &[u8], ciphertext: &[u8]) -> Option<String> {
    let length = u16::try_from(wrapped_key.len()).ok()?.to_be_bytes();
    Some(STANDARD.encode([&length, wrapped_key, ciphertext].concat()))
}

/// Formats a digest as `openssl x509 -fingerprint` does.
pub fn fingerprint(digest: &[u8]) -> String {
    digest.iter().map(|byte| format!("{byte:02X}")).collect::<Vec<_>>().join(":")
}

#[cfg(test)]
mod tests {
    use proptest::prelude::*;

    use super::*;
    use crate::model::testing::{NOW, seeded};

    const PEM: &str = include_str!("../../../tests/fixtures/sealing-certificate.pem");

    #[test]
    fn a_certificate_parses_with_any_wrapping_and_is_rejected_once_expired() {
        let certificate = Certificate::parse(PEM, NOW).unwrap();
        for pasted in [
            PEM.replace('\n', " "),
            PEM.replace('\n', "\r\n    "),
            format!("$ kubeseal\n{PEM}{PEM}"),
        ] {
            assert_eq!(Certificate::parse(&pasted, NOW).unwrap(), certificate);
        }
        let expiry = certificate.expires_at;
        assert_eq!(Certificate::parse(PEM, expiry + 1), Err(SealingError::Expired(expiry)));
    }

    proptest! {
        #![proptest_config(seeded())]

        #[test]
        fn a_truncated_certificate_is_reported_as_damaged(kept in 0..700usize) {
            let der = Certificate::parse(PEM, NOW).unwrap().der;
            let pem = format!("-----BEGIN CERTIFICATE-----{}", STANDARD.encode(&der[..kept]));
            prop_assert_eq!(Certificate::parse(&pem, NOW), Err(SealingError::Damaged));
        }
    }
}
