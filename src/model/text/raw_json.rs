//! Parses JSON one level at a time. A tree of `Value` can use a hundred times more memory than its
//! text, so nested JSON from a file or a server stays as text until it is needed.

use std::borrow::Cow;
use std::collections::BTreeMap;
use std::fmt;
use std::marker::PhantomData;

use serde::de::{IgnoredAny, MapAccess, SeqAccess, Visitor};
use serde::{Deserialize, Deserializer};
use serde_json::Value;
use serde_json::value::RawValue;

/// One level of an array or an object.
pub struct Level<T> {
    pub items: Vec<T>,
    /// Whether there were more items than the limit. The extra items were skipped.
    pub is_cut: bool,
}

pub type Member<'a> = (Cow<'a, str>, &'a RawValue);

pub fn elements<'a, T: Deserialize<'a>>(
    json: &'a str,
    limit: usize,
) -> serde_json::Result<Level<T>> {
    let mut parser = serde_json::Deserializer::from_str(json);
    let level = parser.deserialize_seq(Elements { limit, item: PhantomData })?;
    parser.end()?;
    Ok(level)
}

/// Returns an object's members in order, including duplicate keys.
pub fn members(json: &str, limit: usize) -> serde_json::Result<Level<Member<'_>>> {
    let mut parser = serde_json::Deserializer::from_str(json);
    let level = parser.deserialize_map(Members { limit })?;
    parser.end()?;
    Ok(level)
}

/// A string, or a number as it was written. None for a string with a broken escape.
pub fn text(value: &RawValue) -> Option<String> {
    let json = value.get();
    if json.starts_with(|first: char| first == '-' || first.is_ascii_digit()) {
        return Some(json.into());
    }
    serde_json::from_str(json).ok()
}

pub fn is_null(value: &RawValue) -> bool {
    value.get() == "null"
}

/// An object with these members, whose values are JSON already.
pub fn object(members: &BTreeMap<String, String>) -> String {
    let member = |(key, json): (&String, &String)| format!("{}:{json}", Value::from(&**key));
    format!("{{{}}}", members.iter().map(member).collect::<Vec<_>>().join(","))
}

struct Elements<T> {
    limit: usize,
    item: PhantomData<T>,
}

impl<'a, T: Deserialize<'a>> Visitor<'a> for Elements<T> {
    type Value = Level<T>;

    fn expecting(&self, formatter: &mut fmt::Formatter) -> fmt::Result {
        formatter.write_str("an array")
    }

    fn visit_seq<A: SeqAccess<'a>>(self, mut array: A) -> Result<Self::Value, A::Error> {
        let mut level = Level { items: Vec::new(), is_cut: false };
        while level.items.len() < self.limit {
            let Some(element) = array.next_element()? else { return Ok(level) };
            level.items.push(element);
        }
        while array.next_element::<IgnoredAny>()?.is_some() {
            level.is_cut = true;
        }
        Ok(level)
    }
}

pub struct Members {
    pub limit: usize,
}

/// A key, which is borrowed unless it contains an escape.
#[derive(Deserialize)]
#[serde(transparent)]
struct Key<'a>(#[serde(borrow)] Cow<'a, str>);

impl<'a> Visitor<'a> for Members {
    type Value = Level<Member<'a>>;

    fn expecting(&self, formatter: &mut fmt::Formatter) -> fmt::Result {
        formatter.write_str("an object")
    }

    fn visit_map<A: MapAccess<'a>>(self, mut object: A) -> Result<Self::Value, A::Error> {
        let mut level = Level { items: Vec::with_capacity(8), is_cut: false };
        while let Some((Key(key), value)) = object.next_entry()? {
            if level.items.len() < self.limit {
                level.items.push((key, value));
            } else {
                level.is_cut = true;
            }
        }
        Ok(level)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_level_reports_when_it_exceeds_the_limit() {
        let is_cut = |json| elements::<u8>(json, 2).unwrap().is_cut;
        assert_eq!(["[]", "[1,2]", "[1,2,3]"].map(is_cut), [false, false, true]);
    }
}
