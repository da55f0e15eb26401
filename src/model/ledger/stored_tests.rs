//! What one page stores, and what another page then knows.

use super::tests::{Tab, observer};
use super::*;
use crate::model::client::Client;
use crate::model::fleet::status::Status;
use crate::model::inventory::{Storage, Unstored};
use crate::model::testing::{Disk, NOW, client, made_at};

const DAY: i64 = 86_400;

/// The old client "a", and a client "a-v2" for each of these IDs.
fn old_and(new_ids: &[&str]) -> Vec<Client> {
    new_ids
        .iter()
        .map(|id| made_at(NOW, id, "a-v2"))
        .chain([client("old", "a", "OBSERVER")])
        .collect()
}

fn after_one_request(received_id: Option<&str>) -> (Arc<Disk>, Tab, RequestId) {
    let disk = Arc::default();
    let mut tab = Tab::open(1, &disk);
    let id = tab.replace("a-v2", received_id);
    (disk, tab, id)
}

fn keys(disk: &Disk) -> Vec<String> {
    let mut keys: Vec<_> = disk.entries().into_iter().map(|(key, _)| key).collect();
    keys.sort();
    keys
}

#[test]
fn a_request_that_was_pending_at_a_reload_is_named_until_its_client_appears() {
    let disk = Arc::default();
    Tab::open(1, &disk).send(&observer("a-v2"), Facts::default());
    let mut reloaded = Tab::open(2, &disk);
    let [(_, record)] = &reloaded.read(&old_and(&[])).notices()[..] else {
        panic!("expected one notice")
    };
    assert!(record.name == "a-v2" && record.is_not_listed());
    assert_eq!(reloaded.read(&old_and(&["1"])).unsaved_ids(), ["1"]);
}

#[test]
fn a_saved_client_is_never_attributed_to_an_earlier_request() {
    for has_ended in [true, false] {
        let disk = Arc::default();
        let mut first = Tab::open(1, &disk);
        let id = first.send(&observer("a-v2"), Facts::default());
        if has_ended {
            first.end(id, Response::Unclear, None);
        }
        let mut second = Tab::open(2, &disk);
        let id = second.replace("a-v2", Some("saved"));
        second.save(id, "saved");
        for page in 3..6 {
            let mut later = Tab { now: NOW + 180 * page, ..Tab::open(page.unsigned_abs(), &disk) };
            assert_eq!(later.read(&old_and(&["lost", "saved"])).unsaved_ids(), ["lost"]);
            assert_eq!(later.status("saved"), None);
        }
    }
}

#[test]
fn a_secret_that_another_tab_may_still_receive_is_not_called_lost() {
    let disk = Arc::default();
    Tab::open(1, &disk).send(&observer("a-v2"), Facts::default());
    let mut other = Tab::open(2, &disk);
    let id = other.replace("a-v2", None);
    let record = other.read(&old_and(&["1"])).record(id);
    assert_eq!((record.outcome, record.lost_ids), (Outcome::Unknown, vec![]));
}

#[test]
fn a_list_that_lacks_a_client_hides_its_record_and_does_not_erase_it() {
    let (disk, ..) = after_one_request(Some("1"));
    let mut other = Tab::open(2, &disk);
    for (ids, expected) in [(&[][..], &["1"][..]), (&["1"], &["1"]), (&[], &[]), (&["1"], &["1"])] {
        assert_eq!(other.read(&old_and(ids)).unsaved_ids(), expected);
    }
    other.now += 400 * DAY;
    assert_eq!(other.read(&old_and(&["1"])).unsaved_ids(), ["1"]);
    other.read(&old_and(&[]));
    assert_eq!(keys(&disk), [""; 0]);
}

#[test]
fn a_duplicate_that_no_list_showed_before_a_reload_is_reported_after_it() {
    let (disk, mut sender, id) = after_one_request(Some("saved"));
    sender.save(id, "saved");
    assert_eq!(
        Tab::open(2, &disk).read(&old_and(&["duplicate", "saved"])).unsaved_ids(),
        ["duplicate"]
    );
}

#[test]
fn dismissing_the_notice_of_a_duplicate_does_not_hide_a_later_loss() {
    let (disk, mut tab, id) = after_one_request(Some("1"));
    tab.read(&old_and(&["1", "2"]));
    tab.ledger.dismiss(&mut tab.inventory, id);
    assert_eq!(tab.notices(), []);
    assert!(Tab::open(2, &disk).unsaved_ids().contains(&"1".into()));
}

#[test]
fn a_confirmation_survives_an_edit_in_a_tab_that_has_not_heard_of_it() {
    let (disk, mut sender, id) = after_one_request(Some("1"));
    let mut other = Tab::open(2, &disk);
    let shown = other.read(&old_and(&["1"])).fleet.get("1").unwrap().facts.clone();
    sender.save(id, "1");
    other.inventory.edit_client("1", &shown, |facts| facts.owner = "ops".into());
    let facts = Facts {
        owner: "ops".into(),
        replaces: "old".into(),
        saved_at: Some(NOW),
        ..Facts::default()
    };
    assert_eq!(**disk.open().client("1").unwrap(), facts);
}

#[test]
fn a_confirmation_that_could_not_be_stored_counts_in_its_page_and_is_reported() {
    let (disk, _, id) = after_one_request(None);
    *disk.is_full.lock().unwrap() = true;
    let mut other = Tab::open(2, &disk);
    other.read(&old_and(&["1"])).save(id, "1");
    assert_eq!(other.read(&old_and(&["1"])).warnings("old"), []);
    assert_eq!(other.inventory.unstored(), Unstored { clients: 1, ..Unstored::default() });
}

#[test]
fn past_the_limit_facts_stay_in_the_tab_and_requests_are_still_stored() {
    let disk = Arc::default();
    let mut tab = Tab::open(1, &disk);
    for id in 0..500 {
        tab.inventory.edit_client(&id.to_string(), &Facts::default(), |facts| {
            facts.note = "x".repeat(10_000)
        });
    }
    let id = tab.replace("a-v2", Some("new"));
    assert_eq!(tab.inventory.unstored(), Unstored { clients: 54, ..Unstored::default() });
    assert!(tab.inventory.client("499").is_some() && disk.open().client("499").is_none());
    assert!(disk.open().request(id).is_some());
}

#[test]
fn deleting_a_client_forgets_it_and_links_its_replacement_to_its_old_client() {
    let (disk, mut tab, id) = after_one_request(Some("v2"));
    tab.save(id, "v2");
    tab.inventory.edit_client("v3", &Facts::default(), |facts| facts.replaces = "v2".into());
    tab.ledger.clients_deleted(&mut tab.inventory, vec!["v2".into()], false);
    tab.read(&[client("old", "a", "OBSERVER"), made_at(NOW, "v3", "other")]);
    assert_eq!(keys(&disk), ["v4.client.v3", "v4.unexported"]);
    assert_eq!(tab.status("old"), Some(Status::HasReplacement));
}

#[test]
fn damaged_and_later_entries_are_left_alone_while_the_others_are_used() {
    let (disk, ..) = after_one_request(Some("1"));
    let foreign = [
        ("record.7-0", r#"{"version":9,"value":{}}"#),
        ("v4.request.7-1", "{"),
        ("v5.client.1", "{}"),
    ];
    foreign.iter().for_each(|(key, text)| _ = disk.write(key, Some(text)));
    let mut tab = Tab { now: NOW + 31 * DAY, ..Tab::open(2, &disk) };
    Ledger::migrate_browser(&mut tab.inventory, 0);
    assert_eq!(tab.unsaved_ids(), ["1"]);
    tab.read(&[]);
    assert_eq!(keys(&disk), foreign.map(|(key, _)| key));
}

#[test]
fn the_storage_is_used_in_proportion_to_the_number_of_clients() {
    let accesses_for = |count: usize| {
        let disk = Arc::<Disk>::default();
        let mut tab = Tab::open(1, &disk);
        let ids: Vec<_> = (0..count).map(|number| number.to_string()).collect();
        ids.iter().for_each(|id| _ = tab.replace(id, Some(id)));
        tab.ledger.clients_deleted(&mut tab.inventory, ids, false);
        tab.read(&[]);
        let accesses = *disk.accesses.lock().unwrap();
        assert_eq!(keys(&disk), [""; 0]);
        accesses
    };
    assert_eq!(accesses_for(1000), 10 * accesses_for(100));
}

/// Migrates what a release left in a storage, and opens the result in another page.
fn migrated(sample: &str, now: Timestamp) -> Tab {
    let disk = Arc::<Disk>::default();
    let mut tab = Tab::open(1, &disk);
    for (key, text) in serde_json::from_str::<HashMap<String, String>>(sample).unwrap() {
        let key = key.strip_prefix("turbokeys.").unwrap().split_once(" http").unwrap().0;
        if TAB_KEYS.contains(&key) {
            assert_eq!(tab.ledger.migrate_tab(&mut tab.inventory, key, &text, now * 1000, 0), None);
        } else {
            disk.write(key, Some(&text));
        }
    }
    Ledger::migrate_browser(&mut disk.open(), 0);
    assert!(keys(&disk).iter().all(|key| key.starts_with("v4.")));
    Tab { now, ..Tab::open(2, &disk) }
}

fn read_pairs(tab: &mut Tab, pairs: &[(&str, &str)]) {
    let pair = |(name, new_id): &(&str, &str)| {
        [made_at(0, &format!("old-{name}"), name), made_at(tab.now, new_id, &format!("{name}-v2"))]
    };
    tab.read(&pairs.iter().flat_map(pair).collect::<Vec<_>>());
}

fn assert_replacements_are_guarded(tab: &mut Tab, pairs: &[(&str, &str)]) {
    read_pairs(tab, pairs);
    for (name, _) in pairs {
        assert_eq!(tab.warnings(&format!("old-{name}"))[0].name, format!("{name}-v2"));
    }
}

fn names_in_notices(tab: &Tab) -> Vec<String> {
    tab.notices().into_iter().map(|(_, record)| record.name).collect()
}

#[test]
fn the_tab_storage_of_version_1_is_migrated() {
    let mut tab =
        migrated(include_str!("../../../tests/fixtures/tab-storage-v1.json"), 1_798_216_823);
    assert_eq!((tab.unsaved_ids(), tab.records().problems().len()), (vec!["unsaved".into()], 1));
    assert_eq!(tab.records().left_test_clients(), [("test-client".into(), String::new())]);
    assert_replacements_are_guarded(&mut tab, &[("a", "lost"), ("b", "unanswered")]);
}

#[test]
fn the_tab_storage_of_version_2_is_migrated() {
    let mut tab =
        migrated(include_str!("../../../tests/fixtures/tab-storage-v2.json"), 1_798_216_823);
    assert_eq!(names_in_notices(&tab), ["c-v2", "b-v2"]);
    assert_replacements_are_guarded(&mut tab, &[("a", "lost"), ("b", "unsaved")]);
}

#[test]
fn the_browser_storage_of_version_3_is_migrated() {
    let mut tab =
        migrated(include_str!("../../../tests/fixtures/browser-storage-v3.json"), 1_798_780_421);
    assert_eq!(tab.inventory.requests().count(), 5);
    assert_eq!(names_in_notices(&tab), ["c-v2", "b-v2"]);
    assert_replacements_are_guarded(&mut tab, &[("a", "lost"), ("b", "unsaved"), ("c", "late")]);
    read_pairs(&mut tab, &[("d", "saved")]);
    assert_eq!(
        (tab.warnings("old-d"), tab.status("old-d")),
        (vec![], Some(Status::HasReplacement))
    );
}

#[test]
fn a_migration_leaves_what_it_cannot_read_or_store() {
    let disk = Arc::<Disk>::default();
    let mut tab = Tab::open(1, &disk);
    let mut migrate =
        |text: &str| tab.ledger.migrate_tab(&mut tab.inventory, "ledger", text, 0, 0).unwrap();
    let later = r#"{"version":3,"records":[{"name":"a"}]}"#;
    assert_eq!(migrate(later), later);
    let damaged = r#"{"version":2,"records":[{"name":"a"},{"name":1}]}"#;
    assert_eq!(migrate(damaged), r#"{"version":2,"records":[{"name":1}]}"#);
    *disk.is_full.lock().unwrap() = true;
    assert_eq!(migrate(damaged), damaged);
}
