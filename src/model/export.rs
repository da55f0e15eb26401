//! Exports clients with their facts, as the inventory's backup and as evidence. Columns and keys are
//! a public interface: see docs/reference.md.

use std::collections::BTreeMap;
use std::sync::Arc;

use serde_json::{Value, json};

use crate::i18n::join;
use crate::model::fleet::Entry;
use crate::model::fleet::status::Status;
use crate::model::handover::planned::facts_of;
use crate::model::instance::provenance::Provenance;
use crate::model::inventory::{Facts, InstanceSettings, Probe};
use crate::model::text::csv::Sheet;
use crate::model::text::json::indent;
use crate::model::text::raw_json;
use crate::model::text::time::iso_time;

pub struct Export<'a> {
    pub entries: &'a [Arc<Entry>],
    pub settings: &'a InstanceSettings,
    pub provenance: Provenance,
}

fn finding_keys(entry: &Entry) -> Vec<String> {
    entry.findings().map(|finding| finding.key().into()).collect()
}

impl Export<'_> {
    pub fn csv(&self) -> String {
        let mut sheet = Sheet::with_header(self.row(&Entry::default()).iter().map(|cell| cell.0));
        for row in self.entries.iter().map(|entry| self.row(entry)) {
            sheet.add(&row.iter().map(|(key, text)| (*key, &**text)).collect::<Vec<_>>());
        }
        sheet.text
    }

    fn row(&self, entry: &Entry) -> Vec<(&'static str, String)> {
        let client = &entry.client;
        let of_server = [
            ("clientName", client.name.clone()),
            ("clientId", client.id.clone()),
            ("role", entry.roles.join(" ")),
            ("clientAuthenticationMethods", client.methods.join(" ")),
            ("ttlSeconds", client.ttl_seconds.map(|own| own.to_string()).unwrap_or_default()),
            ("createdAt", client.created_at.map(iso_time).unwrap_or_default()),
            ("findings", finding_keys(entry).join(" ")),
        ];
        of_server.into_iter().chain(self.facts(entry)).collect()
    }

    /// Uses the API's own field names for what the server gave.
    pub fn json(&self) -> String {
        indent(&format!("[{}]", join(self.entries.iter().map(|entry| self.record(entry)), ",")))
            + "\n"
    }

    fn record(&self, entry: &Entry) -> String {
        let client = &entry.client;
        let mut known = json!({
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
        if let Some(known) = known.as_object_mut() {
            let facts = self.facts(entry).filter(|(_, text)| !text.is_empty());
            known.extend(facts.map(|(key, text)| (key.into(), text.into())));
        }
        merged(&known, &raw_json::object(&client.other_fields))
    }

    /// These are the same in both formats.
    fn facts(&self, entry: &Entry) -> impl Iterator<Item = (&'static str, String)> + use<> {
        let sightings = entry.standing.sightings.iter().map(|probe| {
            let Probe { time, cluster, namespace, deployment, .. } = &**probe;
            format!("{} {cluster} {namespace}/{deployment}", iso_time(time.0))
        });
        let [label, rotate_after] = self.settings.texts();
        Facts::SHARED.into_iter().zip(facts_of(entry).texts()).chain([
            ("due", entry.standing.due_at.map(iso_time).unwrap_or_default()),
            ("status", entry.standing.status.map_or("", Status::key).into()),
            ("secretSavedAt", entry.facts.saved_at.map(iso_time).unwrap_or_default()),
            ("lastSeen", join(sightings, " | ")),
            ("instanceLabel", label),
            ("instanceRotateAfter", rotate_after),
            ("instance", self.provenance.host.clone()),
            ("user", self.provenance.user.clone()),
            ("time", iso_time(self.provenance.time)),
        ])
    }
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
    use crate::model::testing::{awkward_text, client, exported, fleet, seeded};

    fn csv(entries: &[Arc<Entry>]) -> String {
        exported(entries, &InstanceSettings::default()).csv()
    }

    fn json(entries: &[Arc<Entry>]) -> String {
        exported(entries, &InstanceSettings::default()).json()
    }

    #[test]
    fn the_csv_has_its_published_form() {
        let fleet = fleet(vec![client("id-1", "=Zoë, \"HQ\"", "SITE_ADMIN")]);
        assert_eq!(
            csv(fleet.entries()),
            "\u{feff}clientName,clientId,role,clientAuthenticationMethods,ttlSeconds,createdAt,findings,\
             owner,note,rotateAfter,replaces,cluster,namespace,secretName,format,due,status,secretSavedAt,\
             lastSeen,instanceLabel,instanceRotateAfter,instance,user,time\r\n\
             \"'=Zoë, \"\"HQ\"\"\",id-1,SITE_ADMIN,client_secret_basic,600,2027-01-15T07:59:00Z,high-privilege,\
             ,,,,,,,,2028-01-15T07:59:00Z,,,,,,turbo.example.com,administrator,2027-01-15T08:00:00Z\r\n"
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
