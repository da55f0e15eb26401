//! Parses JSON one level at a time. A tree of `Value` can use a hundred times more memory than its
//! text, so nested JSON from a file or a server stays as text until it is needed.

use std::borrow::Cow;
use std::fmt;

use serde::de::{IgnoredAny, MapAccess, SeqAccess, Visitor};
use serde::{Deserialize, Deserializer};
use serde_json::Value;
use serde_json::value::RawValue;

/// Marks a string that stands for nested JSON. See `keep`.
const NESTED: &str = "\0json:";

/// One level of an array or an object.
pub struct Level<T> {
    pub items: Vec<T>,
    /// Whether there were more items than the limit. The extra items were skipped.
    pub is_cut: bool,
}

pub type Member<'a> = (Cow<'a, str>, &'a RawValue);

pub fn elements(json: &str, limit: usize) -> serde_json::Result<Level<&RawValue>> {
    let mut parser = serde_json::Deserializer::from_str(json);
    let level = parser.deserialize_seq(Elements { limit })?;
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

/// None for an array or an object, and for a string with a broken escape.
pub fn scalar(value: &RawValue) -> Option<Value> {
    if is_nested(value) { None } else { serde_json::from_str(value.get()).ok() }
}

/// A string, or a number as it was written.
pub fn text(value: &RawValue) -> Option<String> {
    match scalar(value)? {
        Value::String(text) => Some(text),
        Value::Number(number) => Some(number.to_string()),
        _ => None,
    }
}

pub fn is_null(value: &RawValue) -> bool {
    value.get() == "null"
}

fn is_nested(value: &RawValue) -> bool {
    value.get().starts_with(['{', '['])
}

/// Returns a `Value` that is no larger than its text. An array or an object becomes a marked
/// string, which `write` converts back. Returns None for a string with a broken escape.
pub fn keep(value: &RawValue) -> Option<Value> {
    if is_nested(value) {
        return Some(Value::String(format!("{NESTED}{}", value.get())));
    }
    scalar(value).map(literal)
}

/// Makes `write` output this value unchanged, even if it is a string that starts with `NESTED`.
pub fn literal(value: Value) -> Value {
    match value {
        Value::Object(members) => {
            members.into_iter().map(|(key, value)| (key, literal(value))).collect()
        }
        _ if kept_text(&value).is_some() => Value::String(format!("{NESTED}{value}")),
        _ => value,
    }
}

/// Returns the original JSON if `keep` stored it in this value.
pub fn kept_text(value: &Value) -> Option<&str> {
    value.as_str()?.strip_prefix(NESTED)
}

/// Like `Value::to_string`, but restores the JSON that `keep` stored.
pub fn write(value: &Value) -> String {
    if let Some(json) = kept_text(value) {
        return json.to_owned();
    }
    let Value::Object(object) = value else { return value.to_string() };
    let member =
        |(key, value): (&String, &Value)| format!("{}:{}", Value::from(&**key), write(value));
    format!("{{{}}}", object.iter().map(member).collect::<Vec<_>>().join(","))
}

struct Elements {
    limit: usize,
}

impl<'a> Visitor<'a> for Elements {
    type Value = Level<&'a RawValue>;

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

struct Members {
    limit: usize,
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
    fn kept_json_is_written_back_unchanged() {
        let deep = format!("{}1{}", "[".repeat(500), "]".repeat(500));
        for json in [&deep, r#"{"z":1,"a":[]}"#, r#""\u0000json:1""#, "true"] {
            let kept = keep(serde_json::from_str(json).unwrap()).unwrap();
            assert_eq!(write(&kept), json);
        }
    }

    #[test]
    fn a_level_reports_when_it_exceeds_the_limit() {
        let is_cut = |json| elements(json, 2).unwrap().is_cut;
        assert_eq!(["[]", "[1,2]", "[1,2,3]"].map(is_cut), [false, false, true]);
    }
}
