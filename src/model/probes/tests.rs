use proptest::prelude::*;

use super::ProbeState::*;
use super::*;
use crate::model::client::Client;
use crate::model::plan::Action;
use crate::model::plan::file::ClientsFile;
use crate::model::plan::tests::{Scene, actions, apply};
use crate::model::testing::{NOW, awkward_text, client, fleet, seeded};
use crate::model::text::csv::sheet;

const HEADER: &str = "context,namespace,deployment,kind,secretName,clientId,owner,address,target,status,problem,scannedAt,clustersChecked";

/// Each of `rows` has the form "cluster secret clientId host", with "-" for an empty value.
fn report(rows: &[&str]) -> Report {
    let row = |(text, number): (&&str, usize)| {
        let words: Vec<_> = text.split(' ').map(|word| word.trim_matches('-')).collect();
        let status = if words[2].is_empty() { "no client" } else { "client" };
        format!(
            "{},turbo,probe-{number},Kubeturbo,{},{},,{},,{status},,2026-01-15T09:00:00Z,2\n",
            words[0], words[1], words[2], words[3]
        )
    };
    Report::from_text(&format!("{HEADER}\n{}", rows.iter().zip(0..).map(row).collect::<String>()))
        .unwrap()
}

fn survey(report: &Report, clients: &[Client], is_whole: bool) -> Survey {
    Survey::new(report, &fleet(clients.to_vec()), is_whole, "https://own")
}

fn probe_client(id: &str, name: &str) -> Client {
    Client { methods: vec!["client_secret_post".into()], ..client(id, name, "PROBE_ADMIN") }
}

#[test]
fn each_probe_gets_the_state_that_the_evidence_supports() {
    let clients = ["1", "2", "3"].map(|id| probe_client(id, "kubeturbo"));
    let (rows, expected): (Vec<_>, Vec<_>) = [
        ("a s 1 https://alias/", InUse),
        ("a s 1 own", InUse),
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
    ]
    .into_iter()
    .unzip();
    let report = report(&rows);
    let state_of =
        |survey: &Survey, probe| survey.rows.iter().find(|row| row.probe == probe).unwrap().state;
    let whole = survey(&report, &clients, true);
    assert_eq!(
        report.probes.iter().map(|probe| state_of(&whole, probe.clone())).collect::<Vec<_>>(),
        expected
    );
    assert_eq!(whole.not_found, [clients[2].clone().into()]);
    assert_eq!(state_of(&survey(&report, &clients, false), report.probes[4].clone()), NotChecked);
}

#[test]
fn the_sample_report_is_read_in_any_spelling_that_keeps_its_rows() {
    let sample = include_str!("../../../tests/fixtures/probes-v1.csv");
    let report = Report::from_text(sample).unwrap();
    assert_eq!((report.probes.len(), report.clusters_checked), (sample.lines().count() - 1, 2));
    assert!(report.scanned_at.is_some());
    for text in
        [format!("\u{feff}Contacting east\n{}", sample.replace('\n', "\r\n")), sample.repeat(2)]
    {
        assert_eq!(Report::from_text(&text).as_ref(), Ok(&report));
    }
    let cut = sample.split_at(sample.len() - 30).0;
    assert_eq!(Report::from_text(cut), Err(ReportError::BadLine(sample.lines().count())));
    assert_eq!(Report::from_text("name,role\na,OBSERVER"), Err(ReportError::NoHeader));
}

proptest! {
    #![proptest_config(seeded())]

    #[test]
    fn any_name_of_a_context_survives_the_report(name in awkward_text()) {
        let cluster = format!("x{name}x");
        let cells = [&cluster, "", "", "", "", "", "", "", "", "not checked", "", "", "0"].map(str::to_owned);
        let report = Report::from_text(&sheet(&HEADER.split(',').collect::<Vec<_>>(), [cells])).unwrap();
        prop_assert_eq!(report.probes[0].cluster.replace(['\r', '\n'], ""), cluster.replace(['\r', '\n'], ""));
    }

    #[test]
    fn a_rotation_gives_each_secret_one_new_client_and_replaces_only_its_own(
        names in prop::collection::vec("(kubeturbo|a|kubeturbo-c0-turbo)(-v[23])?", 4),
        held in prop::collection::vec(("c[01]", "s[01]", "[0-4-]"), 1..6),
        selected in 1..6usize,
    ) {
        let numbered = names.iter().zip(0..).map(|(name, id)| Client { created_at: Some(NOW - 9 + id), ..probe_client(&id.to_string(), name) });
        let mut scene = Scene::new(&numbered.collect::<Vec<_>>());
        let ids_by_secret: std::collections::BTreeMap<_, _> = held.iter().map(|(cluster, secret, id)| (format!("{cluster} {secret}"), id)).collect();
        let rows: Vec<_> = ids_by_secret.iter().map(|(secret, id)| format!("{secret} {id} own")).collect();
        let mut rows = survey(&report(&rows.iter().map(String::as_str).collect::<Vec<_>>()), &scene.clients, true).rows;
        rows.truncate(selected);
        scene.ids_to_replace = rows.iter().filter_map(|row| Some(row.client.as_ref()?.id.clone())).collect();
        let text = clients_file(&rows, &fleet(scene.clients.clone()));
        let file = ClientsFile { is_partial: true, ..ClientsFile::from_text(&text).unwrap() };

        let plan = scene.plan_of(&file);
        let replaced: Vec<_> = plan.creates().map(|new| new.replaces.clone()).collect();
        prop_assert_eq!(replaced, rows.iter().map(|row| row.client.clone()).collect::<Vec<_>>());
        apply(&plan, &mut scene.clients);
        let after = scene.plan_of(&file);
        prop_assert_eq!(&actions(&after)[..rows.len()], vec![Action::Unchanged; rows.len()]);
        let offered = after.steps.iter().filter_map(|step| Some(after.deletable(step)?.client.id.clone()));
        prop_assert_eq!(offered.collect::<std::collections::HashSet<_>>(), scene.ids_to_replace);
    }
}

#[test]
fn reports_of_two_versions_can_be_joined() {
    let old = include_str!("../../../tests/fixtures/probes-v1.csv");
    let row =
        "far,turbo,bare,Kubeturbo,,,,https://own,,no client,,2027-01-01T09:00:00Z,1,no-volume";
    let report = Report::from_text(&format!("{old}{HEADER},notes\n{row}\n{old}")).unwrap();
    let (bare, others) = report.probes.split_last().unwrap();
    assert_eq!(others, Report::from_text(old).unwrap().probes);
    assert!(!bare.has_volume && others.iter().all(|probe| probe.has_volume));
}

#[test]
fn a_scan_without_probes_still_says_what_it_checked() {
    let report =
        Report::from_text(&format!("{HEADER}\n,,,,,,,,,no probes,,2026-01-15T09:00:00Z,3"));
    let Report { probes, scanned_at, clusters_checked, .. } = report.unwrap();
    assert_eq!((probes.len(), scanned_at.is_some(), clusters_checked), (0, true, 3));
}
