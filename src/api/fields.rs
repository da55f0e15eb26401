//! A JSON object to take fields out of, and forgiving readers for their values.

use std::collections::BTreeMap;

use serde::{Deserialize, Deserializer};
use serde_json::value::RawValue;

pub use crate::model::text::raw_json::text;
use crate::model::text::raw_json::{self, Member};
use crate::model::text::time::LAST_TIMESTAMP;
use crate::model::{Timestamp, token};

/// The most fields that are read from one object, and the most items from one array.
const MAX_ITEMS: usize = 1000;

pub struct Fields<'a> {
    members: Vec<Member<'a>>,
}

impl<'a> Deserialize<'a> for Fields<'a> {
    /// Fields past the limit are skipped.
    fn deserialize<D: Deserializer<'a>>(json: D) -> Result<Self, D::Error> {
        Ok(Self { members: json.deserialize_map(raw_json::Members { limit: MAX_ITEMS })?.items })
    }
}

impl<'a> Fields<'a> {
    /// None for anything but an object.
    pub fn parse(json: &'a str) -> Option<Self> {
        serde_json::from_str(json).ok()
    }

    /// Reads a field in any letter case, and removes it. An unreadable field stays, so that `rest`
    /// can show it.
    pub fn take<T>(&mut self, name: &str, read: fn(&'a RawValue) -> Option<T>) -> Option<T> {
        let position = self
            .members
            .iter()
            .position(|(key, _)| key == name || key.eq_ignore_ascii_case(name))?;
        let value = read(self.members.get(position)?.1)?;
        self.members.swap_remove(position);
        Some(value)
    }

    /// Drops a field in any letter case, however often it occurs.
    pub fn forget(&mut self, name: &str) {
        self.members.retain(|(key, _)| !key.eq_ignore_ascii_case(name));
    }

    /// The JSON of each field that was not taken and is not null.
    pub fn rest(self) -> BTreeMap<String, String> {
        let mut rest = BTreeMap::new();
        for (key, value) in self.members.into_iter().filter(|(_, value)| !raw_json::is_null(value))
        {
            rest.insert(key.into(), value.get().into());
        }
        rest
    }
}

pub fn object(value: &RawValue) -> Option<Fields<'_>> {
    Fields::parse(value.get())
}

pub fn items<'a, T: Deserialize<'a>>(value: &'a RawValue) -> Option<Vec<T>> {
    let list = raw_json::elements(value.get(), MAX_ITEMS).ok()?;
    if list.is_cut { None } else { Some(list.items) }
}

/// Reads an array of strings, or one string of values separated by spaces.
pub fn texts(value: &RawValue) -> Option<Vec<String>> {
    if value.get().starts_with('"') {
        let joined = text(value)?;
        let is_too_long = joined.split_whitespace().nth(MAX_ITEMS).is_some();
        return if is_too_long { None } else { Some(token::split_scopes(&joined)) };
    }
    Some(items::<Option<String>>(value)?.into_iter().flatten().collect())
}

pub fn whole_number(value: &RawValue) -> Option<u64> {
    let fraction = || serde_json::from_str::<f64>(value.get()).ok().filter(|number| *number >= 0.0);
    let digits = value.get().trim_matches(['"', ' ']);
    digits.parse().ok().or_else(|| Some(fraction()? as u64))
}

pub fn timestamp(value: &RawValue) -> Option<Timestamp> {
    let number = Timestamp::try_from(whole_number(value)?).ok()?;
    // A number that is too large to be a time in seconds is read as milliseconds.
    [number, number / 1000].into_iter().find(|seconds| *seconds <= LAST_TIMESTAMP)
}
