//! A JSON object to take fields out of, and forgiving readers for their values.

use std::borrow::Cow;
use std::fmt;

use serde::de::{MapAccess, Visitor};
use serde::{Deserialize, Deserializer};
use serde_json::{Map, Value};

use crate::model::Timestamp;
use crate::model::text::time::LAST_TIMESTAMP;
use crate::model::token;

/// A flat list with borrowed keys, because a map for each client would slow a large list down.
pub struct Fields<'a>(Vec<(Key<'a>, Value)>);

#[derive(Deserialize)]
#[serde(transparent)]
struct Key<'a>(#[serde(borrow)] Cow<'a, str>);

impl<'a> Deserialize<'a> for Fields<'a> {
    fn deserialize<D: Deserializer<'a>>(deserializer: D) -> Result<Self, D::Error> {
        deserializer.deserialize_map(Self(Vec::with_capacity(8)))
    }
}

impl<'a> Visitor<'a> for Fields<'a> {
    type Value = Self;

    fn expecting(&self, formatter: &mut fmt::Formatter) -> fmt::Result {
        formatter.write_str("an object")
    }

    fn visit_map<M: MapAccess<'a>>(mut self, mut map: M) -> Result<Self, M::Error> {
        while let Some(field) = map.next_entry()? {
            self.0.push(field);
        }
        Ok(self)
    }
}

impl<'a> Fields<'a> {
    pub fn parse(json: &'a str) -> Option<Self> {
        serde_json::from_str(json).ok()
    }

    pub fn get_mut(&mut self, name: &str) -> Option<&mut Value> {
        self.0.iter_mut().find(|(key, _)| key.0 == name).map(|(_, value)| value)
    }

    /// Reads a field and empties it. One that cannot be read stays, to be shown as it came.
    pub fn take<T>(&mut self, name: &str, read: fn(&mut Value) -> Option<T>) -> Option<T> {
        let value = self.get_mut(name)?;
        read(value).inspect(|_| *value = Value::Null)
    }

    /// Drops a field in any letter case, however often it occurs.
    pub fn forget(&mut self, name: &str) {
        self.0.retain(|(key, _)| !key.0.eq_ignore_ascii_case(name));
    }

    /// What was not taken, and is not null.
    pub fn rest(self) -> Map<String, Value> {
        let mut rest = Map::new();
        for (key, value) in self.0.into_iter().filter(|(_, value)| !value.is_null()) {
            rest.insert(key.0.into_owned(), value);
        }
        rest
    }
}

pub fn text(value: &mut Value) -> Option<String> {
    match value {
        Value::String(text) => Some(std::mem::take(text)),
        Value::Number(number) => Some(number.to_string()),
        _ => None,
    }
}

pub fn texts(value: &mut Value) -> Option<Vec<String>> {
    match value {
        Value::Array(items)
            if items.iter().all(|item| item.is_string() || item.is_number() || item.is_null()) =>
        {
            Some(items.iter_mut().filter_map(text).collect())
        }
        value => value.as_str().map(token::split_scopes),
    }
}

pub fn whole_number(value: &mut Value) -> Option<u64> {
    let number = value.as_f64().filter(|number| *number >= 0.0).map(|number| number as u64);
    number.or_else(|| value.as_str()?.trim().parse().ok())
}

pub fn timestamp(value: &mut Value) -> Option<Timestamp> {
    let number = Timestamp::try_from(whole_number(value)?).ok()?;
    // No time in seconds is this large, so such a number is in milliseconds.
    [number, number / 1000].into_iter().find(|seconds| *seconds <= LAST_TIMESTAMP)
}
