//! Random events in several tabs, checked against a world that knows where every secret really is.

use std::collections::HashSet;

use proptest::prelude::*;

use super::tests::{list_at, observer};
use super::*;
use crate::model::Timestamp;
use crate::model::fleet::to_delete::ToDelete;
use crate::model::testing::{NOW, client, fleet, seeded};

const OLD_NAMES: [&str; 2] = ["a", "b"];

#[derive(Clone, Copy, Debug)]
enum Event {
    /// Asks for a replacement of this old client.
    Send(usize),
    /// The server works on one of its requests, even if the browser has given up on it.
    TakeEffect(usize),
    /// The oldest request of the tab ends. It brings the secret if it took effect and `is_delivered`.
    Respond {
        is_delivered: bool,
    },
    Save,
    ReadList,
    Dismiss,
    ChangeUser,
    Reload,
    Duplicate,
    OpenTab,
}

fn event() -> impl Strategy<Value = (usize, Event)> {
    let event = prop_oneof![
        4 => (0..OLD_NAMES.len()).prop_map(Event::Send),
        5 => (0..3usize).prop_map(Event::TakeEffect),
        4 => prop::bool::weighted(0.7).prop_map(|is_delivered| Event::Respond { is_delivered }),
        2 => Just(Event::Save),
        3 => Just(Event::ReadList),
        1 => Just(Event::Dismiss),
        1 => Just(Event::ChangeUser),
        2 => Just(Event::Reload),
        1 => Just(Event::Duplicate),
        1 => Just(Event::OpenTab),
    ];
    (0..3usize, event)
}

struct Request {
    name: String,
    old: usize,
    client_id: Option<String>,
}

#[derive(Default)]
struct Tab {
    ledger: Ledger,
    known: Arc<Fleet>,
    /// Each with its position in `World::requests`.
    pending: Vec<(RecordId, usize)>,
    on_screen: Vec<(RecordId, String)>,
}

#[derive(Default)]
struct World {
    tabs: Vec<Tab>,
    clients: Vec<Client>,
    requests: Vec<Request>,
    saved_ids: HashSet<String>,
    /// The clients that a notice has named, or could not name yet, when the user dismissed it.
    dismissed_ids: HashSet<String>,
    now: Timestamp,
}

impl World {
    fn new() -> Self {
        let clients = OLD_NAMES.map(|name| client(name, name, "OBSERVER")).into();
        let mut world = Self { clients, now: NOW, ..Self::default() };
        world.load(0, None);
        world
    }

    /// Loads a page into the tab at this position, or into a new tab after the last.
    fn load(&mut self, position: usize, stored: Option<String>) {
        let read = |key: &str| stored.clone().filter(|_| key == KEY);
        let tab = Tab { ledger: Ledger::page_loaded(self.now.to_string(), read), ..Tab::default() };
        if position == self.tabs.len() {
            self.tabs.push(tab)
        } else {
            self.tabs[position] = tab
        }
        self.ask_others(position);
        self.tabs[position].ledger.announce_earlier_pages();
    }

    fn ask_others(&mut self, position: usize) {
        for other in (0..self.tabs.len()).filter(|other| *other != position) {
            let reports = self.tabs[other].ledger.report_all();
            self.broadcast(other, &reports);
        }
    }

    fn broadcast(&mut self, from: usize, reports: &[Report]) {
        let json = serde_json::to_string(reports).unwrap();
        for (_, tab) in self.tabs.iter_mut().enumerate().filter(|(position, _)| *position != from) {
            tab.ledger.reports_heard(serde_json::from_str(&json).unwrap());
        }
    }

    fn happen(&mut self, position: usize, event: Event) {
        self.now += 1;
        let now_ms = self.now * 1000;
        let position = position % self.tabs.len();
        let tab_count = self.tabs.len();
        let tab = &mut self.tabs[position];
        match event {
            Event::Send(old) => {
                // Some names repeat, as they do when a request is retried.
                let name = format!("{}-v{}", OLD_NAMES[old], 2 + self.requests.len() / 3);
                let replaces = Arc::new(self.clients[old].clone());
                let request = CreateRequest {
                    client: &observer(&name),
                    replaces: Some(&replaces),
                    origin: Origin::Run,
                    retries: None,
                };
                tab.pending.push((
                    tab.ledger.create_sent(&request, &tab.known, now_ms),
                    self.requests.len(),
                ));
                self.requests.push(Request { name, old, client_id: None });
            }
            Event::TakeEffect(skipped) => {
                let mut waiting =
                    self.requests.iter_mut().filter(|request| request.client_id.is_none());
                if let Some(request) = waiting.nth(skipped) {
                    let id = format!("id-{}", self.clients.len());
                    self.clients.push(Client {
                        created_at: Some(self.now),
                        ..client(&id, &request.name, "OBSERVER")
                    });
                    request.client_id = Some(id);
                }
            }
            Event::Respond { is_delivered } if !tab.pending.is_empty() => {
                let (record, request) = tab.pending.remove(0);
                let id = self.requests[request].client_id.clone().filter(|_| is_delivered);
                let response = if id.is_some() { Response::Accepted } else { Response::Unclear };
                tab.ledger.create_answered(record, response, id.as_deref(), now_ms);
                tab.on_screen.extend(id.map(|id| (record, id)));
            }
            Event::Save => {
                for (record, id) in tab.on_screen.drain(..) {
                    tab.ledger.secret_saved(record);
                    self.saved_ids.insert(id);
                }
            }
            Event::ReadList => {
                let list = list_at(self.now, self.clients.clone(), true);
                tab.ledger.list_read(&list);
                tab.ledger.announce(Origin::Run);
                tab.known = list.fleet;
            }
            Event::Dismiss => {
                for (id, record) in notices(&tab.ledger) {
                    self.dismissed_ids.extend(record.client_ids().cloned());
                    tab.ledger.dismiss(id);
                }
            }
            Event::ChangeUser => tab.ledger.user_changed(),
            Event::Reload => {
                let stored = tab.ledger.to_store();
                self.load(position, stored);
            }
            Event::Duplicate if tab_count < 3 => {
                let stored = tab.ledger.to_store();
                self.load(tab_count, stored);
            }
            Event::OpenTab if tab_count < 3 => self.load(tab_count, None),
            Event::Respond { .. } | Event::Duplicate | Event::OpenTab => {}
        }
        let reports = self.tabs[position].ledger.report_changes();
        self.broadcast(position, &reports);
    }

    /// Whether the secret is saved, on some screen, or may still arrive.
    fn is_within_reach(&self, id: &str) -> bool {
        let holds = |tab: &Tab| {
            tab.on_screen.iter().any(|(_, own)| own == id)
                || tab
                    .pending
                    .iter()
                    .any(|(_, request)| self.requests[*request].client_id.as_deref() == Some(id))
        };
        self.saved_ids.contains(id) || self.tabs.iter().any(holds)
    }

    fn reported_ids(&self) -> HashSet<String> {
        let records = self.tabs.iter().flat_map(|tab| notices(&tab.ledger));
        let lost = |(_, record): (_, Record)| match record.sender {
            Sender::ThisPage => record.lost_ids,
            _ => record.ids_without_secret().cloned().collect(),
        };
        records.flat_map(lost).collect()
    }

    fn assert_no_false_loss(&self) {
        for id in self.reported_ids() {
            assert!(!self.is_within_reach(&id), "{id} is reported as lost");
        }
    }

    fn assert_closing_asks_first(&self) {
        for tab in &self.tabs {
            let holds_something = !tab.pending.is_empty() || !tab.on_screen.is_empty();
            assert_eq!(tab.ledger.would_closing_lose_a_secret(), holds_something);
        }
    }

    /// Does what the delete dialog does in a copy of each tab: reads the list, and asks the others.
    fn assert_deletions_warn(&self) {
        let list = list_at(self.now, self.clients.clone(), true);
        for (old, name) in OLD_NAMES.iter().enumerate() {
            let is_unsaved = |request: &Request| {
                request.client_id.as_ref().is_some_and(|id| !self.saved_ids.contains(id))
            };
            if !self.requests.iter().any(|request| request.old == old && is_unsaved(request)) {
                continue;
            }
            let to_delete =
                [ToDelete::in_fleet(&list.fleet.get(name).unwrap().client, &list.fleet)];
            for (position, tab) in self.tabs.iter().enumerate() {
                let mut ledger = tab.ledger.clone();
                ledger.list_read(&list);
                let others = self.tabs.iter().enumerate().filter(|(other, _)| *other != position);
                ledger.reports_heard(
                    others.flat_map(|(_, other)| other.ledger.report_all()).collect(),
                );
                assert_ne!(
                    ledger.unconfirmed_replacements(&to_delete, &list.fleet),
                    [],
                    "{name} in tab {position}"
                );
            }
        }
    }

    /// Ends every request, and lets each tab read the list.
    fn settle(&mut self) {
        for position in 0..self.tabs.len() {
            while !self.tabs[position].pending.is_empty() {
                self.happen(position, Event::Respond { is_delivered: false });
            }
        }
        for position in 0..self.tabs.len() {
            self.ask_others(position);
        }
        for position in 0..self.tabs.len() {
            self.happen(position, Event::ReadList);
        }
    }
}

fn notices(ledger: &Ledger) -> Vec<(RecordId, Record)> {
    [ledger.problems(), ledger.left_by_earlier_pages()].concat()
}

proptest! {
    #![proptest_config(ProptestConfig { cases: 600, ..seeded() })]

    #[test]
    fn every_loss_is_reported_no_other_is_and_old_clients_are_guarded(events in prop::collection::vec(event(), 1..50)) {
        let mut world = World::new();
        for (position, event) in events {
            world.happen(position, event);
            world.assert_no_false_loss();
            world.assert_closing_asks_first();
            world.assert_deletions_warn();
        }
        world.settle();
        world.assert_no_false_loss();
        let reported = world.reported_ids();
        for id in world.requests.iter().filter_map(|request| request.client_id.as_ref()) {
            let is_told = reported.contains(id) || world.dismissed_ids.contains(id);
            prop_assert!(world.is_within_reach(id) || is_told, "{} was lost without a notice", id);
        }
    }
}

/// Loads the storage that a release wrote, from tests/fixtures.
fn load_sample(sample: &str) -> Ledger {
    let storage: HashMap<String, String> = serde_json::from_str(sample).unwrap();
    let read = |key: &str| {
        let start = format!("turbokeys.{key} ");
        storage.iter().find(|(own, _)| own.starts_with(&start)).map(|(_, text)| text.clone())
    };
    let mut ledger = Ledger::page_loaded("page".into(), read);
    ledger.announce_earlier_pages();
    ledger
}

#[test]
fn the_storage_of_version_1_is_migrated() {
    let migrated =
        load_sample(include_str!("../../../tests/fixtures/tab-storage-v1.json")).to_store();
    let mut ledger =
        Ledger::page_loaded("next".into(), |key| migrated.clone().filter(|_| key == KEY));
    ledger.announce_earlier_pages();
    let left: Vec<_> =
        ledger.left_by_earlier_pages().into_iter().map(|(_, record)| record.received_id).collect();
    assert_eq!(left, [Some("unsaved".into()), None]);
    assert_eq!(
        ledger.left_test_clients().map(|(id, _)| id.as_str()).collect::<Vec<_>>(),
        ["test-client"]
    );

    let names = [("old-a", "a"), ("lost", "a-v2"), ("old-b", "b"), ("unanswered", "b-v2")];
    let clients: Vec<_> = names
        .iter()
        .zip(0..)
        .map(|((id, name), time)| Client { created_at: Some(time), ..client(id, name, "OBSERVER") })
        .collect();
    ledger.list_read(&list_at(NOW, clients.clone(), true));
    let fleet = fleet(clients);
    for (old_id, replacement) in [("old-a", "a-v2"), ("old-b", "b-v2")] {
        let to_delete = [ToDelete::in_fleet(&fleet.get(old_id).unwrap().client, &fleet)];
        assert_eq!(ledger.unconfirmed_replacements(&to_delete, &fleet)[0].name, replacement);
    }
}
