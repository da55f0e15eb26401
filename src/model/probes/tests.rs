use std::collections::{BTreeMap, HashSet};
use std::sync::Arc;

use proptest::prelude::*;

use super::ProbeState::*;
use super::*;
use crate::model::Timestamp;
use crate::model::client::Client;
use crate::model::fleet::name::Name;
use crate::model::inventory::{Facts, Inventory};
use crate::model::plan::Row as PlanRow;
use crate::model::plan::tests::{Scene, creates};
use crate::model::testing::{
    Disk, NOW, REPORT_HEADER, awkward_text, client, fleet_with, report_text, seeded,
};
use crate::model::text::csv::Sheet;

const VERSION_1: &str = include_str!("../../../tests/fixtures/probes-v1.csv");
const VERSION_2: &str = include_str!("../../../tests/fixtures/probes-v2.csv");

fn load(inventory: &mut Inventory, text: &str, clients: &[Client], now: Timestamp) {
    let fleet = fleet_with(inventory, clients.to_vec());
    Report::from_text(text).unwrap().remember(inventory, &fleet, now);
}

fn remembered(text: &str) -> Inventory {
    let mut inventory = Inventory::default();
    load(&mut inventory, text, &[], NOW);
    inventory
}

fn survey(inventory: &Inventory, clients: &[Client], is_whole: bool) -> Survey {
    Survey::new(inventory, &fleet_with(inventory, clients.to_vec()), is_whole, "https://own")
}

/// Each row as "cluster clientId", in order.
fn sightings(inventory: &Inventory) -> Vec<String> {
    let mut all: Vec<_> =
        inventory.probes().map(|probe| format!("{} {}", probe.cluster, probe.client_id)).collect();
    all.sort();
    all
}

fn probe_client(id: &str, name: &str) -> Client {
    Client { methods: vec!["client_secret_post".into()], ..client(id, name, "PROBE_ADMIN") }
}

#[test]
fn each_probe_gets_the_state_that_the_evidence_supports() {
    let clients = ["1", "2", "3", "4"].map(|id| probe_client(id, "kubeturbo"));
    let (rows, expected): (Vec<_>, Vec<_>) = [
        ("a s 1 https://alias/", InUse),
        ("b s 2 own", Shared),
        ("c s 2 own", Shared),
        ("d s 9 https://OWN:443", UnknownClient),
        ("e s 9 alias", UnknownClient),
        ("f s - own", NoClient),
        ("g s - -", NoClient),
        ("h s 9 other", OtherInstance),
        ("i s - other", OtherInstance),
        ("j s 9 -", NotChecked),
        ("k s - http://tunnel:9080/topology-processor", SecureClient),
        ("l s 4 own", Shared),
        ("l s 4 own", Shared),
    ]
    .into_iter()
    .unzip();
    let inventory = remembered(&report_text(&rows, NOW));
    let states = |is_whole| {
        let mut rows = survey(&inventory, &clients, is_whole).rows;
        rows.sort_by_key(|row| row.probe.cluster.clone());
        rows.iter().map(|row| row.state).collect::<Vec<_>>()
    };
    assert_eq!(states(true), expected);
    assert_eq!(states(false)[3], NotChecked);
    assert_eq!(survey(&inventory, &clients, true).not_found, [clients[2].clone().into()]);
}

#[test]
fn a_row_from_before_a_replacement_or_a_deletion_is_out_of_date() {
    let clients =
        [probe_client("old", "a"), Client { created_at: Some(NOW), ..probe_client("new", "b") }];
    let mut inventory = Inventory::default();
    let state =
        |inventory: &Inventory, clients: &[Client]| survey(inventory, clients, true).rows[0].state;
    load(&mut inventory, &report_text(&["c s old own"], NOW), &clients[..1], NOW);
    assert_eq!(state(&inventory, &[]), OutOfDate);
    inventory.edit_client("new", &Facts::default(), |facts| facts.replaces = "old".into());
    load(&mut inventory, &report_text(&["c s old own"], NOW), &clients, NOW + 5);
    assert_eq!(state(&inventory, &clients), OutOfDate);
    load(&mut inventory, &report_text(&["c s old own"], NOW + 5), &clients, NOW + 5);
    assert_eq!(state(&inventory, &clients), NotSwitched);
    load(&mut inventory, &report_text(&["c s old own"], NOW + 9), &clients[1..], NOW + 9);
    assert_eq!(state(&inventory, &clients[1..]), UnknownClient);
}

#[test]
fn only_a_newer_scan_that_saw_the_place_replaces_a_sighting() {
    let disk = Arc::<Disk>::default();
    for (rows, written, expected) in [
        (&["a s 1 own", "a t 2 own", "b s 3 own"][..], -90, &["a 1", "a 2", "b 3"][..]),
        (&["a s 0 own"], -99, &["a 1", "a 2", "b 3"]),
        (&["b"], -80, &["a 1", "a 2", "b ", "b 3"]),
        (&["a s 4 own", "a"], -70, &["a ", "a 2", "a 4", "b ", "b 3"]),
        (&["a s 5 own", "b s 6 own"], -60, &["a 5", "b 6"]),
        // A report from the future counts from when it was loaded, so the next real one is newer.
        (&["a s 7 own"], 86_400, &["a 7", "b 6"]),
        (&["a s 8 own"], 1, &["a 8", "b 6"]),
    ] {
        load(
            &mut disk.open(),
            &report_text(rows, NOW + written),
            &[],
            NOW + i64::from(written == 1),
        );
        assert_eq!(sightings(&disk.open()), expected);
    }
}

#[test]
fn reports_are_read_in_any_spelling_that_keeps_their_rows() {
    for sample in [VERSION_1, VERSION_2] {
        let expected = sightings(&remembered(sample));
        assert_eq!(
            expected.len(),
            sample.lines().skip(1).filter(|line| !line.contains(",no probes,")).count()
        );
        let mut sorted: Vec<_> = sample.lines().collect();
        sorted.sort_by_key(|line| line.starts_with("context"));
        for text in [
            format!("\u{feff}Contacting east\n{}", sample.replace('\n', "\r\n")),
            format!("\u{feff}{sample}").repeat(2),
            sorted.join("\n"),
            sample.replace("Z,", "+00:00,"),
        ] {
            assert_eq!(sightings(&remembered(&text)), expected);
        }
        let cut = sample.split_at(sample.len() - 30).0;
        assert_eq!(Report::from_text(cut), Err(ReportError::BadLine(sample.lines().count())));
    }
    assert_eq!(Report::from_text(VERSION_1).unwrap().count_checked_clusters(), 2);
    assert_eq!(Report::from_text("name,role\na,OBSERVER"), Err(ReportError::NoHeader));
    let reformatted = VERSION_1.replace("2026-12-25T17:41:03Z", "3/1/2026 8:00");
    assert_eq!(
        Report::from_text(&reformatted),
        Err(ReportError::BadTime(2, "3/1/2026 8:00".into()))
    );
}

#[test]
fn joined_reports_count_each_cluster_once_and_keep_its_newest_scan() {
    let scan = |row, time| report_text(&[row], time).replace(",0\n", ",1\n");
    let text =
        [scan("a s new own", NOW), scan("a s old own", NOW - 9), scan("b s 1 own", NOW)].concat();
    assert_eq!(Report::from_text(&text).unwrap().count_checked_clusters(), 2);
    assert_eq!(sightings(&remembered(&text)), ["a new", "b 1"]);
}

#[test]
fn reports_of_two_versions_can_be_joined_and_sorted() {
    let row =
        "aks,turbo,bare,Kubeturbo,,,,https://own,,no client,,2027-01-01T09:00:00Z,1,no-volume";
    let text = format!("{VERSION_1}{REPORT_HEADER},notes\n{row}\n");
    let inventory =
        remembered(&Vec::from_iter(std::collections::BTreeSet::from_iter(text.lines())).join("\n"));
    assert_eq!(inventory.probes().count(), VERSION_1.lines().count());
    assert!(inventory.probes().all(|probe| probe.has_volume() == (probe.cluster != "aks")));
}

#[test]
fn a_scan_without_probes_still_says_what_it_checked() {
    let report =
        Report::from_text(&format!("{REPORT_HEADER}\n,,,,,,,,,no probes,,2026-01-15T09:00:00Z,3"))
            .unwrap();
    assert_eq!((report.has_probes(), report.count_checked_clusters()), (false, 3));
}

proptest! {
    #![proptest_config(seeded())]

    #[test]
    fn any_name_of_a_context_survives_the_report_and_the_storage(name in awkward_text()) {
        let cluster = format!("x{name}x");
        let cells = [&cluster, "", "", "", "", "", "", "", "", "not checked", "", "2026-01-15T09:00:00Z", "0"].map(str::to_owned);
        let disk = Arc::<Disk>::default();
        let mut sheet = Sheet::default();
        sheet.add(&REPORT_HEADER.split(',').zip(cells.iter().map(String::as_str)).collect::<Vec<_>>());
        load(&mut disk.open(), &sheet.text, &[], NOW);
        prop_assert_eq!(disk.open().probes().next().unwrap().cluster.replace(['\r', '\n'], ""), cluster.replace(['\r', '\n'], ""));
    }

    #[test]
    fn the_order_of_loading_scans_does_not_matter(
        scans in prop::collection::vec(prop::collection::btree_set("a|a s [12] own|a t [34] own", 1..3), 1..5),
        order in Just(vec![0, 1, 2, 3]).prop_shuffle(),
    ) {
        let loaded = |order: &[usize]| {
            let mut inventory = Inventory::default();
            for (number, rows) in order.iter().filter_map(|number| Some((*number, scans.get(*number)?))) {
                let rows: Vec<_> = rows.iter().map(String::as_str).collect();
                load(&mut inventory, &report_text(&rows, NOW - number as i64), &[], NOW);
            }
            sightings(&inventory)
        };
        prop_assert_eq!(loaded(&order), loaded(&[0, 1, 2, 3]));
    }

    #[test]
    fn each_rotation_gives_each_secret_one_new_client_and_replaces_only_its_own(
        names in prop::collection::vec("(kubeturbo|a|kubeturbo-c0-turbo)(-v[23])?", 4),
        held in prop::collection::vec(("c[01]", "s[01]", "[0-4-]"), 1..6),
        selected in 1..6usize,
    ) {
        let numbered = names.iter().zip(0..).map(|(name, id)| Client { created_at: Some(NOW - 9 + id), ..probe_client(&id.to_string(), name) });
        let mut scene = Scene::new(&numbered.collect::<Vec<_>>());
        let ids_by_secret: BTreeMap<_, _> = held.iter().map(|(cluster, secret, id)| (format!("{cluster} {secret}"), id)).collect();
        let rows: Vec<_> = ids_by_secret.iter().map(|(secret, id)| format!("{secret} {id} own")).collect();
        load(&mut scene.inventory, &report_text(&rows.iter().map(String::as_str).collect::<Vec<_>>(), NOW), &scene.clients, NOW);
        let mut earlier_stems = None;
        for _ in 0..2 {
            let mut rows = survey(&scene.inventory, &scene.clients, true).rows;
            rows.sort_by_key(|row| row.probe.secret().join(" "));
            rows.truncate(selected);
            let probes: Vec<_> = rows.iter().map(|row| row.probe.clone()).collect();
            let rotation = PlanRow::of_probes(&probes, &scene.fleet());
            scene.select(0..rows.len());
            let plan = scene.plan_of(&rotation);
            let replaced: Vec<_> = creates(&plan).iter().map(|new| Some(new.replaces.as_ref()?.id.clone())).collect();
            for (replaced, probe) in replaced.iter().zip(&probes) {
                let is_own = |id: &String| *id == probe.client_id || scene.inventory.client(id).is_some_and(|facts| facts.secret() == probe.secret());
                prop_assert!(replaced.as_ref().map_or(scene.fleet().get(&probe.client_id).is_none(), is_own));
            }
            let new_names: Vec<_> = creates(&plan).iter().map(|new| Name::new(&new.client.name)).collect();
            prop_assert_eq!(new_names.iter().collect::<HashSet<_>>().len(), rows.len());
            prop_assert!(new_names.iter().all(|name| scene.fleet().named(name).next().is_none()));
            let stems: Vec<_> = new_names.into_iter().map(|name| name.lineage).collect();
            prop_assert_eq!(earlier_stems.get_or_insert(stems.clone()).clone(), stems);
            scene.apply(&plan);
            prop_assert!(creates(&scene.plan_of(&rotation)).is_empty());
        }
    }
}
