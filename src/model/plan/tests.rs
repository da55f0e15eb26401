use std::collections::HashSet;
use std::iter::zip;

use proptest::prelude::*;

use super::Action::*;
use super::file::ClientsFile;
use super::*;
use crate::i18n::join;
use crate::model::client::Client;
use crate::model::handover::PlannedClient;
use crate::model::instance::settings;
use crate::model::instance::user::User;
use crate::model::inventory::Inventory;
use crate::model::testing::{NOW, awkward_text, client, exported, fleet, fleet_with, seeded};

fn plan_as(role: &str, text: &str, clients: &[Client]) -> Plan {
    let user = User { roles: vec![role.into()], ..User::default() };
    Scene { user, ..Scene::new(clients) }.plan(text)
}

/// Owns what a `Context` borrows.
pub struct Scene {
    pub clients: Vec<Client>,
    pub user: User,
    pub certificates: Certificates,
    pub choices: Choices,
    pub version: Option<Version>,
    pub inventory: Inventory,
}

impl Scene {
    pub fn new(clients: &[Client]) -> Self {
        let certificates = Certificates::default();
        Self {
            clients: clients.to_vec(),
            user: User::default(),
            certificates,
            choices: Choices::default(),
            version: None,
            inventory: Inventory::default(),
        }
    }

    pub fn plan(&self, text: &str) -> Plan {
        self.plan_of(&ClientsFile::from_text(text).unwrap().rows)
    }

    pub fn select(&mut self, numbers: impl IntoIterator<Item = usize>) {
        self.choices.selected.extend(numbers.into_iter().map(|number| (number, true)));
    }

    pub fn selection(&self, ids: &[&str]) -> Vec<Row> {
        let fleet = self.fleet();
        Row::of_clients(
            &ids.iter().map(|id| fleet.get(id).unwrap().client.clone()).collect::<Vec<_>>(),
        )
    }

    pub fn fleet(&self) -> Fleet {
        fleet_with(&self.inventory, self.clients.clone())
    }

    /// Creates the plan's clients, and saves their secrets.
    pub fn apply(&mut self, plan: &Plan) {
        let count = self.clients.len();
        apply(plan, &mut self.clients);
        for (planned, created) in creates(plan).into_iter().zip(&self.clients[count..]) {
            self.inventory.edit_client(&created.id, &planned.recorded_facts(), |facts| {
                facts.saved_at = Some(NOW)
            });
        }
        let applied: Vec<_> =
            plan.steps.iter().filter(|step| step.planned.is_some()).cloned().collect();
        self.choices.note_applied(&applied);
    }

    pub fn plan_of(&self, rows: &[Row]) -> Plan {
        let context = Context {
            fleet: &self.fleet(),
            is_fleet_whole: true,
            user: &self.user,
            instance: &settings::read("{}", "https://turbo.example.com").unwrap(),
            version: self.version.as_ref(),
            now: NOW,
            certificates: &self.certificates,
            choices: &self.choices,
        };
        Plan::new(rows, &context)
    }
}

/// Each of `clients` has the form "id name role", and is newer than the one before it.
fn plan(rows: &str, clients: &[&str]) -> Plan {
    let parse = |(text, age): (&&str, _)| {
        let words: Vec<_> = text.split(' ').collect();
        Client { created_at: Some(NOW + age), ..client(words[0], words[1], words[2]) }
    };
    plan_as(
        "SITE_ADMIN",
        &format!("name,role,id\n{rows}"),
        &clients.iter().zip(-100..).map(parse).collect::<Vec<_>>(),
    )
}

pub fn actions(plan: &Plan) -> Vec<Action> {
    plan.steps.iter().map(|step| step.action).collect()
}

pub fn creates(plan: &Plan) -> Vec<&PlannedClient> {
    plan.steps.iter().filter_map(|step| step.planned.as_deref()).collect()
}

pub fn new_names(plan: &Plan) -> Vec<&str> {
    creates(plan).iter().map(|planned| &*planned.client.name).collect()
}

pub fn remarks(plan: &Plan) -> Vec<String> {
    plan.steps.iter().map(|step| join(&step.notes, " ")).collect()
}

/// The downloaded plan's cells in these columns.
fn downloaded(plan: &Plan, columns: &[&str]) -> Vec<String> {
    let text = report::csv(plan, &Default::default());
    let mut reader = csv::Reader::from_reader(text.as_bytes());
    let header = reader.headers().unwrap().clone();
    let at = |column| header.iter().position(|heading| heading == column).unwrap();
    reader
        .records()
        .flatten()
        .map(|row| join(columns.iter().map(|column| &row[at(*column)]), " "))
        .collect()
}

fn export_of(clients: &[Client]) -> String {
    exported(fleet(clients.to_vec()).entries(), &Default::default()).csv()
}

/// Creates the plan's clients as another browser would, which leaves no record here.
pub fn apply(plan: &Plan, clients: &mut Vec<Client>) {
    for planned in creates(plan) {
        let mut created = Client {
            id: format!("new-{}", clients.len()),
            created_at: Some(NOW + clients.len() as i64),
            ..Client::default()
        };
        planned.client.complete(&mut created);
        clients.push(created);
    }
}

#[test]
fn rows_match_by_id_then_by_name_and_never_by_a_guess() {
    for (rows, clients, expected) in [
        ("a,X", &["1 b X"][..], &[Create, NotInFile][..]),
        ("A,X,elsewhere", &["1 a X"], &[Unchanged]),
        ("a,Y", &["1 a X"], &[Replace]),
        ("a,Y,1", &["1 a X", "2 a-v2 Y"], &[Unchanged, Superseded]),
        ("a,X,1", &["1 a X", "2 a-v2 X"], &[Unchanged, Superseded]),
        ("b,X,1", &["1 a X"], &[Replace]),
        ("a,X", &["1 a X", "2 a Y"], &[Ambiguous]),
        ("a,X,1", &["1 a X", "2 a Y"], &[Unchanged, NotInFile]),
        ("a,X,1\na-v2-of-1,X,2", &["1 a X", "2 a-v2-of-1 X"], &[Unchanged, Unchanged]),
        ("a-v3-of-9,Y,1", &["1 a-v3-of-9 X", "2 a-v4-of-1 Y"], &[Unchanged, Superseded]),
        ("a,X\na,X", &["1 a X"], &[Ambiguous, Ambiguous]),
        ("a,X,1\nA,X,1", &["1 a X"], &[Ambiguous, Ambiguous]),
        ("alpha,X,\nbeta,X,1", &["1 alpha X"], &[Ambiguous, Ambiguous]),
        ("a,\nb,", &["1 a X"], &[Unchanged, Error]),
        ("a,X,gone", &[], &[Deleted]),
        // Rows that share a client each get a replacement, and it stays until all of them have one.
        ("a,X,1\nb,X,1", &["1 a X"], &[Replace, Replace]),
        ("a,X,1\nb,X,1", &["1 a X", "2 b X"], &[Replace, Unchanged]),
        ("a,X,1\nb,X,1", &["1 a X", "2 b X", "3 a-v2 X"], &[Unchanged, Unchanged, Superseded]),
        // An older client is no replacement, whatever its name.
        ("api,X", &["1 api-v2 X", "2 api X"], &[Unchanged, NotInFile]),
        ("api,Y", &["1 api-v2 Y", "2 api X"], &[Replace, NotInFile]),
        ("reports,X,2", &["1 reports X", "2 live X"], &[Replace, NotInFile]),
        ("reports,X,2", &["1 reports X", "2 live X", "3 reports X"], &[Ambiguous, Superseded]),
        ("a,X\na-v2,X", &["1 a X"], &[Unchanged, Create]),
        ("a,Y\na-v2,X", &["1 a X", "2 a-v2 X"], &[Ambiguous, Unchanged]),
        ("a,?", &["1 a X"], &[Error]),
        ("a,ADMINISTRATOR", &["1 a X"], &[Error]),
        ("a,ADMINISTRATOR", &["1 a ADMINISTRATOR"], &[Unchanged]),
    ] {
        assert_eq!(actions(&plan(rows, clients)), expected, "{rows:?} against {clients:?}");
    }
}

#[test]
fn a_new_row_with_a_name_like_an_unmatched_clients_gets_a_warning() {
    for (row_name, role, client_name, is_warned) in [
        ("'eu-1'", "OBSERVER", "eu-1", true),
        ("«eu-1»", "OBSERVER", "eu-1-v2", true),
        ("'eu-1-v2'", "OBSERVER", "eu-1-v2", true),
        ("EU_1", "OBSERVER", "eu-1", true),
        ("zurich", "OBSERVER", "zürich", true),
        ("eu-10", "OBSERVER", "eu-1", false),
        ("++", "OBSERVER", "**", false),
    ] {
        let plan = plan(&format!("{row_name},{role}"), &[&format!("1 {client_name} OBSERVER")]);
        let like_client = Note::LikeClient(client_name.into());
        assert_eq!(plan.steps[0].notes.contains(&like_client), is_warned, "{row_name}");
    }
}

#[test]
fn an_old_export_creates_only_the_deleted_clients_that_are_selected() {
    let then = numbered(
        [("root", "ADMINISTRATOR"), ("nightly", "X"), ("nightly", "X")]
            .map(|(name, role)| client("", name, role))
            .into(),
    );
    let (text, mut scene) = (export_of(&then), Scene::new(&then[1..2]));
    let plan = scene.plan(&text);
    let mut rows = downloaded(&plan, &["action", "clientName", "clientId", "selected"]);
    rows.sort();
    assert_eq!(rows, ["Deleted nightly '-2 no", "Deleted root '-0 no", "Unchanged nightly '-1 no"]);
    assert!(creates(&plan).is_empty());

    scene.select(plan.steps.iter().position(|step| step.name == "root"));
    scene.apply(&scene.plan(&text));
    assert_eq!(scene.clients[1..].iter().map(Client::label).collect::<Vec<_>>(), ["root"]);
    assert!(creates(&scene.plan(&text)).is_empty());
}

#[test]
fn the_download_has_both_roles_of_a_client_that_was_created_again() {
    let plan = Scene::new(&[client("2", "a", "ADMINISTRATOR")])
        .plan(&export_of(&[client("1", "a", "OBSERVER")]));
    assert_eq!(
        downloaded(&plan, &["clientId", "role", "currentRole", "selected"]),
        ["2 OBSERVER ADMINISTRATOR no"]
    );
    assert!(downloaded(&plan, &["warnings"])[0].ends_with("Role: OBSERVER → ADMINISTRATOR"));
}

#[test]
fn a_downloaded_plan_names_each_client_once_after_a_replacement() {
    let mut scene = Scene::new(&[client("1", "a", "X")]);
    scene.apply(&scene.plan("name,role\na,Y"));
    let evidence = report::csv(&scene.plan("name,role\na,Y"), &Default::default());
    assert_eq!(
        downloaded(&scene.plan(&evidence), &["action", "clientName"]),
        ["Unchanged a-v2", "Unchanged a"]
    );
}

#[test]
fn a_line_that_was_not_understood_is_named() {
    for (text, line) in [
        ("name,role\n\"etl,OBSERVER\nbackup,OBSERVER", Some(2)),
        ("name,role\n\n,OBSERVER", Some(3)),
        ("name,role,owner\netl,OBSERVER,\"\nbackup,OBSERVER,ops\nsync,OBSERVER,\"", Some(2)),
        ("name,role\netl,OBSERVER\nz\u{fffd}rich,OBSERVER", Some(3)),
        ("name,role\netl,OBSERVERbackup,OBSERVER", Some(2)),
        // "backup,OBSERVER" in ASCII, appended to a UTF-16 file.
        ("name,role\netl,OBSERVER\n慢正灵伬卂剅䕖੒", Some(3)),
        ("name,role\n#REF!,OBSERVER", Some(2)),
        ("name,role,ttl\netl,OBSERVER,soon", Some(2)),
        ("name,role\nOBSERVER report,observer", None),
        ("|name|role|\n|---|:-:|\n|etl|OBSERVER|", None),
    ] {
        assert_eq!(
            Scene::new(&[]).plan(text).first_unread_row(),
            line.map(file::Position::Line),
            "{text}"
        );
    }
}

#[test]
fn unusual_input_is_read_correctly_or_reported() {
    let etl = r#""name": "etl", "role": "OBSERVER""#;
    let flattened = r#""tokenSettings": {"accessToken": "@{ttlSeconds=7200}"}"#;
    for (text, expected) in [
        (
            &*format!("[{{{etl}}}, {{{etl}}}]"),
            &[(Ambiguous, "Entry 2"), (Ambiguous, "Entry 1")][..],
        ),
        (&format!(r#"{{{etl}, "role": "SITE_ADMIN"}}"#), &[(Error, "conflicts with")]),
        (&format!("{{{etl}, {flattened}}}"), &[(Error, "-Depth 5")]),
        (
            "name,role\n# retired,ADMINISTRATOR\n// old,OBSERVER",
            &[(Error, "cannot have comments"); 2],
        ),
        ("name,role,id\n\"#1\",OBSERVER,\n#2,OBSERVER,2", &[(Create, ",#1,"), (Deleted, ",#2,")]),
        ("name,role\n“etl”,OBSERVER", &[(Create, ",etl,")]),
        (&format!("// Ours\n{{{etl}}}"), &[(Create, ",etl,")]),
        (&format!("```json\n{{{etl}}}\n```"), &[(Create, ",etl,")]),
        ("name,role,ttl\netl,OBSERVER,00:15:00", &[(Create, "15 minutes")]),
        ("name,role\ne\x07tl,OBSERVER", &[(Create, "control character")]),
    ] {
        let plan = plan_as("SITE_ADMIN", text, &[]);
        assert_eq!(plan.steps.len(), expected.len(), "{text}");
        let sheet = report::csv(&plan, &Default::default());
        for ((step, line), (action, words)) in zip(&plan.steps, sheet.lines().skip(1)).zip(expected)
        {
            assert!(step.action == *action && line.contains(words), "{line}");
        }
    }
    assert_eq!(plan("می\u{200c}خواهم,OBSERVER", &[]).steps[0].notes, []);
}

#[test]
fn a_replace_step_lists_the_differences_and_the_new_name() {
    let clients = numbered(vec![client("", "a", "OBSERVER"), client("", "a-v4", "OBSERVER")]);
    let plan = plan_as("SITE_ADMIN", "name,role,methods,ttl\na,OBSERVER,post,2h", &clients);
    let notes: Vec<_> = plan.steps[0].notes.iter().map(ToString::to_string).collect();
    assert_eq!(
        notes[2..5],
        [
            "Methods: Basic auth header → Request body",
            "Token lifetime: 10 minutes → 2 hours",
            "The new client will be named “a-v5”."
        ]
    );
    assert!(notes[5].contains("over an hour"));
}

#[test]
fn a_replace_step_knows_the_earlier_versions_and_the_other_consumers_of_its_client() {
    let shared = plan("a,X,1\nb,X,1\nc,?,1", &["1 old X"]);
    assert_eq!(creates(&shared).iter().map(|new| new.old_consumers).collect::<Vec<_>>(), [3, 3]);
    let third = plan("a,Y", &["0 a-v9 X", "1 a X", "2 a-v2 X", "3 b X"]);
    let planned = creates(&third)[0];
    assert_eq!(
        (&*planned.replaces.as_ref().unwrap().id, &*planned.earlier_ids),
        ("2", &["1".into()][..])
    );
}

#[test]
fn a_replacement_with_another_role_is_questioned_if_only_its_name_links_it() {
    let clients = ["1 api OBSERVER", "2 api-v2 AUTOMATOR"];
    assert!(
        remarks(&plan("api,AUTOMATOR", &clients))[1]
            .contains("The roles differ: this client has OBSERVER")
    );
}

#[test]
fn a_script_client_from_an_earlier_release_still_matches_its_purpose() {
    let scene = Scene::new(&[client("1", "a", "OBSERVER")]);
    assert_eq!(actions(&scene.plan("name,purpose\na,read-only")), [Unchanged]);
    assert_eq!(actions(&scene.plan("name,purpose,methods\na,read-only,both")), [Replace]);
}

#[test]
fn methods_are_sets_and_defaults_are_filled_in() {
    let both = Client {
        methods: vec!["CLIENT_SECRET_POST".into(), "client_secret_basic".into()],
        ..client("1", "a", "X")
    };
    let bare = Client { methods: Vec::new(), ttl_seconds: None, ..client("2", "b", "X") };
    let plan = plan_as(
        "SITE_ADMIN",
        "name,role,methods,ttl\na,X,basic post,\nb,X,basic,10m",
        &[both, bare],
    );
    assert_eq!(actions(&plan), [Unchanged, Unchanged]);
}

#[test]
fn a_rotation_makes_one_replacement_for_each_client_however_often_it_is_applied() {
    let mut scene =
        Scene::new(&[client("1", "a", "X"), client("2", "b-v3", "Y"), client("3", "c", "X")]);
    let rows = scene.selection(&["1", "2"]);
    scene.apply(&scene.plan_of(&rows));
    assert_eq!(
        scene.clients[3..]
            .iter()
            .map(|replacement| (replacement.name.as_str(), replacement.scopes[0].as_str()))
            .collect::<Vec<_>>(),
        [("a-v2", "role:X"), ("b-v4", "role:Y")]
    );
    let again = scene.plan_of(&rows);
    assert!(
        creates(&again).is_empty()
            && remarks(&again)[0].contains("already has the replacement “a-v2”")
    );
    scene.select([0]);
    assert_eq!(new_names(&scene.plan_of(&rows)), ["a-v3"]);
}

pub const RELATED_NAME: &str = "[aabA](-v[1-4](-of-[0-39])?)?";

fn odd_client() -> impl Strategy<Value = Client> {
    let scopes = prop::collection::vec("role:[A-Ca]{1,2}|role:ADMINISTRATOR|openid", 0..3);
    let methods = prop::collection::vec("client_secret_basic|client_secret_post|mtls", 0..3);
    let seconds = prop::option::of(prop_oneof![Just(0), Just(600), any::<u64>()]);
    (prop_oneof![RELATED_NAME.boxed(), awkward_text().boxed()], scopes, methods, seconds).prop_map(
        |(name, scopes, methods, ttl_seconds)| Client {
            name,
            scopes,
            methods,
            ttl_seconds,
            ..Client::default()
        },
    )
}

fn numbered(clients: Vec<Client>) -> Vec<Client> {
    clients
        .into_iter()
        .zip(0..)
        .map(|(client, id)| Client {
            id: format!("-{id}"),
            created_at: Some(NOW - 60 + id),
            ..client
        })
        .collect()
}

proptest! {
    #![proptest_config(ProptestConfig { cases: 3000, ..seeded() })]

    #[test]
    fn an_export_imports_as_all_unchanged(clients in prop::collection::vec(odd_client(), 1..8).prop_map(numbered)) {
        let (fleet, settings) = (fleet(clients.clone()), Default::default());
        let export = exported(fleet.entries(), &settings);
        for text in [export.csv(), export.json()] {
            let plan = plan_as("SITE_ADMIN", &text, &clients);
            prop_assert_eq!(actions(&plan), vec![Unchanged; clients.len()]);
        }
    }

    #[test]
    fn the_same_rows_give_the_same_plan_in_every_syntax(
        existing in prop::collection::vec((RELATED_NAME, "[XY]"), 0..6),
        rows in prop::collection::vec((RELATED_NAME, "[XYY?]"), 1..6),
    ) {
        let clients = numbered(existing.iter().map(|(name, role)| client("", name, role)).collect());
        let outline = |text: &str| {
            let plan = plan_as("SITE_ADMIN", text, &clients);
            plan.steps.iter().map(|step| (step.action, step.name.clone(), step.planned.clone())).collect::<Vec<_>>()
        };
        let lines: Vec<_> = rows.iter().map(|(name, role)| format!("{name},{role}")).collect();
        let csv = format!("name,role\n{}", lines.join("\n"));
        let json: serde_json::Value = rows.iter().map(|(name, role)| serde_json::json!({ "name": name, "role": role })).collect();
        for text in [csv.replace(',', "\t"), format!("{json}"), format!("{json:#}")] {
            prop_assert_eq!(outline(&text), outline(&csv));
        }
    }

    #[test]
    fn only_selected_rows_are_sent_with_their_own_name_and_secret_and_only_once(
        existing in prop::collection::vec((RELATED_NAME, "[XY]"), 0..6),
        rows in prop::collection::vec((RELATED_NAME, "[XYY?]", "(-[0-6])?", "(1h)?", "([eEw]?,k8s,[st]|,,)"), 1..6),
        selected in prop::collection::hash_map(0..5usize, any::<bool>(), 0..4),
        is_recorded: bool,
    ) {
        let mut scene = Scene::new(&numbered(existing.iter().map(|(name, role)| client("", name, role)).collect()));
        scene.choices.selected = selected.clone();
        let lines = rows.iter().map(|(name, role, id, ttl, place)| format!("{name},{role},{id},{ttl},{place}"));
        let text = format!("name,role,id,ttl,cluster,format,secretName\n{}", join(lines, "\n"));
        let first = scene.plan(&text);
        let sent: Vec<_> = first.steps.iter().filter(|step| step.planned.is_some()).cloned().collect();
        let (mut names, mut secrets) = (HashSet::new(), HashSet::new());
        for step in &sent {
            let is_proposed = matches!(step.proposed, Create | Replace);
            prop_assert!(selected.get(&step.number).copied().unwrap_or(is_proposed) && step.is_selected == Some(true));
            let name = &step.planned.as_ref().unwrap().client.name;
            prop_assert!(names.insert(name.to_lowercase()) && !scene.fleet().has_name(name), "{}", text);
            let place = rows[step.number].4.to_lowercase();
            prop_assert!(place == ",," || secrets.insert(place), "{}", text);
        }
        if is_recorded {
            scene.apply(&first);
        } else {
            apply(&first, &mut scene.clients);
            scene.choices.note_applied(&sent);
        }
        let second = scene.plan(&text);
        prop_assert!(creates(&second).is_empty(), "{}\n{:?} then {:?}", text, new_names(&first), new_names(&second));
    }
}
