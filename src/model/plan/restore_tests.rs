use proptest::prelude::*;

use super::file::ClientsFile;
use super::restore::Restore;
use super::tests::{Scene, creates, new_names};
use super::{Action, Row, Severity};
use crate::model::inventory::{Facts, Period};
use crate::model::testing::{NOW, awkward_text, exported, jwt, made_at, seeded};
use crate::model::text::tidy;

fn scene() -> Scene {
    Scene::new(&[
        made_at(NOW - 9, "old", "a"),
        made_at(NOW, "new", "renamed"),
        made_at(NOW, "other", "b"),
    ])
}

fn restore(scene: &Scene, text: &str) -> Restore {
    Restore::new(&ClientsFile::from_text(text).unwrap(), &scene.fleet(), scene.inventory.settings())
}

fn edit(scene: &mut Scene, id: &str, values: &[(&str, &str)]) {
    scene.inventory.edit_client(id, &Facts::default(), |facts| {
        values.iter().for_each(|(column, text)| facts.set(column, tidy(text)));
    });
}

const PLACE: [(&str, &str); 4] =
    [("cluster", "East"), ("namespace", "turbo"), ("secretName", "s"), ("format", "Helm values")];

proptest! {
    #![proptest_config(seeded())]

    #[test]
    fn an_export_gives_another_browser_the_same_facts(owner in awkward_text(), note in awkward_text(), is_json: bool) {
        let mut first = scene();
        // A file's line breaks are all read as line feeds, and U+FFFD as damage.
        let [owner, note] = [owner, note].map(|text| text.replace(['\r', '\u{fffd}'], ""));
        edit(&mut first, "old", &PLACE);
        edit(&mut first, "new", &PLACE);
        edit(&mut first, "new", &[("owner", &owner), ("note", &note), ("replaces", "old"), ("rotateAfter", "18mo 2w")]);
        first.inventory.edit_settings(|settings| settings.rotate_after = Period::parse("90").ok());
        let shared = |scene: &Scene| {
            let fleet = scene.fleet();
            let of_entries = fleet.entries().iter().map(|entry| (entry.facts.clone(), entry.standing.due_at, entry.standing.status));
            of_entries.collect::<Vec<_>>()
        };
        let fleet = first.fleet();
        let export = exported(fleet.entries(), first.inventory.settings());
        let text = if is_json { export.json() } else { export.csv() };

        let mut second = scene();
        restore(&second, &text).save(&mut second.inventory, false);
        prop_assert_eq!(shared(&second), shared(&first));
        prop_assert_eq!(&ClientsFile::from_text(&text).unwrap().unknown, &[]);
        prop_assert!(second.plan(&text).steps.iter().all(|step| step.action == Action::Unchanged && step.notes.iter().all(|note| note.severity() == Severity::Detail)));
    }
}

#[test]
fn an_older_file_fills_gaps_and_overwrites_only_when_asked() {
    let mut scene = scene();
    edit(&mut scene, "old", &[("owner", "newer"), ("note", "kept")]);
    let restore = restore(&scene, "name,role,owner,note,rotateAfter\na,OBSERVER,older,,90");
    assert_eq!(restore.conflicts().map(|change| change.column).collect::<Vec<_>>(), ["owner"]);
    for (overwrites, owner) in [(false, "newer"), (true, "older")] {
        restore.save(&mut scene.inventory, overwrites);
        assert_eq!(scene.inventory.client("old").unwrap().texts()[..3], [owner, "kept", "90 days"]);
    }
}

#[test]
fn nothing_is_saved_from_another_instance_or_with_a_token() {
    let foreign =
        restore(&scene(), "name,role,id,owner,instanceLabel\na,OBSERVER,elsewhere,ops,Test");
    assert_eq!((foreign.changes.len(), foreign.unmatched_rows.len()), (0, 1));
    let leaky =
        restore(&scene(), &format!("name,role,note\na,OBSERVER,leaked {}", jwt("{}").expose()));
    assert_eq!((leaky.changes.len(), leaky.refused_values), (0, 1));
}

#[test]
fn a_replacement_inherits_by_every_route_and_its_script_accepts_earlier_attempts() {
    let mut scene = scene();
    edit(&mut scene, "old", &PLACE);
    edit(&mut scene, "old", &[("owner", "ops"), ("note", "why"), ("rotateAfter", "90")]);
    let expected =
        Facts { replaces: "old".into(), ..Facts::clone(scene.inventory.client("old").unwrap()) };
    let from_list = |scene: &Scene| scene.plan_of(&scene.selection(&["old"]));
    for plan in [from_list(&scene), scene.plan("name,role\na,ADVISOR")] {
        assert_eq!(creates(&plan)[0].recorded_facts(), expected);
    }
    for earlier_ids in [&[][..], &["new-3"], &["new-3", "new-4"]] {
        scene.select([0]);
        let plan = from_list(&scene);
        let mut accepted = creates(&plan)[0].earlier_ids.clone();
        accepted.sort();
        assert_eq!(accepted, earlier_ids);
        scene.apply(&plan);
    }
}

#[test]
fn a_name_never_stops_a_replacement_and_is_reserved_within_a_plan() {
    for (first_time, second_time) in [(NOW - 9, NOW), (NOW, NOW - 9)] {
        let scene =
            Scene::new(&[made_at(first_time, "1", "probe"), made_at(second_time, "2", "probe-v2")]);
        let plan = scene.plan_of(&scene.selection(&["1", "2"]));
        assert_eq!(new_names(&plan), ["probe-v3", "probe-v4"]);
    }
}
