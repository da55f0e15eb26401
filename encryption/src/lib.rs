//! A WebAssembly module around the `age` crate. The panel fetches it only when the user chooses to encrypt.
#![cfg(target_arch = "wasm32")]

use std::alloc::System;
use std::io::Write;

use age::armor::{ArmoredWriter, Format};
use age::{Encryptor, Recipient};
use base64::Engine;
use base64::prelude::{BASE64_STANDARD, BASE64_STANDARD_NO_PAD};
use sha2::{Digest, Sha256};
use wasm_bindgen::prelude::wasm_bindgen;
use zeroizing_alloc::ZeroAlloc;

/// Wipes what is freed, so that no copy of a secret stays in the module's memory.
#[global_allocator]
static ALLOCATOR: ZeroAlloc<System> = ZeroAlloc(System);

#[expect(deprecated, reason = "SSH and X25519 keys are the ones that people have")]
fn recipient(key: &str) -> Option<Box<dyn Recipient>> {
    fn read<R: Recipient + std::str::FromStr + 'static>(key: &str) -> Option<Box<dyn Recipient>> {
        Some(Box::new(key.parse::<R>().ok()?))
    }
    read::<age::ssh::Recipient>(key)
        .or_else(|| read::<age::x25519::Recipient>(key))
        .or_else(|| read::<age::pq::Recipient>(key))
}

/// An SSH key's fingerprint as `ssh-keygen -l` gives it, or an age key itself. None if age cannot use the key.
#[wasm_bindgen]
pub fn fingerprint(key: &str) -> Option<String> {
    recipient(key)?;
    let Some((_, blob)) = key.split_once(' ') else { return Some(key.into()) };
    let digest = Sha256::digest(BASE64_STANDARD.decode(blob).ok()?);
    Some(format!("SHA256:{}", BASE64_STANDARD_NO_PAD.encode(digest)))
}

/// `keys` has one key on each line.
#[wasm_bindgen]
pub fn encrypt(keys: &str, bytes: &[u8], is_armoured: bool) -> Option<Vec<u8>> {
    let recipients: Vec<_> = keys.lines().map(recipient).collect::<Option<_>>()?;
    let encryptor = Encryptor::with_recipients(recipients.iter().map(Box::as_ref)).ok()?;
    let format = if is_armoured { Format::AsciiArmor } else { Format::Binary };
    let mut writer =
        encryptor.wrap_output(ArmoredWriter::wrap_output(Vec::new(), format).ok()?).ok()?;
    writer.write_all(bytes).ok()?;
    writer.finish().ok()?.finish().ok()
}
