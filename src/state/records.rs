//! Where the ledger is stored. This is in the first module, so that an unsaved secret can be
//! reported even if the second module cannot be downloaded.

use crate::browser::storage::Area;
use crate::model::instance::Instance;
use crate::model::ledger::{Entries, Record, TAB_KEYS, migrate, records_in};

const PREFIX: &str = "turbokeys.";

/// The extension can visit several instances, so each key names its instance.
pub fn full_key(key: &str, instance: &Instance) -> String {
    format!("{PREFIX}{key} {}", instance.url_of(&instance.api_base))
}

pub fn read_entries(instance: &Instance) -> Entries {
    let entry = |full: String| {
        let (key, _) = full.strip_prefix(PREFIX)?.split_once(' ')?;
        let text = Area::Browser.read(&full).filter(|_| full == full_key(key, instance))?;
        Some((key.into(), text))
    };
    Area::Browser.keys().into_iter().filter_map(entry).collect()
}

/// The name of each stored client whose secret is not confirmed as saved. A name can be empty.
pub fn unsaved_names(instance: &Instance) -> Vec<String> {
    let entries = read_entries(instance);
    let of_tab = |key| migrate(key, &Area::Tab.read(&full_key(key, instance))?);
    let earlier = TAB_KEYS.into_iter().filter_map(of_tab).flat_map(|migration| migration.records);
    let records = records_in(&entries).map(|(_, record)| record).chain(earlier);
    records.filter(Record::is_unconfirmed).map(|record| record.name).collect()
}
