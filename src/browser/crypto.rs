//! WebCrypto, which browsers offer only on HTTPS and loopback.

use js_sys::{Array, JSON, Object, Promise, Reflect, Uint8Array};
use wasm_bindgen::{JsCast, JsValue};
use web_sys::{CryptoKey, SubtleCrypto};

use super::resolved;

fn subtle() -> Option<SubtleCrypto> {
    Some(web_sys::window()?.crypto().ok()?.subtle()).filter(|subtle| subtle.is_object())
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

pub struct Encrypted {
    pub wrapped_key: Vec<u8>,
    pub ciphertext: Vec<u8>,
}

/// A fresh AES key under RSA-OAEP, and `plain` under that key. The key is used once, which is
/// what makes a nonce of zeros safe.
pub async fn encrypt_hybrid(public_key: &[u8], label: &str, plain: &str) -> Option<Encrypted> {
    let subtle = subtle()?;
    let rsa = algorithm(r#"{"name": "RSA-OAEP", "hash": "SHA-256"}"#, "label", label.as_bytes())?;
    let aes = algorithm(r#"{"name": "AES-GCM", "length": 256}"#, "iv", &[0; 12])?;
    let public_key = Uint8Array::from(public_key);
    let imported =
        subtle.import_key_with_object("spki", &public_key, &rsa, false, &usage("wrapKey"));
    let public_key: CryptoKey = resolved(imported).await?.unchecked_into();
    let generated = subtle.generate_key_with_object(&aes, true, &usage("encrypt"));
    let key: CryptoKey = resolved(generated).await?.unchecked_into();
    let wrapped_key = bytes(subtle.wrap_key_with_object("raw", &key, &public_key, &rsa)).await?;
    let encrypted = subtle.encrypt_with_object_and_u8_array(&aes, &key, plain.as_bytes());
    Some(Encrypted { wrapped_key, ciphertext: bytes(encrypted).await? })
}

fn usage(name: &str) -> Array {
    Array::of1(&name.into())
}
