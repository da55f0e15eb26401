//! Sealed Secrets: the controller's certificate, and the layout of a sealed value. The
//! cryptography is the browser's.

use base64::Engine;
use base64::engine::general_purpose::STANDARD;
use der::asn1::{AnyRef, GeneralizedTime, UtcTime};
use der::{Decode, Reader, SliceReader, Tag, Tagged};

use super::Options;
use crate::model::Timestamp;
use crate::model::text::is_blank;
use crate::model::text::time::iso_time;

pub const MAX_CERTIFICATE_BYTES: usize = 64 * 1024;
/// The object identifier 1.2.840.113549.1.1.1.
const RSA_ENCRYPTION: [u8; 9] = [0x2a, 0x86, 0x48, 0x86, 0xf7, 0x0d, 1, 1, 1];

/// In base64.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Sealed {
    pub id: String,
    pub secret: Option<String>,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Certificate {
    pub der: Vec<u8>,
    /// Its SubjectPublicKeyInfo, which is all that WebCrypto imports.
    pub public_key: Vec<u8>,
    pub expires_at: Timestamp,
}

#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
pub enum SealingError {
    #[error(
        "That is a private key. It was not used, and should stay in the cluster. Give the \
         certificate: kubeseal --fetch-cert"
    )]
    PrivateKey,
    #[error(
        "That is no PEM certificate. It should start with -----BEGIN CERTIFICATE-----, as kubeseal \
         --fetch-cert prints it."
    )]
    NoCertificate,
    #[error("The certificate is cut short or damaged. Copy the whole of it again.")]
    Damaged,
    #[error("That is over 64 KB, far more than a certificate.")]
    TooLarge,
    #[error("This certificate's key is not RSA, the only kind that Sealed Secrets uses.")]
    NotRsa,
    #[error("This certificate expired at {}. Fetch the current one: kubeseal --fetch-cert", iso_time(*.0))]
    Expired(Timestamp),
    #[error(
        "Browsers encrypt only on HTTPS, and this page is on plain HTTP. Choose another format for \
         now, and open the panel over HTTPS next time."
    )]
    PlainHttp,
    #[error("The browser could not encrypt with this certificate's key. It may be too short.")]
    Unusable,
}

impl Certificate {
    /// Reads the first certificate, however its lines were wrapped or indented.
    pub fn parse(pem: &str, now: Timestamp) -> Result<Self, SealingError> {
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
        let (certificate, is_rsa) = der.and_then(read).ok_or(SealingError::Damaged)?;
        match certificate.expires_at {
            _ if !is_rsa => Err(SealingError::NotRsa),
            expiry if expiry < now => Err(SealingError::Expired(expiry)),
            _ => Ok(certificate),
        }
    }
}

/// The encodings of a sequence's members.
fn members(sequence: &[u8]) -> Option<Vec<&[u8]>> {
    let sequence = AnyRef::from_der(sequence).ok().filter(|any| any.tag() == Tag::Sequence)?;
    let (mut reader, mut members) = (SliceReader::new(sequence.value()).ok()?, Vec::new());
    while !reader.is_finished() {
        members.push(reader.tlv_bytes().ok()?);
    }
    Some(members)
}

/// RFC 5280 section 4.1. Also tells whether the key is RSA.
fn read(der: Vec<u8>) -> Option<(Certificate, bool)> {
    let signed = members(members(&der)?.first()?)?;
    let version_count =
        usize::from(AnyRef::from_der(signed.first()?).ok()?.tag().is_context_specific());
    let [_serial, _algorithm, _issuer, validity, _subject, key, ..] =
        signed.get(version_count..)?
    else {
        return None;
    };
    let end = *members(validity)?.get(1)?;
    let expiry = UtcTime::from_der(end)
        .map(|time| time.to_unix_duration())
        .or_else(|_| GeneralizedTime::from_der(end).map(|time| time.to_unix_duration()))
        .ok()?;
    let is_rsa =
        AnyRef::from_der(members(members(key)?.first()?)?.first()?).ok()?.value() == RSA_ENCRYPTION;
    let public_key = key.to_vec();
    Some((Certificate { public_key, expires_at: expiry.as_secs().try_into().ok()?, der }, is_rsa))
}

/// What ties a value to its Secret. The controller's code has the slash that its description omits.
pub fn label(options: &Options) -> String {
    format!("{}/{}", options.namespace, options.secret_name)
}

pub fn envelope(wrapped_key: &[u8], ciphertext: &[u8]) -> Option<String> {
    let length = u16::try_from(wrapped_key.len()).ok()?.to_be_bytes();
    Some(STANDARD.encode([&length, wrapped_key, ciphertext].concat()))
}

/// As `openssl x509 -fingerprint` spells it.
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
    fn a_certificate_is_read_however_it_was_pasted_until_it_expires() {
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
        fn a_certificate_that_is_cut_short_is_damaged(kept in 0..700usize) {
            let der = Certificate::parse(PEM, NOW).unwrap().der;
            let pem = format!("-----BEGIN CERTIFICATE-----{}", STANDARD.encode(&der[..kept]));
            prop_assert_eq!(Certificate::parse(&pem, NOW), Err(SealingError::Damaged));
        }
    }
}
