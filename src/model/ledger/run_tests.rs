//! Runs of creates while the network comes and goes, held to what the server really stored.

use std::collections::HashSet;

use proptest::prelude::*;

use super::tests::Tab;
use super::*;
use crate::model::client::draft::NewClient;
use crate::model::client::{Client, Method};
use crate::model::instance::connection::Connection;
use crate::model::run::{MAX_IN_FLIGHT, Permit, Retry, Run, Step};
use crate::model::testing::{NOW, seeded};

const ROWS: usize = 20;

#[derive(Clone, Copy, Debug)]
enum Event {
    Send,
    /// The oldest request in flight ends with this status, if the network is there.
    Answer {
        status: u16,
        arrived_before_outage: bool,
    },
    NetworkGoes {
        browser_notices: bool,
    },
    NetworkReturns,
    Permission {
        is_given: bool,
    },
    /// A colleague creates a client with this row's name, so the guard must skip the row.
    Overtake(usize),
    /// The user stops the run, and later retries the rows that were left.
    Stop,
}

fn event() -> impl Strategy<Value = Event> {
    let status = prop::sample::select(&[200, 200, 200, 400, 429, 503, 504]);
    prop_oneof![
        6 => Just(Event::Send),
        5 => (status, any::<bool>()).prop_map(|(status, arrived_before_outage)| Event::Answer { status, arrived_before_outage }),
        1 => any::<bool>().prop_map(|browser_notices| Event::NetworkGoes { browser_notices }),
        1 => Just(Event::NetworkReturns),
        1 => (0..ROWS).prop_map(Event::Overtake),
        1 => Just(Event::Stop),
        1 => prop::bool::weighted(0.7).prop_map(|is_given| Event::Permission { is_given }),
    ]
}

fn asked(row: usize) -> NewClient {
    NewClient {
        name: format!("row{row}"),
        role: "OBSERVER".into(),
        methods: vec![Method::Basic],
        ttl_seconds: 600,
    }
}

#[derive(Default)]
struct World {
    run: Run,
    tab: Tab,
    records: HashMap<usize, RequestId>,
    connection: Connection,
    in_flight: Vec<usize>,
    is_down: bool,
    is_forbidden: bool,
    stored: Vec<Client>,
    secrets: HashSet<String>,
    overtaken: HashSet<usize>,
    interrupted_in_this_outage: usize,
    now_ms: i64,
}

impl World {
    fn happen(&mut self, event: Event) {
        self.now_ms += 1000;
        match event {
            Event::Send => self.send(),
            Event::Answer { status, arrived_before_outage } => {
                self.respond(status, arrived_before_outage)
            }
            Event::NetworkGoes { browser_notices } => {
                self.is_down = true;
                if browser_notices {
                    self.connection.set_offline(true);
                }
            }
            Event::Overtake(row) if !self.records.contains_key(&row) => {
                _ = self.overtaken.insert(row)
            }
            Event::Overtake(_) => {}
            Event::Stop => self.run.stop(),
            Event::NetworkReturns => {
                self.is_down = false;
                self.interrupted_in_this_outage = 0;
                self.connection.note_response();
            }
            Event::Permission { is_given } => {
                self.is_forbidden = !is_given;
                self.connection.lacks_permission &= !is_given;
            }
        }
    }

    fn send(&mut self) {
        let can_send = self.connection.obstacle().is_none();
        let guard = |row| if self.overtaken.contains(&row) { Permit::Skip } else { Permit::Send };
        let row = match self.run.next_step(can_send, self.now_ms, guard) {
            Step::Send { job } => job,
            Step::End if can_send => return self.end_run(),
            _ => return,
        };
        if self.is_forbidden {
            self.connection.lacks_permission = true;
            self.run.request_ended(row, Response::NotSent, self.now_ms);
        } else {
            assert!(
                !self.run.is_stopped()
                    && !self.overtaken.contains(&row)
                    && self.in_flight.len() < MAX_IN_FLIGHT
            );
            let record = self.tab.send(&asked(row), Facts::default());
            self.records.insert(row, record);
            self.in_flight.push(row);
        }
    }

    /// As `PlanRun` does: a list decides which rows that got a 503 are sent again.
    fn end_run(&mut self) {
        let is_stopped = self.run.is_stopped();
        self.tab.read(&self.stored);
        let mut may_retry = |row: &usize| {
            let Some(&record) = self.records.get(row) else { return true };
            self.tab.ledger.allow_retry(&self.tab.inventory, record);
            self.tab.record(record).may_retry
        };
        if is_stopped {
            self.run = self.run.then((0..ROWS).filter(may_retry));
        } else {
            self.run.retry_overloaded(&mut may_retry);
        }
    }

    fn respond(&mut self, status: u16, arrived_before_outage: bool) {
        if self.in_flight.is_empty() {
            return;
        }
        let row = self.in_flight.remove(0);
        if matches!((status, arrived_before_outage), (200 | 504, _) | (503, true))
            && (!self.is_down || arrived_before_outage)
        {
            let mut client =
                Client { id: row.to_string(), created_at: Some(NOW), ..Client::default() };
            asked(row).complete(&mut client);
            assert!(!self.stored.contains(&client), "created twice");
            self.stored.push(client);
        }
        let response =
            if self.is_down { Response::Interrupted } else { Response::of_status(status, None) };
        if self.is_down {
            self.connection.note_silence();
            self.interrupted_in_this_outage += 1;
            assert!(self.interrupted_in_this_outage <= MAX_IN_FLIGHT);
        }
        if response == Response::Accepted {
            self.secrets.insert(row.to_string());
        }
        self.tab.end(
            self.records[&row],
            response,
            self.secrets.get(&row.to_string()).map(String::as_str),
        );
        self.run.request_ended(row, response, self.now_ms);
    }
}

proptest! {
    #![proptest_config(seeded())]

    #[test]
    fn a_run_ends_by_itself_and_no_outcome_contradicts_the_server(events in prop::collection::vec(event(), 0..120)) {
        let mut world = World { run: Run::new(0..ROWS, Retry::IfRefused), tab: Tab::open(1, &Arc::default()), ..World::default() };
        let recovery = [Event::NetworkReturns, Event::Permission { is_given: true }];
        let calm = [Event::Send, Event::Answer { status: 200, arrived_before_outage: true }];
        for event in events.into_iter().chain(recovery).chain(calm.repeat(10 * ROWS)) {
            world.happen(event);
        }
        prop_assert_eq!(world.run.next_step(true, world.now_ms, |_| Permit::Send), Step::End);
        world.tab.read(&world.stored);
        for row in (0..ROWS).filter(|row| !world.overtaken.contains(row)) {
            world.tab.ledger.allow_retry(&world.tab.inventory, world.records[&row]);
            let record = world.tab.record(world.records[&row]);
            let is_stored = world.tab.fleet.get(&row.to_string()).is_some();
            prop_assert_eq!(record.outcome == Outcome::Created, world.secrets.contains(&row.to_string()));
            prop_assert_eq!(matches!(record.outcome, Outcome::Created | Outcome::SecretLost), is_stored);
            prop_assert_eq!(record.may_retry, !is_stored);
        }
    }
}
