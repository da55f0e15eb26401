//! What one page stores, and what another page then knows.

use super::tests::{
    after_one_request, new_ledger, notices, observer, opened, request, store,
    warnings_before_deleting,
};
use super::*;
use crate::model::client::lifetime::DAY;
use crate::model::testing::{NOW, client, list_at, made_at};

fn stored_by(ledger: &mut Ledger) -> Entries {
    let mut storage = Entries::new();
    store(ledger, &mut storage, NOW);
    storage
}

/// The old client "a", and a client "a-v2" for each of these IDs.
fn old_and(new_ids: &[&str]) -> Snapshot {
    let new = new_ids.iter().map(|id| made_at(NOW, id, "a-v2"));
    list_at(NOW, new.chain([client("old", "a", "OBSERVER")]).collect(), true)
}

fn unsaved_ids(ledger: &Ledger) -> Vec<String> {
    notices(ledger).iter().flat_map(|(_, record)| record.ids_without_secret().cloned()).collect()
}

#[test]
fn a_request_that_was_pending_at_a_reload_is_named_until_its_client_appears() {
    let mut sender = new_ledger();
    sender.create_sent(&request(&observer("a-v2")), &Fleet::default(), NOW * 1000);
    let mut reloaded = opened(2, &stored_by(&mut sender));
    reloaded.list_read(&old_and(&[]));
    let [(_, record)] = &reloaded.problems()[..] else { panic!("expected one notice") };
    assert!(record.name == "a-v2" && record.is_not_listed());
    reloaded.list_read(&old_and(&["1"]));
    assert_eq!(unsaved_ids(&reloaded), ["1"]);
}

#[test]
fn a_request_from_a_closed_tab_does_not_change_what_is_known_of_a_later_one() {
    for (received_id, expected) in [(None, &["1"][..]), (Some("1"), &[])] {
        let mut closed = new_ledger();
        closed.create_sent(&request(&observer("a-v2")), &Fleet::default(), NOW * 1000);
        let mut storage = stored_by(&mut closed);
        let mut ledger = opened(2, &storage);
        let id = ledger.create_sent(&request(&observer("a-v2")), &Fleet::default(), NOW * 1000);
        let response = received_id.map_or(Response::Unclear, |_| Response::Accepted);
        ledger.create_ended(id, response, received_id, NOW * 1000);
        ledger.list_read(&old_and(&["1"]));
        ledger.announce(Origin::Form);
        received_id.inspect(|_| ledger.secret_saved(id));
        store(&mut ledger, &mut storage, NOW);
        let mut next_visit = opened(3, &storage);
        next_visit.list_read(&old_and(&["1"]));
        assert_eq!(unsaved_ids(&ledger), expected);
        assert_eq!(unsaved_ids(&next_visit), expected);
    }
}

#[test]
fn a_list_that_lags_keeps_the_record_and_one_that_shows_a_deletion_ends_it() {
    let mut storage = stored_by(&mut after_one_request(Some("1")).0);
    let mut other = opened(2, &storage);
    for (ids, expected) in [(&[][..], &["1"][..]), (&["1"], &["1"]), (&[], &[])] {
        other.list_read(&old_and(ids));
        store(&mut other, &mut storage, NOW);
        assert_eq!(unsaved_ids(&opened(3, &storage)), expected);
    }
    assert_eq!(storage, Entries::new());
}

#[test]
fn a_duplicate_that_no_list_showed_before_a_reload_is_reported_after_it() {
    let (mut sender, id) = after_one_request(Some("saved"));
    sender.secret_saved(id);
    let mut reloaded = opened(2, &stored_by(&mut sender));
    reloaded.list_read(&old_and(&["duplicate", "saved"]));
    assert_eq!(unsaved_ids(&reloaded), ["duplicate"]);
}

#[test]
fn dismissing_the_notice_of_a_duplicate_does_not_hide_a_later_loss() {
    let (mut ledger, id) = after_one_request(Some("1"));
    ledger.list_read(&old_and(&["1", "2"]));
    ledger.dismiss(id);
    assert!(unsaved_ids(&opened(2, &stored_by(&mut ledger))).contains(&"1".into()));
}

#[test]
fn a_confirmation_in_another_tab_survives_the_senders_next_write() {
    let (mut sender, _) = after_one_request(None);
    let mut storage = stored_by(&mut sender);
    let mut other = opened(2, &storage);
    let warning = warnings_before_deleting("old", &mut other, &old_and(&["1"])).remove(0);
    other.secret_saved(warning.record);
    store(&mut other, &mut storage, NOW);
    sender.list_read(&old_and(&["1"]));
    store(&mut sender, &mut storage, NOW);
    assert_eq!(warnings_before_deleting("old", &mut opened(3, &storage), &old_and(&["1"])), []);
}

#[test]
fn a_confirmation_that_could_not_be_stored_still_counts_in_its_page() {
    let full_storage = stored_by(&mut after_one_request(None).0);
    let mut other = opened(2, &full_storage);
    let warning = warnings_before_deleting("old", &mut other, &old_and(&["1"])).remove(0);
    other.secret_saved(warning.record);
    other.storage_read(full_storage);
    assert_eq!(warnings_before_deleting("old", &mut other, &old_and(&["1"])), []);
}

#[test]
fn a_confirmation_does_not_cover_the_duplicate_without_a_secret() {
    let (mut sender, id) = after_one_request(Some("saved"));
    sender.list_read(&old_and(&["saved", "1"]));
    sender.secret_saved(id);
    let mut other = opened(2, &stored_by(&mut sender));
    assert_eq!(warnings_before_deleting("old", &mut other, &old_and(&["1"])).len(), 1);
}

#[test]
fn damaged_and_later_entries_are_left_alone_while_the_others_are_used_until_they_expire() {
    let foreign = Entries::from([
        ("record.7-0".into(), r#"{"version":4,"storedAtMs":0,"value":{"name":"later"}}"#.into()),
        ("record.7-1".into(), "{".into()),
    ]);
    let mut storage = stored_by(&mut after_one_request(Some("1")).0);
    storage.extend(foreign.clone());
    let expired_after =
        |days: i64| Ledger::expired_keys(&storage, (NOW + days * DAY as i64) * 1000);
    assert_eq!((expired_after(30), expired_after(31)), (vec![], vec!["record.1-0".into()]));

    let mut ledger = opened(2, &storage);
    assert_eq!(unsaved_ids(&ledger), ["1"]);
    ledger.list_read(&list_at(NOW + 3600, Vec::new(), true));
    store(&mut ledger, &mut storage, NOW);
    assert_eq!(storage, foreign);
}

#[test]
fn the_bytes_that_a_run_writes_grow_in_proportion() {
    let bytes_for = |count: usize| {
        let (mut ledger, mut storage, mut bytes) = (new_ledger(), Entries::new(), 0);
        for number in 0..count {
            let name = format!("client-{number:04}");
            let id = ledger.create_sent(&request(&observer(&name)), &Fleet::default(), NOW * 1000);
            bytes += store(&mut ledger, &mut storage, NOW);
            ledger.create_ended(id, Response::Accepted, Some(&name), NOW * 1000);
            bytes += store(&mut ledger, &mut storage, NOW);
        }
        bytes
    };
    assert_eq!(bytes_for(1000), 10 * bytes_for(100));
}

/// Migrates what a release left in a tab's storage, and opens the result in another page.
fn migrated(sample: &str) -> Ledger {
    let mut ledger = new_ledger();
    for (key, text) in serde_json::from_str::<Entries>(sample).unwrap() {
        let migration = migrate(key.split(['.', ' ']).nth(1).unwrap(), &text).unwrap();
        assert_eq!(migration.rest, None);
        migration.records.into_iter().for_each(|record| _ = ledger.add(record));
    }
    opened(2, &stored_by(&mut ledger))
}

fn assert_replacements_are_guarded(ledger: &mut Ledger, now: i64, pairs: &[(&str, &str)]) {
    let pair = |(name, new_id): &(&str, &str)| {
        [made_at(0, &format!("old-{name}"), name), made_at(now, new_id, &format!("{name}-v2"))]
    };
    let list = list_at(now, pairs.iter().flat_map(pair).collect(), true);
    for (name, _) in pairs {
        let warnings = warnings_before_deleting(&format!("old-{name}"), ledger, &list);
        assert_eq!(warnings[0].name, format!("{name}-v2"));
    }
}

#[test]
fn the_tab_storage_of_version_1_is_migrated() {
    let mut ledger = migrated(include_str!("../../../tests/fixtures/tab-storage-v1.json"));
    assert_eq!((unsaved_ids(&ledger), ledger.problems().len()), (vec!["unsaved".into()], 1));
    assert_eq!(ledger.left_test_clients().map(|(id, _)| id).collect::<Vec<_>>(), ["test-client"]);
    assert_replacements_are_guarded(
        &mut ledger,
        1_798_216_823,
        &[("a", "lost"), ("b", "unanswered")],
    );
}

#[test]
fn the_tab_storage_of_version_2_is_migrated() {
    let mut ledger = migrated(include_str!("../../../tests/fixtures/tab-storage-v2.json"));
    let names: Vec<_> = notices(&ledger).into_iter().map(|(_, record)| record.name).collect();
    assert_eq!(names, ["c-v2", "b-v2"]);
    assert_replacements_are_guarded(
        &mut ledger,
        1_798_216_823,
        &[("a", "lost"), ("b", "unsaved"), ("c", "late")],
    );
}

#[test]
fn the_browser_storage_of_version_3_opens_whole() {
    let sample = include_str!("../../../tests/fixtures/browser-storage-v3.json");
    let without_instance = |(key, text): (String, String)| {
        (key.split(' ').next().unwrap().replace("turbokeys.", ""), text)
    };
    let entries = serde_json::from_str::<Entries>(sample).unwrap();
    let entries: Entries = entries.into_iter().map(without_instance).collect();
    assert_eq!(records_in(&entries).count(), 5);
    let mut ledger = opened(2, &entries);
    let names: Vec<_> = notices(&ledger).into_iter().map(|(_, record)| record.name).collect();
    assert_eq!(names, ["c-v2", "b-v2"]);
    let pairs = [("a", "lost"), ("b", "unsaved"), ("c", "late")];
    assert_replacements_are_guarded(&mut ledger, 1_798_780_421, &pairs);
    let saved = vec![made_at(0, "old-d", "d"), made_at(1_798_780_416, "saved", "d-v2")];
    let list = list_at(1_798_780_422, saved, true);
    assert!(warnings_before_deleting("old-d", &mut opened(2, &entries), &list).is_empty());
}

#[test]
fn a_migration_leaves_what_it_cannot_read() {
    assert!(migrate("ledger", r#"{"version":3,"records":[{"name":"a"}]}"#).is_none());
    let migration =
        migrate("ledger", r#"{"version":2,"records":[{"name":"a"},{"name":1}]}"#).unwrap();
    assert_eq!(migration.records.len(), 1);
    assert_eq!(migration.rest.unwrap(), r#"{"version":2,"records":[{"name":1}]}"#);
}
