//! Random events in several tabs, checked against a world that knows where every secret really is.

use std::collections::HashSet;

use proptest::prelude::*;

use super::tests::{notices, observer, opened, store, warnings_before_deleting};
use super::*;
use crate::model::Timestamp;
use crate::model::fleet::to_delete::ToDelete;
use crate::model::testing::{NOW, client, fleet, list_at, seeded};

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
    /// Also stands for a tab that is closed or crashes, while another is opened.
    Reload,
    OpenTab,
    /// The tab gets a `storage` event. Until then, it is as if it were asleep.
    Wake,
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
        3 => Just(Event::Wake),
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
    storage: Entries,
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
        world.tabs.push(world.new_tab());
        world
    }

    fn new_tab(&self) -> Tab {
        Tab { ledger: opened(self.now.unsigned_abs(), &self.storage), ..Tab::default() }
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
                tab.ledger.create_ended(record, response, id.as_deref(), now_ms);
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
            Event::Wake => tab.ledger.storage_read(self.storage.clone()),
            Event::Reload => self.tabs[position] = self.new_tab(),
            Event::OpenTab if tab_count < 3 => self.tabs.push(self.new_tab()),
            Event::Respond { .. } | Event::OpenTab => {}
        }
        store(&mut self.tabs[position].ledger, &mut self.storage, self.now);
    }

    /// Does what the delete dialog does in a copy of each tab: reads the storage and the list.
    fn assert_deletions_warn(&self) {
        let list = list_at(self.now, self.clients.clone(), true);
        for (old, name) in OLD_NAMES.iter().enumerate() {
            let is_unsaved = |request: &Request| {
                request.client_id.as_ref().is_some_and(|id| !self.saved_ids.contains(id))
            };
            if !self.requests.iter().any(|request| request.old == old && is_unsaved(request)) {
                continue;
            }
            for (position, tab) in self.tabs.iter().enumerate() {
                let mut ledger = tab.ledger.clone();
                ledger.storage_read(self.storage.clone());
                assert_ne!(
                    warnings_before_deleting(name, &mut ledger, &list),
                    [],
                    "{name} in tab {position}"
                );
            }
        }
    }

    /// The clients that the next visit reports, after every tab has been closed.
    fn reported_at_next_visit(&mut self) -> HashSet<String> {
        self.tabs.truncate(1);
        self.happen(0, Event::Reload);
        self.happen(0, Event::ReadList);
        let records = notices(&self.tabs[0].ledger);
        records.iter().flat_map(|(_, record)| record.ids_without_secret().cloned()).collect()
    }
}

proptest! {
    #![proptest_config(ProptestConfig { cases: 600, ..seeded() })]

    #[test]
    fn every_loss_is_reported_no_other_is_and_old_clients_are_guarded(events in prop::collection::vec(event(), 1..50)) {
        let mut world = World::new();
        for (position, event) in events {
            world.happen(position, event);
            world.assert_deletions_warn();
        }
        let reported = world.reported_at_next_visit();
        for id in world.requests.iter().filter_map(|request| request.client_id.as_ref()) {
            if world.saved_ids.contains(id) {
                prop_assert!(!reported.contains(id), "{} was saved, and is reported", id);
            } else {
                prop_assert!(reported.contains(id) || world.dismissed_ids.contains(id), "{} was lost without a notice", id);
            }
        }
    }
}
