//! What this browser knows about one instance, beyond what the server says. It holds only facts:
//! `fleet::standing` and `ledger` derive everything else. docs/reference.md has the stored format.
//!
//! The storage has no locking. So each subject has its own key, and an edit reads that key again
//! first. What is in memory is always what `take_in` made of an entry's text.

mod cluster;
mod facts;
mod period;
mod request;
mod storage;

use std::hash::Hash;
use std::iter::successors;
use std::sync::Arc;

use rustc_hash::FxHashMap;
use serde::{Deserialize, Serialize};

pub use self::cluster::{Cluster, Probe, ScanTime};
pub use self::facts::{Facts, RemarkError, parse_remark};
pub use self::period::{Period, PeriodError};
pub use self::request::{
    Creator, LATE_MS, Origin, Reply, Request, RequestId, SKEW_SECONDS, Search,
};
use self::storage::Entries;
pub use self::storage::Storage;

/// How far links from replacements to old clients are followed. Imported links can form a circle.
pub const MAX_CHAIN: usize = 20;

const CLIENT: &str = "v4.client.";
const CLUSTER: &str = "v4.cluster.";
const REQUEST: &str = "v4.request.";
const DISMISSED: &str = "v4.dismissed.";
const REVOKED: &str = "v4.revoked.";
const SETTINGS: &str = "v4.settings";
const UNEXPORTED: &str = "v4.unexported";

#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
#[serde(default, rename_all = "camelCase")]
pub struct InstanceSettings {
    pub label: String,
    pub rotate_after: Option<Period>,
}

impl InstanceSettings {
    pub fn texts(&self) -> [String; 2] {
        [self.label.clone(), self.rotate_after.map(|own| own.to_string()).unwrap_or_default()]
    }
}

/// What exists only in this tab, because the storage would not take it.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub struct Unstored {
    pub clients: usize,
    pub clusters: usize,
    pub requests: usize,
    pub has_settings: bool,
}

#[derive(Default)]
pub struct Inventory {
    entries: Entries,
    clients: FxHashMap<String, Arc<Facts>>,
    clusters: FxHashMap<String, Cluster>,
    requests: FxHashMap<RequestId, Request>,
    revision: u64,
    /// The revision at which this page last saw each request change.
    request_revisions: FxHashMap<RequestId, u64>,
    revocations: FxHashMap<String, String>,
    settings: InstanceSettings,
}

impl Inventory {
    /// Empty until `read_all`.
    pub fn new(storage: Arc<dyn Storage>) -> Self {
        Self { entries: Entries::new(storage), ..Self::default() }
    }

    /// Returns whether anything had changed.
    pub fn read_all(&mut self) -> bool {
        let changed = self.entries.read_all();
        changed.iter().for_each(|key| self.take_in(key));
        !changed.is_empty()
    }

    /// Returns whether the entry had changed.
    pub fn read(&mut self, key: &str) -> bool {
        let has_changed = self.entries.read(key);
        if has_changed {
            self.take_in(key);
        }
        has_changed
    }

    /// An entry that cannot be read counts as missing.
    fn take_in(&mut self, key: &str) {
        let text = self.entries.text(key).unwrap_or_default();
        if let Some(id) = key.strip_prefix(CLIENT) {
            put(&mut self.clients, id.into(), serde_json::from_str(text).ok().map(Arc::new));
        } else if let Some(name) = key.strip_prefix(CLUSTER) {
            put(&mut self.clusters, name.into(), Cluster::from_json(name, text));
        } else if let Some(id) = key.strip_prefix(REQUEST).and_then(RequestId::parse) {
            put(&mut self.requests, id, serde_json::from_str(text).ok());
            self.revision += 1;
            if !text.is_empty() {
                self.request_revisions.insert(id, self.revision);
            }
        } else if let Some(id) = key.strip_prefix(REVOKED) {
            put(&mut self.revocations, id.into(), serde_json::from_str(text).ok());
        } else if key == SETTINGS {
            self.settings = serde_json::from_str(text).unwrap_or_default();
        }
    }

    /// None removes the key.
    pub fn write(&mut self, key: &str, text: Option<String>) {
        // The record of a request guards a secret, so it may use the room above the limit.
        self.entries.write(key, text, !key.starts_with(REQUEST));
        self.take_in(key);
    }

    /// Every key with its text, including those of other versions.
    pub fn entries(&self) -> impl Iterator<Item = (&String, &String)> {
        self.entries.iter()
    }

    pub fn client(&self, id: &str) -> Option<&Arc<Facts>> {
        self.clients.get(id)
    }

    /// Whether the client's secret has been confirmed as saved.
    pub fn is_saved(&self, id: &str) -> bool {
        self.client(id).is_some_and(|facts| facts.saved_at.is_some())
    }

    /// `shown` is what the client's facts are while none are stored: those of its request.
    pub fn edit_client(&mut self, id: &str, shown: &Facts, edit: impl FnOnce(&mut Facts)) {
        let key = format!("{CLIENT}{id}");
        self.read(&key);
        let before = self.client(id).cloned().unwrap_or_default();
        let mut facts = self.client(id).map_or(shown, Arc::as_ref).clone();
        edit(&mut facts);
        self.write(&key, json(&facts));
        if facts.needs_backup() && facts.texts() != before.texts() {
            self.set_unexported(true);
        }
    }

    /// The replacement of a forgotten client takes over that client's own link to its old client.
    pub fn forget_clients(&mut self, ids: &[String]) {
        let mut old_ids = FxHashMap::default();
        for id in ids {
            let facts = self.client(id).filter(|facts| !facts.replaces.is_empty());
            old_ids.extend(facts.map(|facts| (id.clone(), facts.replaces.clone())));
            self.write(&format!("{CLIENT}{id}"), None);
            self.set_revocation(id, None);
        }
        let relink = |(id, facts): (&String, &Arc<Facts>)| {
            let chain = successors(old_ids.get(&facts.replaces), |id| old_ids.get(*id));
            Some((id.clone(), facts.clone(), chain.take(MAX_CHAIN).last()?.clone()))
        };
        let heirs: Vec<_> = self.clients.iter().filter_map(relink).collect();
        for (id, facts, old_id) in heirs {
            self.edit_client(&id, &facts, |facts| facts.replaces = old_id);
        }
    }

    /// For each client that the user has tried to revoke, the link to the form that creates it again.
    pub fn revocations(&self) -> &FxHashMap<String, String> {
        &self.revocations
    }

    pub fn set_revocation(&mut self, id: &str, form_link: Option<String>) {
        self.write(&format!("{REVOKED}{id}"), form_link.as_ref().and_then(json));
    }

    /// In no order.
    pub fn clusters(&self) -> impl Iterator<Item = (&String, &Cluster)> {
        self.clusters.iter()
    }

    pub fn cluster(&self, name: &str) -> Option<&Cluster> {
        self.clusters.get(name)
    }

    pub fn probes(&self) -> impl Iterator<Item = &Arc<Probe>> {
        self.clusters.values().flat_map(|cluster| &cluster.probes)
    }

    /// `rows` are all the rows of one scan of this cluster.
    pub fn add_scan(&mut self, name: &str, time: ScanTime, rows: Vec<Arc<Probe>>) {
        let key = format!("{CLUSTER}{name}");
        self.read(&key);
        let cluster = self.cluster(name).cloned().unwrap_or_default().with_scan(time, rows);
        self.write(&key, cluster.to_json());
    }

    pub fn forget_cluster(&mut self, name: &str) {
        self.write(&format!("{CLUSTER}{name}"), None);
    }

    /// In no order.
    pub fn requests(&self) -> impl Iterator<Item = (RequestId, &Request)> {
        self.requests.iter().map(|(id, request)| (*id, request))
    }

    pub fn request(&self, id: RequestId) -> Option<&Request> {
        self.requests.get(&id)
    }

    /// Orders this page's lists among the requests of all pages. Times cannot, because each page has
    /// its own estimate of the server's clock.
    pub fn revision(&self) -> u64 {
        self.revision
    }

    pub fn is_unchanged_since(&self, id: RequestId, revision: u64) -> bool {
        self.request_revisions.get(&id).is_some_and(|changed| *changed <= revision)
    }

    /// Only the page that sent a request writes it.
    pub fn set_request(&mut self, id: RequestId, request: &Request) {
        self.write(&format!("{REQUEST}{id}"), json(request));
    }

    pub fn forget_request(&mut self, id: RequestId) {
        self.write(&format!("{REQUEST}{id}"), None);
        self.write(&format!("{DISMISSED}{id}"), None);
    }

    /// The clients that the request's notice named, if the user has dismissed it.
    pub fn dismissed_ids(&self, id: RequestId) -> Option<Vec<String>> {
        serde_json::from_str(self.entries.text(&format!("{DISMISSED}{id}"))?).ok()
    }

    pub fn dismiss(&mut self, id: RequestId, client_ids: &[String]) {
        if self.requests.contains_key(&id) {
            self.write(&format!("{DISMISSED}{id}"), json(&client_ids));
        }
    }

    pub fn settings(&self) -> &InstanceSettings {
        &self.settings
    }

    /// The age at which a client is due, unless it has its own.
    pub fn rotate_after(&self) -> Period {
        self.settings.rotate_after.unwrap_or(Period::YEAR)
    }

    pub fn edit_settings(&mut self, edit: impl FnOnce(&mut InstanceSettings)) {
        self.read(SETTINGS);
        let mut settings = self.settings.clone();
        edit(&mut settings);
        if settings != self.settings {
            self.write(SETTINGS, json(&settings));
            self.set_unexported(true);
        }
    }

    /// Whether losing the storage would lose something that no export has.
    pub fn is_unexported(&self) -> bool {
        self.entries.text(UNEXPORTED).is_some()
    }

    pub fn set_unexported(&mut self, is_unexported: bool) {
        if is_unexported != self.is_unexported() {
            self.write(UNEXPORTED, is_unexported.then(|| "true".into()));
        }
    }

    pub fn unstored(&self) -> Unstored {
        let count = |kind| self.entries.unstored().filter(|key| key.starts_with(kind)).count();
        Unstored {
            clients: count(CLIENT),
            clusters: count(CLUSTER),
            requests: count(REQUEST),
            has_settings: count(SETTINGS) > 0,
        }
    }

    pub fn forget_everything(&mut self) {
        self.read_all();
        let keys: Vec<_> = self.entries().map(|(key, _)| key.clone()).collect();
        keys.iter().for_each(|key| self.write(key, None));
    }
}

/// None removes the key.
fn put<K: Eq + Hash, V>(map: &mut FxHashMap<K, V>, key: K, value: Option<V>) {
    match value {
        Some(value) => map.insert(key, value),
        None => map.remove(&key),
    };
}

fn json(value: &impl Serialize) -> Option<String> {
    serde_json::to_string(value).ok()
}
