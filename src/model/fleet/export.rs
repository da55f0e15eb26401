//! Exports the client list as a file. Columns and keys are a public interface: see
//! docs/reference.md.

use std::collections::BTreeMap;
use std::sync::Arc;

use serde_json::{Value, json};

use crate::model::fleet::Entry;
use crate::model::text::csv::sheet;
use crate::model::text::json::indent;
use crate::model::text::raw_json;
use crate::model::text::time::iso_time;

const COLUMNS: [&str; 7] = [
    "clientName",
    "clientId",
    "role",
    "clientAuthenticationMethods",
    "ttlSeconds",
    "createdAt",
    "findings",
];

fn finding_keys(entry: &Entry) -> Vec<String> {
    entry.findings().map(|finding| finding.key().into()).collect()
}

pub fn csv(entries: &[Arc<Entry>]) -> String {
    let row = |entry: &Arc<Entry>| {
        let client = &entry.client;
        [
            client.name.clone(),
            client.id.clone(),
            entry.roles.join(" "),
            client.methods.join(" "),
            client.ttl_seconds.map(|seconds| seconds.to_string()).unwrap_or_default(),
            client.created_at.map(iso_time).unwrap_or_default(),
            finding_keys(entry).join(" "),
        ]
    };
    sheet(&COLUMNS, entries.iter().map(row))
}

/// Uses the API's own field names, and adds `findings`.
pub fn json(entries: &[Arc<Entry>]) -> String {
    let records: Vec<_> = entries.iter().map(|entry| record(entry)).collect();
    indent(&format!("[{}]", records.join(","))) + "\n"
}

fn record(entry: &Entry) -> String {
    let client = &entry.client;
    let known = json!({
        "clientId": client.id,
        "clientName": client.name,
        "scopes": client.scopes,
        "clientAuthenticationMethods": client.methods,
        "grantTypes": client.grant_types,
        "audience": client.audience,
        "tokenSettings": { "accessToken": { "ttlSeconds": client.ttl_seconds } },
        "createdAt": client.created_at,
        "findings": finding_keys(entry),
    });
    merged(&known, &raw_json::object(&client.other_fields))
}

/// `known`, with the fields of the JSON `other` that it lacks.
fn merged(known: &Value, other: &str) -> String {
    let (Value::Object(known), Ok(others)) = (known, raw_json::members(other, usize::MAX)) else {
        return if known.is_null() { other.into() } else { known.to_string() };
    };
    let mut all = BTreeMap::new();
    all.extend(others.items.into_iter().map(|(key, json)| (key.into(), json.get().to_owned())));
    for (key, value) in known {
        let json = merged(value, all.get(key).map_or("null", String::as_str));
        all.insert(key.clone(), json);
    }
    raw_json::object(&all)
}

#[cfg(test)]
mod tests {
    use proptest::prelude::*;

    use super::*;
    use crate::model::testing::{awkward_text, client, fleet, seeded};

    #[test]
    fn the_csv_has_its_published_form() {
        let fleet = fleet(vec![client("id-1", "=Zoë, \"HQ\"", "SITE_ADMIN")]);
        assert_eq!(
            csv(fleet.entries()),
            "\u{feff}clientName,clientId,role,clientAuthenticationMethods,ttlSeconds,createdAt,findings\r\n\
             \"'=Zoë, \"\"HQ\"\"\",id-1,SITE_ADMIN,client_secret_basic,600,2027-01-15T07:59:00Z,high-privilege\r\n"
        );
    }

    #[test]
    fn the_json_keeps_unrecognised_fields() {
        let mut client = client("id-1", "a", "OBSERVER");
        client
            .other_fields
            .insert("tokenSettings".into(), r#"{"accessToken":{"format":"jwt"}}"#.into());
        let exported: Value = serde_json::from_str(&json(fleet(vec![client]).entries())).unwrap();
        assert_eq!(
            exported[0]["tokenSettings"],
            json!({ "accessToken": { "format": "jwt", "ttlSeconds": 600 } })
        );
    }

    #[test]
    fn a_name_cannot_add_keys_to_the_json() {
        let name = "\0json:1,\"x\":2";
        let exported: Value =
            serde_json::from_str(&json(fleet(vec![client(name, name, "X")]).entries())).unwrap();
        assert_eq!([&exported[0]["clientName"], &exported[0]["clientId"]], [name, name]);
        assert_eq!(exported[0].get("x"), None);
    }

    proptest! {
        #![proptest_config(seeded())]

        #[test]
        fn any_name_round_trips_and_is_never_a_formula(name in awkward_text()) {
            let text = csv(fleet(vec![client("id", &name, "OBSERVER")]).entries());
            let rows: Vec<_> = ::csv::Reader::from_reader(text.as_bytes()).records().map(Result::unwrap).collect();
            prop_assert_eq!(rows.len(), 1);
            let read = &rows[0][0];
            prop_assert_eq!(crate::model::text::csv::unguard(read), name);
            prop_assert!(!read.starts_with(['=', '+', '-', '@', '\t', '\r']));
        }
    }
}
