//! Fixtures shared by the native tests.

use std::collections::HashMap;
use std::sync::{Arc, Mutex};

use base64::Engine;
use base64::engine::general_purpose::URL_SAFE_NO_PAD;
use proptest::prelude::*;
use proptest::test_runner::{Config, RngSeed};

use crate::model::Timestamp;
use crate::model::client::secret::Secret;
use crate::model::client::{Client, Method};
use crate::model::export::Export;
use crate::model::fleet::{Entry, Fleet, Knowledge, Snapshot};
use crate::model::instance::provenance::Provenance;
use crate::model::inventory::{InstanceSettings, Inventory, Storage};
use crate::model::text::time::iso_time;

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
    fleet_with(&Inventory::default(), clients)
}

pub fn fleet_with(inventory: &Inventory, clients: Vec<Client>) -> Fleet {
    let clients: Vec<_> = clients.into_iter().map(Arc::new).collect();
    let created_here = &Default::default();
    Fleet::new(
        &clients,
        &Knowledge { inventory, proof: None, created_here, now: NOW, knows_server_time: true },
    )
}

pub fn exported<'a>(entries: &'a [Arc<Entry>], settings: &'a InstanceSettings) -> Export<'a> {
    let provenance =
        Provenance { host: "turbo.example.com".into(), user: "administrator".into(), time: NOW };
    Export { entries, settings, provenance }
}

/// A browser's storage, which the tabs of a test share.
#[derive(Default)]
pub struct Disk {
    pub entries: Mutex<HashMap<String, String>>,
    pub is_full: Mutex<bool>,
    /// How many entries have been read or written.
    pub accesses: Mutex<usize>,
}

impl Disk {
    /// The inventory of a new tab.
    pub fn open(self: &Arc<Self>) -> Inventory {
        let mut inventory = Inventory::new(self.clone());
        inventory.read_all();
        inventory
    }
}

impl Storage for Disk {
    fn entries(&self) -> Vec<(String, String)> {
        let entries = self.entries.lock().unwrap().clone();
        *self.accesses.lock().unwrap() += entries.len();
        entries.into_iter().collect()
    }

    fn read(&self, key: &str) -> Option<String> {
        *self.accesses.lock().unwrap() += 1;
        self.entries.lock().unwrap().get(key).cloned()
    }

    fn write(&self, key: &str, text: Option<&str>) -> bool {
        *self.accesses.lock().unwrap() += 1;
        let mut entries = self.entries.lock().unwrap();
        match text {
            Some(_) if *self.is_full.lock().unwrap() => return false,
            Some(text) => entries.insert(key.into(), text.into()),
            None => entries.remove(key),
        };
        true
    }
}

pub fn made_at(time: Timestamp, id: &str, name: &str) -> Client {
    Client { created_at: Some(time), ..client(id, name, "OBSERVER") }
}

pub fn list_at(time: Timestamp, clients: Vec<Client>, is_whole: bool) -> Snapshot {
    Snapshot {
        fleet: fleet(clients).into(),
        is_whole,
        requested_at_ms: time * 1000,
        revision: 0,
        server_lead_ms: Some(0),
    }
}

pub fn jwt(payload: &str) -> Secret {
    Secret::new(format!(
        "{}.{}.sig",
        URL_SAFE_NO_PAD.encode(r#"{"alg":"none"}"#),
        URL_SAFE_NO_PAD.encode(payload)
    ))
}

pub const REPORT_HEADER: &str = "context,namespace,deployment,kind,secretName,clientId,owner,address,target,status,problem,scannedAt,clustersChecked";

/// A probe report. Each of `rows` has the form "cluster secret clientId host", with "-" for an empty
/// value, or is only a cluster that was not checked.
pub fn report_text(rows: &[&str], time: Timestamp) -> String {
    let time = iso_time(time);
    let row = |(text, number): (&&str, usize)| match text
        .split(' ')
        .map(|word| word.trim_matches('-'))
        .collect::<Vec<_>>()[..]
    {
        [cluster, secret, id, host] => {
            let status = if id.is_empty() { "no client" } else { "client" };
            format!(
                "{cluster},turbo,{secret}-{number},Kubeturbo,{secret},{id},,{host},,{status},,{time},0\n"
            )
        }
        _ => format!("{text},,,,,,,,,not checked,down,{time},0\n"),
    };
    format!("{REPORT_HEADER}\n{}", rows.iter().zip(0..).map(row).collect::<String>())
}
