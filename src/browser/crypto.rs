//! WebCrypto, which browsers offer only on HTTPS and loopback.

use js_sys::{Array, JSON, Object, Promise, Reflect, Uint8Array};
use wasm_bindgen::{JsCast, JsValue};
use web_sys::{CryptoKey, SubtleCrypto};

use super::resolved;

fn subtle() -> Option<SubtleCrypto> {
    Some(super::window().crypto().ok()?.subtle()).filter(|subtle| subtle.is_object())
}

pub fn is_available() -> bool {
    subtle().is_some()
}

async fn bytes(call: Result<Promise, JsValue>) -> Option<Vec<u8>> {
    Some(Uint8Array::new(&resolved(call).await?).to_vec())
}

fn algorithm(json: &str, key: &str, bytes: &[u8]) -> Option<Object> {
    let algorithm = JSON::parse(json).ok()?;
    Reflect::set(&algorithm, &key.into(), &Uint8Array::from(bytes)).ok()?;
    Some(algorithm.unchecked_into())
}

pub async fn sha256(data: &[u8]) -> Option<Vec<u8>> {
    bytes(subtle()?.digest_with_str_and_u8_array("SHA-256", data)).await
}

/// An RSA key that wraps other keys with OAEP.
pub struct PublicKey(CryptoKey);

const RSA: &str = r#"{"name": "RSA-OAEP", "hash": "SHA-256"}"#;
const AES: &str = r#"{"name": "AES-GCM", "length": 256}"#;

impl PublicKey {
    /// From a SubjectPublicKeyInfo.
    pub async fn import(der: &[u8]) -> Option<Self> {
        let rsa: Object = JSON::parse(RSA).ok()?.unchecked_into();
        let der = Uint8Array::from(der);
        let imported =
            subtle()?.import_key_with_object("spki", &der, &rsa, false, &usage("wrapKey"));
        Some(Self(resolved(imported).await?.unchecked_into()))
    }

    /// Encrypts `plain` with a new AES key, and wraps that key with this RSA key. The all-zero
    /// nonce is safe because the AES key is used only once. Returns the wrapped key and the ciphertext.
    pub async fn encrypt_hybrid(&self, label: &str, plain: &str) -> Option<[Vec<u8>; 2]> {
        let subtle = subtle()?;
        let rsa = algorithm(RSA, "label", label.as_bytes())?;
        let aes = algorithm(AES, "iv", &[0; 12])?;
        let generated = subtle.generate_key_with_object(&aes, true, &usage("encrypt"));
        let key: CryptoKey = resolved(generated).await?.unchecked_into();
        let wrapped_key = bytes(subtle.wrap_key_with_object("raw", &key, &self.0, &rsa)).await?;
        let encrypted = subtle.encrypt_with_object_and_u8_array(&aes, &key, plain.as_bytes());
        Some([wrapped_key, bytes(encrypted).await?])
    }
}

fn usage(name: &str) -> Array {
    Array::of1(&name.into())
}
