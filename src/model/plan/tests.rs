use std::iter::zip;

use proptest::prelude::*;

use super::Action::*;
use super::file::{ClientsFile, Position};
use super::reason::Caution;
use super::*;
use crate::model::client::Client;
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
    pub ids_to_replace: HashSet<String>,
    pub inventory: Inventory,
}

impl Scene {
    pub fn new(clients: &[Client]) -> Self {
        let certificates = Certificates::default();
        Self {
            clients: clients.to_vec(),
            user: User::default(),
            certificates,
            ids_to_replace: HashSet::new(),
            inventory: Inventory::default(),
        }
    }

    pub fn plan(&self, text: &str) -> Plan {
        self.plan_of(&ClientsFile::from_text(text).unwrap())
    }

    pub fn plan_of(&self, file: &ClientsFile) -> Plan {
        self.build(|context| Plan::of_file(file, context))
    }

    pub fn fleet(&self) -> Fleet {
        fleet_with(&self.inventory, self.clients.clone())
    }

    /// Creates the plan's clients, and saves their secrets.
    pub fn apply(&mut self, plan: &Plan) {
        let count = self.clients.len();
        apply(plan, &mut self.clients);
        for (planned, created) in plan.creates().zip(&self.clients[count..]) {
            self.inventory.edit_client(&created.id, &planned.recorded_facts(), |facts| {
                facts.saved_at = Some(NOW)
            });
        }
    }

    pub fn build(&self, build: impl FnOnce(&Context) -> Plan) -> Plan {
        let context = Context {
            fleet: &self.fleet(),
            is_fleet_whole: true,
            user: &self.user,
            instance: &settings::read("{}", "https://turbo.example.com").unwrap(),
            version: None,
            now: NOW,
            certificates: &self.certificates,
            ids_to_replace: &self.ids_to_replace,
        };
        build(&context)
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

pub fn apply(plan: &Plan, clients: &mut Vec<Client>) {
    for planned in plan.creates() {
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
        // Rows that share a client each get a replacement, and it stays until all of them have one.
        ("a,X,1\nb,X,1", &["1 a X"], &[Replace, Replace]),
        ("a,X,1\nb,X,1", &["1 a X", "2 b X"], &[Replace, Unchanged]),
        ("a,X,1\nb,X,1", &["1 a X", "2 b X", "3 a-v2 X"], &[Unchanged, Unchanged, Superseded]),
        // An older client is no replacement, whatever its name.
        ("api,X", &["1 api-v2 X", "2 api X"], &[Unchanged, NotInFile]),
        ("api,Y", &["1 api-v2 Y", "2 api X"], &[Replace, NotInFile]),
        ("reports,X,2", &["1 reports X", "2 live X"], &[Replace, NotInFile]),
        (
            "reports,X,2",
            &["1 reports X", "2 live X", "3 reports X"],
            &[Unchanged, Superseded, NotInFile],
        ),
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
fn a_row_and_an_unmatched_client_with_a_similar_name_both_get_a_warning() {
    for (row_name, role, client_name, is_warned) in [
        ("'eu-1'", "OBSERVER", "eu-1", true),
        ("«eu-1»", "OBSERVER", "eu-1-v2", true),
        ("'eu-1-v2'", "OBSERVER", "eu-1-v2", true),
        ("EU_1", "?", "eu-1", true),
        ("zurich", "OBSERVER", "zürich", true),
        ("eu-10", "OBSERVER", "eu-1", false),
        ("++", "OBSERVER", "**", false),
    ] {
        let plan = plan(&format!("{row_name},{role}"), &[&format!("1 {client_name} OBSERVER")]);
        let like_client = Caution::LikeClient(client_name.into());
        let like_row = Caution::LikeRow { row: Position::Line(2), name: row_name.into() };
        assert_eq!(plan.steps[0].cautions.contains(&like_client), is_warned, "{row_name}");
        assert_eq!(plan.steps[1].cautions.contains(&like_row), is_warned, "{row_name}");
    }
}

#[test]
fn a_client_that_appears_anywhere_in_the_file_is_not_offered_for_deletion() {
    for (text, name, line) in [
        ("name,role\nkeep,OBSERVER\nname,id,role\netl,2,OBSERVER", "keep", 2),
        ("name,id,role\netl,1,OBSERVER\nrole,name\nOBSERVER,keep", "keep-v2", 4),
        ("owner,name,role\nops,etl,OBSERVER\nKeep,OBSERVER", "keep", 3),
        ("id,name,role\n1,etl,OBSERVER\n2;keep;OBSERVER", "keep", 3),
        ("name,role\nkeep，OBSERVER", "keep", 2),
        ("name,role\nOBSERVER,keep", "keep", 2),
        ("name,role\nkeep, me,OBSERVER", "keep, me", 2),
        ("name,role\n“keep,OBSERVER", "keep", 2),
        ("keep,OBSERVER\nname,role\netl,OBSERVER", "keep", 1),
        ("name,role,note\netl,OBSERVER,replaces 5e1f-77.", "other", 2),
        ("name,role,note\netl,OBSERVER,【keep】", "keep", 2),
        ("name,role,note\netl,OBSERVER,old\u{1f}keep", "keep", 2),
        ("[Clients]\nname,role,note\netl,OBSERVER,corp\\keep", "corp\\keep", 3),
        (r#"{"name": "etl", "role": "OBSERVER", "clients": [{"name": "keep"}]}"#, "keep", 1),
        (
            "{\"name\": \"etl\", \"role\": \"OBSERVER\",\n\"x\": \"a\\nz\\u00fcrich \\ud83d\\ude00\"}",
            "Zürich 😀",
            2,
        ),
    ] {
        let plan = plan_as("SITE_ADMIN", text, &[client("5e1f-77", name, "OBSERVER")]);
        let step = plan.steps.iter().find(|step| step.client.is_some()).unwrap();
        assert_eq!((step.action, plan.deletable(step)), (NotInFile, None), "{text}");
        assert!(step.reasons[0].to_string().contains(&format!("on line {line},")), "{text}");
    }
}

#[test]
fn a_file_that_may_have_been_misread_allows_no_deletions() {
    let clients =
        ["etl", "backup", "sync", "other", "other-v2"].map(|name| client(name, name, "OBSERVER"));
    let clients = numbered(clients.into());
    for (text, warning) in [
        ("name,role\n\"etl,OBSERVER\nbackup,OBSERVER", "Line 2 has an extra or unclosed quote"),
        ("name,role\n\n,OBSERVER", "Line 3 has no readable name or ID"),
        (
            "name,role,owner\netl,OBSERVER,\"\nbackup,OBSERVER,ops\nsync,OBSERVER,\"",
            "Line 2 has an extra or unclosed quote",
        ),
        ("name,role\netl,OBSERVER\nz\u{fffd}rich,OBSERVER", "Line 3 has characters that could"),
        ("name,role\netl,OBSERVERbackup,OBSERVER", "Line 2 could not be understood"),
        ("name,role,cluster\netl,OBSERVERbackup,OBSERVER", "Line 2 could not be understood"),
        // "backup,OBSERVER" in ASCII, appended to a UTF-16 file.
        ("name,role\netl,OBSERVER\n慢正灵伬卂剅䕖੒", "Line 3 could not be understood"),
        ("name,role\n#REF!,OBSERVER", "Line 2 could not be understood"),
        ("name,role,ttl\netl,OBSERVER,soon", "Line 2 could not be understood"),
    ] {
        let plan = plan_as("SITE_ADMIN", text, &clients);
        assert!(plan.doubt.unwrap().to_string().starts_with(warning), "{text}");
        assert!(plan.count(NotInFile) > 0 && plan.count(Superseded) > 0);
        assert!(plan.steps.iter().all(|step| plan.deletable(step).is_none()), "{text}");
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
    assert_eq!(plan("می\u{200c}خواهم,OBSERVER", &[]).steps[0].cautions, []);
}

#[test]
fn older_clients_that_share_a_rows_name_are_not_offered_for_deletion() {
    let plan = plan("a,X", &["1 a X", "2 a X", "3 a-v2 X"]);
    assert_eq!(actions(&plan), [Unchanged, NotInFile, NotInFile]);
    assert!(plan.steps.iter().all(|step| plan.deletable(step).is_none()));
}

#[test]
fn a_part_of_a_longer_name_does_not_protect_a_client() {
    let rows = ["wanted", "unwant", "want-east", "want.b", "want-v2"]
        .map(|name| format!("{name},ADVISOR"));
    let plan = plan(&rows.join("\n"), &["1 want X"]);
    assert!(plan.deletable(plan.steps.last().unwrap()).is_some());
}

#[test]
fn a_value_that_was_understood_is_not_a_mention() {
    let clients = ["probe", "observer", "east", "role"]
        .map(|name| client(&format!("id-{name}"), name, "OBSERVER"));
    for text in [
        "name,purpose,role,cluster\na,probe,,east\nb,,OBSERVER,",
        r#"[{"name": "a", "purpose": "probe", "cluster": "east"}, {"name": "b", "role": "OBSERVER"}]"#,
    ] {
        let plan = plan_as("SITE_ADMIN", text, &clients);
        assert_eq!(plan.steps.iter().filter_map(|step| plan.deletable(step)).count(), 4, "{text}");
    }
}

#[test]
fn a_replace_step_lists_the_differences_and_the_new_name() {
    let clients = numbered(vec![client("", "a", "OBSERVER"), client("", "a-v4", "OBSERVER")]);
    let plan = plan_as("SITE_ADMIN", "name,role,methods,ttl\na,OBSERVER,post,2h", &clients);
    assert_eq!(
        plan.steps[0].reasons.iter().map(ToString::to_string).collect::<Vec<_>>(),
        [
            "Methods: Basic auth header → Request body",
            "Token lifetime: 10 minutes → 2 hours",
            "The replacement will be named “a-v5”."
        ]
    );
    assert!(plan.steps[0].cautions[0].to_string().contains("over an hour"));
}

#[test]
fn a_replace_step_knows_the_earlier_versions_and_the_other_consumers_of_its_client() {
    let shared = plan("a,X,1\nb,X,1\nc,?,1", &["1 old X"]);
    assert_eq!(shared.creates().map(|new| new.old_consumers).collect::<Vec<_>>(), [3, 3]);
    let third = plan("a,Y", &["0 a-v9 X", "1 a X", "2 a-v2 X", "3 b X"]);
    let planned = third.creates().next().unwrap();
    assert_eq!(
        (&*planned.replaces.as_ref().unwrap().id, &*planned.earlier_ids),
        ("2", &["1".into()][..])
    );
}

#[test]
fn a_replacement_with_another_role_is_questioned_if_only_its_name_links_it() {
    let clients = ["1 api OBSERVER", "2 api-v2 AUTOMATOR"];
    let warnings = |rows| {
        plan(rows, &clients).steps[1].cautions.iter().map(ToString::to_string).collect::<String>()
    };
    assert!(warnings("api,AUTOMATOR").starts_with("The roles differ: this client has OBSERVER"));
    assert_eq!(warnings("api,AUTOMATOR,1"), "");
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
    let rotation = Rotation::of_clients(vec!["1".into(), "2".into()], scene.fleet().into());
    let rotate = |scene: &Scene| scene.build(|context| Plan::of_rotation(&rotation, context));
    scene.apply(&rotate(&scene));
    assert_eq!(
        scene.clients[3..]
            .iter()
            .map(|replacement| (replacement.name.as_str(), replacement.scopes[0].as_str()))
            .collect::<Vec<_>>(),
        [("a-v2", "role:X"), ("b-v4", "role:Y")]
    );
    assert_eq!(actions(&rotate(&scene)), [Superseded, Superseded]);
}

/// Returns every variant of the text that has one quote added or removed.
fn with_a_wrong_quote(good: &str) -> Vec<String> {
    let places = good.char_indices().map(|(at, _)| at).chain([good.len()]);
    let mut texts = Vec::new();
    for (start, end) in places.map(|at| good.split_at(at)) {
        texts.push(format!("{start}\"{end}"));
        texts.extend(end.strip_prefix('"').map(|rest| format!("{start}{rest}")));
    }
    texts
}

proptest! {
    #![proptest_config(ProptestConfig { cases: 40, ..seeded() })]

    #[test]
    fn no_stray_or_missing_quote_makes_a_named_client_deletable(
        names in prop::collection::btree_set("[a-d]([,; \"]{1,2}[a-d])?", 1..5),
        owner in "[a\n,\"]{0,3}",
        order in Just(vec![0, 1, 2]).prop_shuffle(),
        delimiter in prop::sample::select(&b",;\t"[..]),
        quotes_all: bool,
    ) {
        let style = if quotes_all { csv::QuoteStyle::Always } else { csv::QuoteStyle::Necessary };
        let mut writer = csv::WriterBuilder::new().delimiter(delimiter).quote_style(style).from_writer(Vec::new());
        let rows = names.iter().map(|name| [name, "OBSERVER", &owner]);
        for row in [["name", "role", "owner"]].into_iter().chain(rows) {
            writer.write_record(order.iter().map(|index: &usize| row[*index])).unwrap();
        }
        let csv = String::from_utf8(writer.into_inner().unwrap()).unwrap();
        let json: serde_json::Value = names.iter().map(|name| serde_json::json!({ "name": name, "role": "OBSERVER" })).collect();
        let clients = numbered(names.iter().map(|name| client("", name, "OBSERVER")).collect());
        for text in [with_a_wrong_quote(&csv), with_a_wrong_quote(&json.to_string())].concat() {
            if ClientsFile::from_text(&text).is_ok() {
                let plan = plan_as("SITE_ADMIN", &text, &clients);
                prop_assert!(plan.steps.iter().all(|step| plan.deletable(step).is_none()), "{}", text);
            }
        }
    }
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
    fn after_an_apply_the_same_file_creates_nothing(
        existing in prop::collection::vec((RELATED_NAME, "[XY]"), 0..6),
        rows in prop::collection::vec((RELATED_NAME, "[XYY?]", "(-[0-6])?"), 1..6),
    ) {
        let mut clients = numbered(existing.iter().map(|(name, role)| client("", name, role)).collect());
        let lines: Vec<_> = rows.iter().map(|(name, role, id)| format!("{name},{role},{id}")).collect();
        let text = format!("name,role,id\n{}", lines.join("\n"));
        let first = plan_as("SITE_ADMIN", &text, &clients);
        apply(&first, &mut clients);
        let second = plan_as("SITE_ADMIN", &text, &clients);
        prop_assert_eq!(second.creates().count(), 0);
        for (before, after) in first.steps.iter().zip(&second.steps).take(rows.len()) {
            if before.planned.is_some() || before.action == Unchanged {
                prop_assert_eq!(after.action, Unchanged);
            }
        }
    }
}
