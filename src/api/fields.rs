//! A JSON object to take fields out of, and forgiving readers for their values.

use serde_json::value::RawValue;
use serde_json::{Map, Value};

pub use crate::model::text::raw_json::text;
use crate::model::text::raw_json::{self, Member};
use crate::model::text::time::LAST_TIMESTAMP;
use crate::model::{Timestamp, token};

/// The most fields that are read from one object, and the most items from one array.
const MAX_ITEMS: usize = 1000;

pub struct Fields<'a> {
    members: Vec<Member<'a>>,
}

impl<'a> Fields<'a> {
    /// None for anything but an object. Fields past the limit are skipped.
    pub fn parse(json: &'a str) -> Option<Self> {
        Some(Self { members: raw_json::members(json, MAX_ITEMS).ok()?.items })
    }

    /// Ignores letter case, but prefers an exact match.
    pub fn get(&self, name: &str) -> Option<&'a RawValue> {
        let exact = self.members.iter().find(|(key, _)| key == name);
        let member =
            exact.or_else(|| self.members.iter().find(|(key, _)| key.eq_ignore_ascii_case(name)));
        member.map(|(_, value)| *value)
    }

    /// Reads a field and removes it. An unreadable field stays, so that `rest` can show it.
    pub fn take<T>(&mut self, name: &str, read: fn(&'a RawValue) -> Option<T>) -> Option<T> {
        let value = read(self.get(name)?)?;
        self.forget(name);
        Some(value)
    }

    /// Drops a field in any letter case, however often it occurs.
    pub fn forget(&mut self, name: &str) {
        self.members.retain(|(key, _)| !key.eq_ignore_ascii_case(name));
    }

    /// The fields that were not taken and are not null. None if one contains a broken escape.
    pub fn rest(self) -> Option<Map<String, Value>> {
        let mut rest = Map::new();
        for (key, value) in self.members {
            if !raw_json::is_null(value) {
                rest.insert(key.into_owned(), raw_json::keep(value)?);
            }
        }
        Some(rest)
    }
}

pub fn object(value: &RawValue) -> Option<Fields<'_>> {
    Fields::parse(value.get())
}

pub fn items(value: &RawValue) -> Option<Vec<&RawValue>> {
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
    items(value)?.into_iter().filter(|item| !raw_json::is_null(item)).map(text).collect()
}

pub fn whole_number(value: &RawValue) -> Option<u64> {
    match raw_json::scalar(value)? {
        Value::Number(number) => {
            number.as_f64().filter(|number| *number >= 0.0).map(|number| number as u64)
        }
        Value::String(text) => text.trim().parse().ok(),
        _ => None,
    }
}

pub fn timestamp(value: &RawValue) -> Option<Timestamp> {
    let number = Timestamp::try_from(whole_number(value)?).ok()?;
    // A number that is too large to be a time in seconds is read as milliseconds.
    [number, number / 1000].into_iter().find(|seconds| *seconds <= LAST_TIMESTAMP)
}
