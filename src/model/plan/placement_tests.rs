//! Tests of destinations, certificates and rotation dates.

use proptest::prelude::*;

use super::Action::*;
use super::tests::{RELATED_NAME, Scene, actions, apply, creates, remarks};
use super::*;
use crate::i18n::join;
use crate::model::client::Client;
use crate::model::handover::certificates::CertificateFile;
use crate::model::handover::sealing::{Certificate, SealingError};
use crate::model::probes::Report;
use crate::model::testing::{NOW, client, report_text, seeded};

fn aged(id: &str, name: &str, days: i64) -> Client {
    Client { created_at: Some(NOW - days * 86_400), ..client(id, name, "X") }
}

fn certificate(name: &str, key: u8, expires_at: Timestamp) -> CertificateFile {
    let certificate = Certificate { der: vec![key], public_key: vec![key], expires_at };
    CertificateFile { name: name.into(), contents: Ok(certificate.into()), fingerprint: None }
}

#[test]
fn a_row_without_settings_gets_no_format_that_is_only_a_guess() {
    let scene = Scene::new(&[client("1", "old", "PROBE_ADMIN")]);
    let plan = scene.plan("name,purpose,cluster,namespace\nnew,probe,east,Bad_NS\nold,,west,");
    let formats = plan.steps.iter().map(|step| Some(step.destination.as_ref()?.format.key));
    assert_eq!(formats.collect::<Vec<_>>(), [None, Some("Kubernetes Secret")]);
}

#[test]
fn a_row_is_replaced_once_its_newest_client_is_due_or_chosen() {
    let undated = Client { created_at: None, ..client("5", "d", "X") };
    let clients = [
        aged("1", "a", 90),
        aged("2", "b", 400),
        aged("3", "b-v2", 89),
        aged("4", "c", 1),
        undated,
    ];
    let mut scene = Scene::new(&clients);
    scene.select([2]);
    let plan = scene.plan("name,role,rotateAfter\na,X,90\nb,X,90\nc,X,90\nd,X,90");
    assert_eq!(actions(&plan), [Replace, Unchanged, Replace, Unchanged, Superseded]);
    assert!(remarks(&plan)[0].contains("older than the row's rotateAfter"));
    assert_eq!(plan.steps[1].due_at, Some(NOW + 86_400));
    assert!(remarks(&plan)[3].contains("no creation time"));
}

#[test]
fn an_export_with_an_unreadable_new_column_is_an_error() {
    let text =
        "clientName,clientId,role,methods,ttlSeconds,rotateAfter\na,1,X,client_secret_basic,600,6m";
    assert_eq!(actions(&Scene::new(&[aged("1", "a", 1)]).plan(text)), [Error]);
}

#[test]
fn a_sealed_row_needs_exactly_one_valid_certificate_for_its_cluster() {
    let mut scene = Scene::new(&[]);
    for file in [
        certificate("Zu\u{308}rich.PEM", 1, NOW),
        certificate("old.pem", 2, NOW - 1),
        certificate("two.pem", 3, NOW),
        certificate("two.crt", 4, NOW),
        CertificateFile { contents: Err(SealingError::Damaged), ..certificate("bad.pem", 5, NOW) },
    ] {
        scene.certificates.add(file);
    }
    let rows = ["zürich", "", "old", "two", "bad", "none"]
        .map(|cluster| format!("p{cluster},probe,{cluster},sealed"));
    let plan = scene
        .plan(&format!("name,purpose,cluster,format\n{}\nplain,probe,other,", rows.join("\n")));
    assert_eq!(actions(&plan), [Create, Error, Error, Error, Error, Error, Create]);
    for (remark, cause) in
        remarks(&plan)[2..].iter().zip(["expired", "differ", "damaged", "Add none.pem"])
    {
        assert!(remark.contains(cause), "{remark}");
    }
}

#[test]
fn rows_that_share_a_kubernetes_secret_name_each_other() {
    let existing =
        Client { methods: vec!["client_secret_post".into()], ..client("1", "g", "PROBE_ADMIN") };
    let plan = Scene::new(&[existing]).plan(
        "name,purpose,cluster,namespace\na,probe,East,\nb,probe,east,turbonomic\nc,probe,east,other\n\
         d,probe,,\ne,probe,,\nf,probe,west,\ng,probe,west,\nh,terraform,east,",
    );
    assert_eq!(actions(&plan), [Error, Error, Create, Error, Error, Error, Unchanged, Create]);
    let named: Vec<_> = remarks(&plan)
        .iter()
        .map(|remark| remark.split(['“', '”']).nth(1).unwrap_or("").to_owned())
        .collect();
    assert_eq!(named, ["b", "a", "", "e", "d", "g", "", ""]);
}

#[test]
fn a_row_is_applied_once_the_user_has_given_it_a_secret_of_its_own() {
    let (mut scene, text) = (Scene::new(&[]), "name,purpose\na,probe\nb,probe");
    assert_eq!(actions(&scene.plan(text)), [Error, Error]);
    for (column, values, expected) in [
        ("secretName", ["a", "B!"], [Create, Error]),
        ("secretName", ["a", "b"], [Create, Create]),
        ("cluster", ["east", "East"], [Error, Error]),
        ("cluster", ["east", "west"], [Create, Create]),
    ] {
        scene.choices.edits =
            (0..).zip(values.map(|value| [(column, value.into())].into())).collect();
        assert_eq!(actions(&scene.plan(text)), expected, "{values:?}");
    }
}

#[test]
fn a_row_says_if_its_clients_secret_went_elsewhere() {
    let (mut scene, text) =
        (Scene::new(&[]), "name,purpose,cluster,namespace\na,probe,west,turbo\nb,probe,east,");
    scene.choices.edits.insert(0, [("namespace", "mon".into())].into());
    scene.apply(&scene.plan(text));
    scene.choices = Choices::default();
    let [a, b] = &remarks(&scene.plan(text))[..] else { panic!() };
    assert!(a.contains("went to west/mon/turbonomic-credentials") && b.is_empty(), "{a} {b}");
}

#[test]
fn cluster_spellings_that_match_the_same_certificate_are_one_cluster() {
    for [first, second] in [["us west", "US\u{a0}west"], ["Zürich", "Zu\u{308}rich"]] {
        let plan = Scene::new(&[])
            .plan(&format!("name,purpose,cluster\na,probe,{first}\nb,probe,{second}"));
        assert_eq!(actions(&plan), [Error, Error], "{second}");
    }
}

#[test]
fn creating_a_client_with_the_name_of_another_rows_client_makes_both_ambiguous() {
    for days in [1, 400] {
        let plan =
            Scene::new(&[aged("1", "a", days)]).plan("name,role,id,rotateAfter\na,X,1,1y\na,X,,");
        assert_eq!(actions(&plan), [Ambiguous, Ambiguous]);
    }
}

#[test]
fn an_unsuitable_format_gives_only_one_warning() {
    let plan = Scene::new(&[]).plan("name,purpose,role,format\na,,PARKER,tf\nb,terraform,PARKER,");
    assert_eq!(remarks(&plan), ["The Terraform provider rejects the role PARKER."; 2]);
}

/// Plans the rotation of the probes in these rows of a report.
fn rotation(scene: &mut Scene, rows: &[&str], kind: &str, owner: &str) -> Plan {
    let text = report_text(rows, NOW)
        .replace("Kubeturbo", kind)
        .replace(",,own,", &format!(",{owner},own,"));
    let fleet = scene.fleet();
    Report::from_text(&text).unwrap().remember(&mut scene.inventory, &fleet, NOW);
    let mut probes: Vec<_> = scene.inventory.probes().cloned().collect();
    probes.sort_by_key(|probe| probe.cluster.clone());
    scene.plan_of(&Row::of_probes(&probes, &scene.fleet()))
}

#[test]
fn the_owner_of_a_secret_decides_the_format_and_who_delivers_it() {
    for (kind, owner, version, format, is_by_user) in [
        ("Kubeturbo", "", "8.20.6", "Kubernetes Secret", false),
        ("Kubeturbo", "Argo CD", "8.20.6", "Sealed Secret", true),
        ("Kubeturbo", "Flux", "8.20.6", "Sealed Secret", true),
        ("Kubeturbo", "Sealed Secrets", "8.20.6", "Sealed Secret", false),
        ("Kubeturbo", "Helm", "8.20.6", "Helm values", false),
        ("Kubeturbo", "Helm", "8.20.0", "Secret store", true),
        ("Prometurbo", "Helm", "8.20.6", "Secret store", true),
    ] {
        let mut scene =
            Scene { version: Version::find(version), ..Scene::new(&[aged("1", "a", 1)]) };
        scene.certificates.add(certificate("east.pem", 1, NOW));
        let plan = rotation(&mut scene, &["east s 1 own"], kind, owner);
        assert_eq!(creates(&plan)[0].destination.format.key, format, "{kind} {owner} {version}");
        assert_eq!(remarks(&plan)[0].contains("Deliver the file yourself"), is_by_user, "{owner}");
    }
}

#[test]
fn probes_that_would_share_a_file_are_named_and_no_line_is() {
    let plan = rotation(&mut Scene::new(&[]), &["Prod s - own", "prod s - own"], "Kubeturbo", "");
    assert_eq!(actions(&plan), [Error, Error]);
    assert!(remarks(&plan)[0].starts_with("“kubeturbo-prod-turbo-2” has the same Secret."));
}

proptest! {
    #![proptest_config(ProptestConfig { cases: 4000, ..seeded() })]

    #[test]
    fn after_a_rotation_the_same_file_creates_nothing(
        existing in prop::collection::vec((RELATED_NAME, 0..200i64), 0..5),
        rows in prop::collection::vec((RELATED_NAME, "[XXY]", "(100)?", "[0-4]?"), 1..4),
        selected in prop::collection::vec(0..4usize, 0..3),
    ) {
        let clients: Vec<_> = existing.iter().zip(0..).map(|((name, days), id)| aged(&format!("{id}"), name, *days)).collect();
        let lines = rows.iter().map(|(name, role, period, id)| format!("{name},{role},{period},{id}"));
        let text = format!("name,role,rotateAfter,id\n{}", join(lines, "\n"));
        let mut scene = Scene::new(&clients);
        scene.select(selected);
        apply(&scene.plan(&text), &mut scene.clients);
        scene.choices = Choices::default();
        prop_assert!(creates(&scene.plan(&text)).is_empty(), "{}", text);
    }
}
