//! Fixtures shared by the native tests.

use base64::Engine;
use base64::engine::general_purpose::URL_SAFE_NO_PAD;
use proptest::prelude::*;
use proptest::test_runner::{Config, RngSeed};

use crate::model::Timestamp;
use crate::model::client::secret::Secret;
use crate::model::client::{Client, Method};
use crate::model::fleet::{Fleet, Snapshot};

pub const NOW: Timestamp = 1_800_000_000;

pub fn seeded() -> Config {
    Config { rng_seed: RngSeed::Fixed(2026), failure_persistence: None, ..Config::default() }
}

/// Text with many characters that shells, YAML, HCL, CSV and URLs treat specially.
pub fn awkward_text() -> impl Strategy<Value = String> {
    "([-+%:&=/$'\"\\\\` ,;@#{}~!?.\n\r\té‘’‚‛“😀a-c0-2]|\\PC){0,24}"
}

pub fn client(id: &str, name: &str, role: &str) -> Client {
    Client {
        id: id.into(),
        name: name.into(),
        scopes: vec![format!("role:{role}")],
        methods: vec![Method::Basic.wire_name().into()],
        ttl_seconds: Some(600),
        created_at: Some(NOW - 60),
        ..Client::default()
    }
}

pub fn fleet(clients: Vec<Client>) -> Fleet {
    let clients = clients.into_iter().map(Into::into).collect();
    Fleet::new(&Default::default(), clients, NOW)
}

pub fn made_at(time: Timestamp, id: &str, name: &str) -> Client {
    Client { created_at: Some(time), ..client(id, name, "OBSERVER") }
}

pub fn list_at(time: Timestamp, clients: Vec<Client>, is_whole: bool) -> Snapshot {
    Snapshot {
        fleet: fleet(clients).into(),
        is_whole,
        requested_at_ms: time * 1000,
        received_at_ms: time * 1000,
        server_lead_ms: Some(0),
    }
}

pub fn jwt(payload: &str) -> Secret {
    Secret::new(format!("{}.{}.sig", URL_SAFE_NO_PAD.encode("{}"), URL_SAFE_NO_PAD.encode(payload)))
}
