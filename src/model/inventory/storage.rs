//! The text of each of the inventory's entries, kept in step with a storage that other tabs share.

use std::sync::Arc;

use rustc_hash::{FxHashMap, FxHashSet};

/// Browsers allow about 5 million characters for an origin, which Turbonomic's UI may share.
const MAX_BYTES: usize = 4_500_000;
/// About as much as a `Storage` adds to each key, to name the instance.
const KEY_ENDING_BYTES: usize = 60;

/// One instance's part of `localStorage`.
pub trait Storage: Send + Sync {
    fn entries(&self) -> Vec<(String, String)>;
    fn read(&self, key: &str) -> Option<String>;
    /// None removes the key. Returns whether the write succeeded.
    fn write(&self, key: &str, text: Option<&str>) -> bool;
}

#[derive(Default)]
pub struct Entries {
    storage: Option<Arc<dyn Storage>>,
    texts: FxHashMap<String, String>,
    bytes: usize,
    /// The keys whose text the storage would not take. Reading never replaces these.
    unstored: FxHashSet<String>,
}

impl Entries {
    pub fn new(storage: Arc<dyn Storage>) -> Self {
        Self { storage: Some(storage), ..Self::default() }
    }

    pub fn text(&self, key: &str) -> Option<&str> {
        self.texts.get(key).map(String::as_str)
    }

    pub fn iter(&self) -> impl Iterator<Item = (&String, &String)> {
        self.texts.iter()
    }

    pub fn unstored(&self) -> impl Iterator<Item = &String> {
        self.unstored.iter()
    }

    /// Returns the keys that had changed.
    pub fn read_all(&mut self) -> Vec<String> {
        let stored = self.storage.as_ref().map(|storage| storage.entries()).unwrap_or_default();
        let mut gone: FxHashSet<_> = self.texts.keys().cloned().collect();
        let mut changed = Vec::new();
        for (key, text) in stored {
            gone.remove(&key);
            if self.follow(&key, Some(text)) {
                changed.push(key);
            }
        }
        changed.extend(gone.into_iter().filter(|key| self.follow(key, None)));
        changed
    }

    /// Returns whether the text had changed.
    pub fn read(&mut self, key: &str) -> bool {
        self.follow(key, self.storage.as_ref().and_then(|storage| storage.read(key)))
    }

    fn follow(&mut self, key: &str, stored: Option<String>) -> bool {
        let is_news = !self.unstored.contains(key) && self.text(key) != stored.as_deref();
        if is_news {
            self.set(key, stored);
        }
        is_news
    }

    /// The text is kept in memory even if it cannot be stored.
    pub fn write(&mut self, key: &str, text: Option<String>, is_limited: bool) {
        let grows =
            self.unstored.contains(key) || size(key, text.as_deref()) > size(key, self.text(key));
        self.set(key, text);
        let text = self.text(key);
        let fits = !(is_limited && grows && text.is_some() && self.bytes > MAX_BYTES);
        let is_stored =
            fits && self.storage.as_ref().is_some_and(|storage| storage.write(key, text));
        if is_stored || text.is_none() {
            self.unstored.remove(key);
        } else {
            self.unstored.insert(key.into());
        }
    }

    fn set(&mut self, key: &str, text: Option<String>) {
        self.bytes += size(key, text.as_deref());
        let before = match text {
            Some(text) => self.texts.insert(key.into(), text),
            None => self.texts.remove(key),
        };
        self.bytes -= size(key, before.as_deref());
    }
}

fn size(key: &str, text: Option<&str>) -> usize {
    text.map_or(0, |text| key.len() + KEY_ENDING_BYTES + text.len())
}
