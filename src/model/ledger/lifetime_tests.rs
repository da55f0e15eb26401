//! Whole lifetimes of a small fleet in several tabs, checked against a world that knows where every
//! secret really is.

use proptest::prelude::*;

use super::tests::{Tab, observer};
use super::*;
use crate::model::client::Client;
use crate::model::fleet::proof::Proof;
use crate::model::fleet::status::Status;
use crate::model::probes::Report;
use crate::model::testing::{Disk, NOW, made_at, report_text, seeded};

/// Each is a cluster with one Secret, and the ID and name of the first client in that Secret.
const PLACES: [&str; 2] = ["a", "b"];
const DAY: i64 = 86_400;

#[derive(Clone, Copy, Debug)]
enum Event {
    /// Asks for a replacement of the first client of this place.
    Send(usize),
    /// The server works on one of its requests, even if the browser has given up on it.
    TakeEffect(usize),
    /// The oldest request of the tab ends. It brings the secret if it took effect and `is_delivered`.
    Respond {
        is_delivered: bool,
    },
    /// All three at once, followed by `Save`.
    Rotate(usize),
    /// `Rotate`, and then a rollout of the new client that ends with `OpenLink`.
    Switch(usize),
    Save,
    /// A place's Secret gets one of the clients whose secret someone has, which may be an old one.
    Deliver(usize, usize),
    Scan(usize),
    /// `rollout.sh` prints its link, which stays open in the tab.
    OpenLink,
    EditOwner(usize),
    DeleteElsewhere(usize),
    ReadList,
    Dismiss,
    /// Also stands for a closed tab. The computer's clock may have jumped by this many seconds.
    Reload(i64),
    OpenTab,
    /// The tab gets a `storage` event. Until then, it is as if it were asleep.
    Wake,
    Wait(i64),
}

fn event() -> impl Strategy<Value = (usize, Event)> {
    let place = || 0..PLACES.len();
    let event = prop_oneof![
        4 => place().prop_map(Event::Send),
        5 => (0..3usize).prop_map(Event::TakeEffect),
        4 => prop::bool::weighted(0.6).prop_map(|is_delivered| Event::Respond { is_delivered }),
        3 => place().prop_map(Event::Rotate),
        3 => place().prop_map(Event::Switch),
        2 => Just(Event::Save),
        4 => (place(), 0..4usize).prop_map(|(place, choice)| Event::Deliver(place, choice)),
        4 => place().prop_map(Event::Scan),
        3 => Just(Event::OpenLink),
        2 => (0..6usize).prop_map(Event::EditOwner),
        1 => (2..8usize).prop_map(Event::DeleteElsewhere),
        3 => Just(Event::ReadList),
        1 => Just(Event::Dismiss),
        2 => prop::sample::select(&[0, -30, 900, 60 * DAY]).prop_map(Event::Reload),
        2 => Just(Event::OpenTab),
        2 => Just(Event::Wake),
        1 => prop::sample::select(&[360, 7 * DAY]).prop_map(Event::Wait),
    ];
    (0..3usize, event)
}

struct Sent {
    name: String,
    place: usize,
    at: Timestamp,
    client_id: Option<String>,
}

#[derive(Default)]
struct Page {
    tab: Tab,
    /// Each with its position in `World::sent`.
    pending: Vec<(RequestId, usize)>,
    on_screen: Vec<(RequestId, String)>,
    /// When the link was printed.
    linked_at: Timestamp,
}

#[derive(Default)]
struct World {
    pages: Vec<Page>,
    disk: Arc<Disk>,
    clients: Vec<Client>,
    sent: Vec<Sent>,
    saved_ids: Vec<String>,
    /// The client in each place's Secret.
    held_ids: Vec<String>,
    /// When each place was last scanned, and what its Secret held then.
    last_scans: HashMap<usize, (Timestamp, String)>,
    now: Timestamp,
    /// How far ahead the clock of the computer that runs the scripts is.
    script_clock_error: i64,
}

impl World {
    fn new(script_clock_error: i64) -> Self {
        let clients = PLACES.map(|name| made_at(NOW - DAY, name, name)).into();
        let held_ids = PLACES.map(String::from).into();
        let mut world = Self { clients, held_ids, now: NOW, script_clock_error, ..Self::default() };
        world.pages.push(world.new_page(0));
        world
    }

    fn new_page(&self, clock_error: i64) -> Page {
        let tab = Tab::open(self.now.unsigned_abs(), &self.disk);
        Page {
            tab: Tab { clock_error_ms: clock_error * 1000, now: self.now, ..tab },
            ..Page::default()
        }
    }

    fn happen(&mut self, position: usize, event: Event) {
        self.now += 3;
        let (page_count, position) = (self.pages.len(), position % self.pages.len());
        let Page { tab, pending, on_screen, linked_at } = &mut self.pages[position];
        tab.now = self.now;
        match event {
            Event::Send(place) => {
                // Some names repeat, as they do when a request is retried.
                let name = format!("{}-v{}", PLACES[place], 2 + self.sent.len() / 3);
                let [cluster, namespace, secret_name] =
                    [PLACES[place], "turbo", "s"].map(String::from);
                let facts = Facts {
                    replaces: cluster.clone(),
                    cluster,
                    namespace,
                    secret_name,
                    ..Facts::default()
                };
                pending.push((tab.send(&observer(&name), facts), self.sent.len()));
                self.sent.push(Sent { name, place, at: self.now, client_id: None });
            }
            Event::TakeEffect(skipped) => {
                let is_waiting = |sent: &Sent| sent.client_id.is_none() && self.now - sent.at < 250;
                if let Some((number, sent)) = self
                    .sent
                    .iter_mut()
                    .enumerate()
                    .rev()
                    .filter(|(_, sent)| is_waiting(sent))
                    .nth(skipped)
                {
                    let id = sent.client_id.insert(format!("id-{number}"));
                    self.clients.push(made_at(self.now, id, &sent.name));
                }
            }
            Event::Respond { is_delivered } if !pending.is_empty() => {
                let (request, number) = pending.remove(0);
                let id = self.sent[number].client_id.clone().filter(|_| is_delivered);
                tab.end(
                    request,
                    id.as_ref().map_or(Response::Unclear, |_| Response::Accepted),
                    id.as_deref(),
                );
                on_screen.extend(id.map(|id| (request, id)));
            }
            Event::Rotate(place) => {
                let steps = [
                    Event::Send(place),
                    Event::TakeEffect(0),
                    Event::Respond { is_delivered: true },
                    Event::Save,
                ];
                steps.into_iter().for_each(|step| self.happen(position, step));
            }
            Event::Switch(place) => {
                let steps = [Event::Rotate(place), Event::Deliver(place, 0), Event::OpenLink];
                steps.into_iter().for_each(|step| self.happen(position, step));
            }
            Event::Save => {
                for (request, id) in on_screen.drain(..) {
                    tab.save(request, &id);
                    self.saved_ids.push(id);
                }
            }
            Event::Deliver(place, choice) => {
                let own = self
                    .sent
                    .iter()
                    .rev()
                    .filter(|sent| sent.place == place)
                    .filter_map(|sent| sent.client_id.clone());
                let known: Vec<_> = own
                    .filter(|id| self.saved_ids.contains(id))
                    .chain([PLACES[place].into()])
                    .collect();
                self.held_ids[place].clone_from(&known[choice % known.len()]);
            }
            Event::Scan(place) => {
                let row = format!("{} s {} own", PLACES[place], self.held_ids[place]);
                let report =
                    Report::from_text(&report_text(&[&row], self.now + self.script_clock_error))
                        .unwrap();
                report.remember(&mut tab.inventory, &tab.fleet, self.now);
                self.last_scans.insert(place, (self.now, self.held_ids[place].clone()));
            }
            Event::OpenLink => {
                let pairs = PLACES
                    .map(String::from)
                    .into_iter()
                    .zip(self.held_ids.clone())
                    .filter(|(old, new)| old != new);
                tab.proof = Some(Proof {
                    pairs: pairs.collect(),
                    time: self.now + self.script_clock_error,
                });
                *linked_at = self.now;
            }
            Event::EditOwner(number) => {
                if let Some(entry) = tab.fleet.entries().get(number) {
                    tab.inventory.edit_client(&entry.client.id, &entry.facts, |facts| {
                        facts.owner = position.to_string()
                    });
                }
            }
            Event::DeleteElsewhere(number) if number < self.clients.len() => {
                drop(self.clients.remove(number))
            }
            Event::ReadList => _ = tab.read(&self.clients),
            Event::Dismiss => {
                tab.notices().iter().for_each(|(id, _)| tab.ledger.dismiss(&mut tab.inventory, *id))
            }
            Event::Wake => {
                tab.inventory.read_all();
                tab.derive_again();
            }
            Event::Reload(clock_error) => self.pages[position] = self.new_page(clock_error),
            Event::OpenTab if page_count < 3 => self.pages.push(self.new_page(0)),
            Event::Wait(seconds) => self.now += seconds,
            Event::Respond { .. } | Event::OpenTab | Event::DeleteElsewhere(_) => {}
        }
    }

    /// What a tab shows once it has read the list, as it does before a deletion. The tab and the
    /// storage themselves stay as they are.
    fn view_of(&self, page: &Page) -> Tab {
        let disk = Arc::new(Disk {
            entries: self.disk.entries.lock().unwrap().clone().into(),
            ..Disk::default()
        });
        let Tab { ledger, proof, clock_error_ms, .. } = &page.tab;
        let (ledger, proof, clock_error_ms) = (ledger.clone(), proof.clone(), *clock_error_ms);
        let mut view = Tab { ledger, proof, clock_error_ms, now: self.now, ..Tab::open(0, &disk) };
        view.read(&self.clients);
        view
    }

    fn assert_every_tab_is_right(&self) {
        for page in &self.pages {
            let view = self.view_of(page);
            for sent in &self.sent {
                let Some(entry) = sent.client_id.as_ref().and_then(|id| view.fleet.get(id)) else {
                    continue;
                };
                let id = &entry.client.id;
                let is_saved = self.saved_ids.contains(id);
                assert_eq!(entry.unsaved.is_none(), is_saved, "{id}");
                assert!(
                    !(is_saved && view.unsaved_ids().contains(id)),
                    "{id} is saved, and is reported"
                );
                let old = view.fleet.get(PLACES[sent.place]).unwrap();
                let is_needed = old.standing.replacements.contains(&entry.client) && !is_saved;
                assert!(
                    !is_needed || !view.warnings(&old.client.id).is_empty(),
                    "{id} does not guard its old client"
                );
            }
            for (place, name) in PLACES.iter().enumerate() {
                let linked =
                    view.proof.iter().flat_map(|proof| &proof.pairs).find(|(old, _)| old == name);
                let linked = linked
                    .filter(|(_, new)| view.fleet.get(new).is_some())
                    .map(|(_, new)| (page.linked_at, new.clone()));
                let Some((_, id)) = linked.max(self.last_scans.get(&place).cloned()) else {
                    continue;
                };
                let Some(entry) = view.fleet.get(&id) else { continue };
                assert!(entry.standing.is_in_use(), "{id} was last seen in use");
                assert!(
                    !matches!(
                        entry.standing.status,
                        Some(Status::ReadyToDelete | Status::UnusedReplacement)
                    ),
                    "{id} is in use"
                );
            }
        }
    }

    fn statuses_at_next_visit(&self) -> Vec<Option<Status>> {
        let view = self.view_of(&self.new_page(0));
        self.clients.iter().map(|client| view.status(&client.id)).collect()
    }
}

fn played(events: &[(usize, Event)]) -> World {
    let mut world = World::new(0);
    events.iter().for_each(|(position, event)| world.happen(*position, *event));
    world
}

fn write() -> impl Strategy<Value = Event> {
    prop_oneof![
        Just(Event::Save),
        Just(Event::Dismiss),
        Just(Event::ReadList),
        (0..PLACES.len()).prop_map(Event::Scan),
        (0..6usize).prop_map(Event::EditOwner),
    ]
}

proptest! {
    #![proptest_config(ProptestConfig { cases: 400, ..seeded() })]

    #[test]
    fn a_saved_client_is_never_unsaved_and_one_in_use_is_never_ready_to_delete(
        events in prop::collection::vec(event(), 1..50),
        script_clock_error in prop::sample::select(&[0, -1, 400 * DAY]),
    ) {
        let mut world = World::new(script_clock_error);
        for (position, event) in events {
            world.happen(position, event);
            world.assert_every_tab_is_right();
        }
    }

    #[test]
    fn the_order_in_which_tabs_write_changes_no_status(
        events in prop::collection::vec(event(), 1..40),
        writes in (write(), write(), write()),
        order in Just(vec![0, 1, 2]).prop_shuffle(),
    ) {
        let start = [&[(0, Event::OpenTab); 2][..], &events].concat();
        let writes = <[Event; 3]>::from(writes);
        let in_order = |order: &[usize]| {
            let last: Vec<_> = order.iter().map(|tab| (*tab, writes[*tab])).collect();
            played(&[&start[..], &last].concat()).statuses_at_next_visit()
        };
        prop_assert_eq!(in_order(&order), in_order(&[0, 1, 2]));
    }
}

#[test]
fn a_rotation_with_a_lost_zip_passes_through_every_status() {
    use Status::*;
    let mut world = World::new(0);
    for (event, expected) in [
        (Event::Wait(400 * DAY), &[Some(Due)][..]),
        (Event::Rotate(0), &[Some(HasReplacement), None]),
        (Event::Scan(0), &[Some(NotSwitched), None]),
        (Event::Send(0), &[Some(NotSwitched), None]),
        (Event::TakeEffect(0), &[Some(NotSwitched), None, Some(SecretNotSaved)]),
        (Event::Respond { is_delivered: true }, &[Some(NotSwitched), None, Some(SecretNotSaved)]),
        (Event::Save, &[Some(NotSwitched), Some(HasReplacement), None]),
        (Event::Deliver(0, 0), &[Some(NotSwitched), Some(HasReplacement), None]),
        (Event::OpenLink, &[Some(ReadyToDelete), Some(UnusedReplacement), None]),
        (Event::Reload(0), &[Some(NotSwitched), Some(HasReplacement), None]),
        (Event::Scan(0), &[Some(HasReplacement), Some(UnusedReplacement), None]),
    ] {
        world.happen(0, event);
        let view = world.view_of(&world.pages[0]);
        let of_place = world.clients.iter().filter(|client| client.id != "b");
        assert_eq!(
            of_place.map(|client| view.status(&client.id)).collect::<Vec<_>>(),
            expected,
            "{event:?}"
        );
    }
}

/// The world after a replacement of "a" whose secret was on screen when the tab closed.
fn interrupted() -> World {
    let events = [
        Event::Scan(0),
        Event::Send(0),
        Event::TakeEffect(0),
        Event::Respond { is_delivered: true },
        Event::Reload(0),
    ];
    played(&events.map(|event| (0, event)))
}

impl World {
    /// Replaces the interrupted attempt itself, and returns the tab.
    fn replace_attempt(&mut self, is_saved: bool) -> &mut Tab {
        let tab = &mut self.pages[0].tab;
        let attempt = tab.read(&self.clients).fleet.get("id-0").unwrap().facts.clone();
        let facts = Facts { replaces: "id-0".into(), ..Facts::clone(&attempt) };
        let request = tab.send(&observer("a-v9"), facts);
        self.clients.push(made_at(tab.now + 1, "third", "a-v9"));
        if is_saved {
            tab.end(request, Response::Accepted, Some("third"));
            tab.save(request, "third");
        } else {
            tab.end(request, Response::Unclear, None);
        }
        tab.now += 5;
        tab.read(&self.clients)
    }
}

#[test]
fn replacing_an_unsaved_attempt_also_replaces_the_client_before_it() {
    let mut world = interrupted();
    let tab = world.replace_attempt(true);
    tab.proof = Some(Proof { pairs: vec![("id-0".into(), "third".into())], time: tab.now });
    tab.derive_again();
    assert_eq!(["a", "id-0"].map(|id| tab.status(id)), [Some(Status::ReadyToDelete); 2]);

    tab.proof = None;
    tab.ledger.clients_deleted(&mut tab.inventory, vec!["id-0".into()], false);
    assert_eq!(tab.inventory.client("third").unwrap().replaces, "a");
}

#[test]
fn a_connected_replacement_leaves_every_earlier_attempt_unused() {
    let mut world = interrupted();
    world.replace_attempt(false);
    [Event::Wait(600), Event::Switch(0)].into_iter().for_each(|event| world.happen(0, event));
    let view = world.view_of(&world.pages[0]);
    assert_eq!(["id-0", "third"].map(|id| view.status(id)), [Some(Status::UnusedReplacement); 2]);
    assert!(
        view.fleet.get("id-0").unwrap().replacements.iter().all(|new| new.client.id != "third")
    );
}

#[test]
fn a_secret_that_has_reached_its_probe_is_not_called_unsaved() {
    let mut world = interrupted();
    world.held_ids[0] = "id-0".into();
    for (event, notices) in [
        (Event::ReadList, 1),
        (Event::OpenLink, 0),
        (Event::Reload(0), 1),
        (Event::ReadList, 1),
        (Event::Scan(0), 0),
    ] {
        world.happen(0, event);
        assert_eq!(
            world.view_of(&world.pages[0]).records().unsaved_elsewhere().len(),
            notices,
            "{event:?}"
        );
    }
}
