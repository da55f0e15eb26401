//! One instance's part of the browser's storage.

use crate::browser::storage::Area;
use crate::model::instance::Instance;
use crate::model::inventory::Storage;

const PREFIX: &str = "turbokeys.";

/// The extension can visit several instances, so each key ends with the address of its own.
#[derive(Clone)]
pub struct InstanceStorage {
    area: Area,
    ending: String,
}

impl InstanceStorage {
    pub fn new(area: Area, instance: &Instance) -> Self {
        Self { area, ending: format!(" {}", instance.url_of(&instance.api_base)) }
    }

    /// None for a key of another program or instance.
    pub fn own_key<'a>(&self, full_key: &'a str) -> Option<&'a str> {
        full_key.strip_prefix(PREFIX)?.strip_suffix(&self.ending)
    }

    fn full_key(&self, key: &str) -> String {
        [PREFIX, key, &self.ending].concat()
    }
}

impl Storage for InstanceStorage {
    fn entries(&self) -> Vec<(String, String)> {
        let entry = |full: &String| Some((self.own_key(full)?.into(), self.area.read(full)?));
        self.area.keys().iter().filter_map(entry).collect()
    }

    fn read(&self, key: &str) -> Option<String> {
        self.area.read(&self.full_key(key))
    }

    fn write(&self, key: &str, text: Option<&str>) -> bool {
        self.area.write(&self.full_key(key), text)
    }
}
