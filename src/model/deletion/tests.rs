//! Random events around one deletion. The world keeps its own account of the newest list, and
//! checks every request against it.

use std::collections::HashSet;

use proptest::prelude::*;

use super::*;
use crate::model::Timestamp;
use crate::model::client::Client;
use crate::model::testing::{NOW, fleet, list_at, made_at, seeded};

const OLD_CLIENTS: usize = 8;

#[derive(Clone, Copy, Debug)]
enum Read {
    Whole,
    Fails,
    /// The list lacks its last client, which is a replacement.
    Incomplete,
}

#[derive(Clone, Copy, Debug)]
enum Event {
    /// Something other than the deletion reads the list.
    RequestList,
    /// The read at this position ends, so lists can arrive late and out of order.
    EndRead(usize, Read),
    EndDelete {
        status: u16,
        takes_effect: bool,
    },
    ReplacementVanishes(usize),
    SessionEnds,
    SignIn,
    AnotherUser,
    Stop,
    Retry,
    Wait,
}

const DELETED: Event = Event::EndDelete { status: 204, takes_effect: true };
const LISTED: Event = Event::EndRead(0, Read::Whole);

fn event() -> impl Strategy<Value = Event> {
    let read = prop::sample::select(&[Read::Whole, Read::Whole, Read::Fails, Read::Incomplete]);
    let failure = (prop::sample::select(&[204, 404, 429, 500, 503]), any::<bool>());
    prop_oneof![
        3 => Just(Event::RequestList),
        12 => (0..3usize, read).prop_map(|(position, read)| Event::EndRead(position, read)),
        8 => Just(DELETED),
        4 => failure.prop_map(|(status, takes_effect)| Event::EndDelete { status, takes_effect }),
        2 => (0..OLD_CLIENTS).prop_map(Event::ReplacementVanishes),
        2 => Just(Event::SessionEnds),
        4 => Just(Event::SignIn),
        1 => prop::sample::select(&[Event::AnotherUser, Event::Stop]),
        2 => Just(Event::Retry),
        4 => Just(Event::Wait),
    ]
}

struct World {
    deletion: Deletion,
    clients: Vec<Client>,
    now: Timestamp,
    has_session: bool,
    /// Each pending read, with its number and the list at the time of its request.
    reads: Vec<(u32, Timestamp, Vec<Client>)>,
    read_count: u32,
    /// The IDs in the newest read, if that read has ended and was whole.
    newest_ids: Option<HashSet<String>>,
    in_flight: Vec<usize>,
    sent: HashSet<usize>,
    is_stopped: bool,
    has_user_changed: bool,
}

impl World {
    /// The user has just confirmed the deletion of every old client.
    fn new() -> Self {
        let old = (0..OLD_CLIENTS).map(|n| made_at(0, &format!("old{n}"), &format!("app{n}")));
        let new = (0..OLD_CLIENTS).map(|n| made_at(1, &format!("new{n}"), &format!("app{n}-v2")));
        let clients: Vec<_> = old.chain(new).collect();
        let fleet = fleet(clients.clone());
        let to_delete =
            fleet.clients().take(OLD_CLIENTS).map(|old| ToDelete::in_fleet(old, &fleet));
        let mut world = Self {
            deletion: Deletion::new(&to_delete.collect::<Vec<_>>()),
            clients,
            now: NOW,
            has_session: true,
            reads: Vec::new(),
            read_count: 0,
            newest_ids: None,
            in_flight: Vec::new(),
            sent: HashSet::new(),
            is_stopped: false,
            has_user_changed: false,
        };
        world.deletion.start();
        world.after(&[Event::Wait]);
        world
    }

    fn after(&mut self, events: &[Event]) -> &Deletion {
        for event in events {
            self.now += 1;
            self.happen(*event);
            loop {
                match self.deletion.next_step(self.has_session, self.now * 1000) {
                    Step::ReadList => self.happen(Event::RequestList),
                    Step::Send { job } => self.send(job),
                    Step::Wait { .. } | Step::End => break,
                }
            }
            self.assert_outcomes_are_true();
        }
        &self.deletion
    }

    fn happen(&mut self, event: Event) {
        match event {
            Event::RequestList => {
                self.read_count += 1;
                self.reads.push((self.read_count, self.now, self.clients.clone()));
                self.newest_ids = None;
                self.deletion.list_requested(self.read_count);
            }
            Event::EndRead(position, read) if !self.reads.is_empty() => {
                self.end_read(position, read)
            }
            Event::EndDelete { status, takes_effect } if !self.in_flight.is_empty() => {
                let job = self.in_flight.remove(0);
                if takes_effect {
                    self.clients.retain(|client| client.id != format!("old{job}"));
                }
                self.deletion.delete_ended(job, Response::of_status(status, None), self.now * 1000);
            }
            Event::ReplacementVanishes(n) => {
                self.clients.retain(|client| client.id != format!("new{n}"))
            }
            Event::SessionEnds => self.has_session = false,
            // Anything may have happened while there was no session.
            Event::SignIn if !self.has_session => {
                (self.has_session, self.newest_ids) = (true, None)
            }
            Event::AnotherUser => {
                self.has_user_changed = true;
                self.deletion.stop(StopReason::UserChanged);
            }
            Event::Stop => {
                self.is_stopped = true;
                self.deletion.stop(StopReason::Requested);
            }
            Event::Retry => {
                self.is_stopped &= !self.deletion.may_retry();
                self.deletion.start();
            }
            Event::Wait => self.now += 60,
            Event::EndRead(..) | Event::EndDelete { .. } | Event::SignIn => {}
        }
    }

    fn end_read(&mut self, position: usize, read: Read) {
        let (number, requested_at, mut clients) = self.reads.remove(position % self.reads.len());
        let list = match read {
            Read::Whole => Some(list_at(requested_at, clients, true)),
            Read::Incomplete => clients.pop().map(|_| list_at(requested_at, clients, false)),
            Read::Fails => None,
        };
        if let Some(list) = list.as_ref().filter(|list| list.is_whole && number == self.read_count)
        {
            self.newest_ids = Some(list.fleet.clients().map(|client| client.id.clone()).collect());
        }
        self.deletion.list_ended(number, list.as_ref(), self.now * 1000);
    }

    fn send(&mut self, job: usize) {
        assert!(self.has_session && !self.is_stopped && !self.has_user_changed);
        let is_replaced =
            self.newest_ids.as_ref().is_some_and(|ids| ids.contains(&format!("new{job}")));
        assert!(is_replaced, "old{job} is deleted without evidence of its replacement");
        assert!(!self.in_flight.contains(&job));
        self.in_flight.push(job);
        self.sent.insert(job);
    }

    fn assert_outcomes_are_true(&self) {
        for (number, job) in self.deletion.jobs().iter().enumerate() {
            let exists = self.clients.iter().any(|client| client.id == job.client.id);
            assert!(!(exists && job.outcome.is_gone()), "{job:?}");
            assert!(self.sent.contains(&number) || job.outcome == Deleted::NotAttempted, "{job:?}");
        }
    }

    /// Lets everything succeed from now on.
    fn finish(&mut self) -> &Deletion {
        self.after(&[Event::SignIn, LISTED, DELETED, Event::Wait].repeat(40))
    }

    fn count(&self, outcome: Deleted) -> usize {
        self.deletion.jobs().iter().filter(|job| job.outcome == outcome).count()
    }
}

proptest! {
    #![proptest_config(ProptestConfig { cases: 1000, ..seeded() })]

    #[test]
    fn no_request_breaks_the_rule_and_the_report_adds_up(events in prop::collection::vec(event(), 0..60)) {
        // A server that refuses a request has not carried it out.
        let is_possible = |event: &Event| !matches!(event, Event::EndDelete { status: 429, takes_effect: true });
        let mut world = World::new();
        world.after(&events.into_iter().filter(is_possible).collect::<Vec<_>>());
        prop_assert!(matches!(world.finish().stage, Stage::Ended(_)));
        world.after(&[Event::RequestList, LISTED]);

        let left = world.clients.iter().filter(|client| client.id.starts_with("old")).count();
        let spared = world.count(Deleted::NotAttempted);
        prop_assert_eq!(world.count(Deleted::Yes) + world.count(Deleted::AlreadyGone), OLD_CLIENTS - left);
        prop_assert_eq!(world.count(Deleted::StillListed) + spared, left);
        prop_assert!(spared == 0 || world.deletion.stop_reason().is_some());
    }
}

fn replacement_gone(name: &str) -> Option<StopReason> {
    Some(StopReason::Obstacle(Obstacle::ReplacementGone(name.into())))
}

#[test]
fn a_list_that_is_read_during_the_requests_stops_the_deletion_if_it_lacks_a_replacement() {
    let mut world = World::new();
    world.after(&[LISTED, Event::ReplacementVanishes(7), Event::RequestList, DELETED, LISTED]);
    assert_eq!(world.finish().stop_reason().cloned(), replacement_gone("app7-v2"));
    assert_eq!([Deleted::Yes, Deleted::NotAttempted].map(|own| world.count(own)), [4, 4]);
}

#[test]
fn after_a_sign_in_the_deletion_waits_for_a_list_that_it_can_read() {
    let mut world = World::new();
    world.after(&[
        LISTED,
        Event::SessionEnds,
        DELETED,
        Event::ReplacementVanishes(4),
        Event::SignIn,
    ]);
    let waiting = world.after(&[Event::EndRead(0, Read::Fails)]).waiting_reason();
    assert_eq!(waiting, Some(Obstacle::NoList("app4-v2".into())));
    assert_eq!(world.finish().stop_reason().cloned(), replacement_gone("app4-v2"));
}

#[test]
fn an_incomplete_list_is_no_evidence_either_way() {
    let mut world = World::new();
    let incomplete = [Event::EndRead(0, Read::Incomplete), Event::Wait];
    assert!(!world.after(&incomplete).has_attempts());
    assert_eq!(world.finish().stop_reason(), None);
    assert_eq!(world.count(Deleted::Yes), OLD_CLIENTS);

    let mut world = World::new();
    let reason = world.after(&incomplete.repeat(READS_FOR_EVIDENCE as usize)).stop_reason();
    assert_eq!(reason, Some(&StopReason::Obstacle(Obstacle::NoList("app0-v2".into()))));
}

#[test]
fn a_request_that_took_effect_before_its_retry_counts_as_deleted() {
    for (status, outcome) in [(503, Deleted::Yes), (429, Deleted::AlreadyGone)] {
        let mut world = World::new();
        world.after(&[LISTED, Event::EndDelete { status, takes_effect: true }]);
        let not_found = Event::EndDelete { status: 404, takes_effect: true };
        world.after(&[Event::Wait, LISTED, not_found].repeat(20));
        assert_eq!(world.deletion.jobs()[0].outcome, outcome);
    }
}

#[test]
fn only_the_user_who_confirmed_can_retry_and_spared_clients_stay_spared() {
    for (interruption, deleted) in [(Event::Stop, 4), (Event::AnotherUser, 3)] {
        let mut world = World::new();
        world.after(&[LISTED, interruption, Event::EndDelete { status: 500, takes_effect: false }]);
        world.finish();
        world.after(&[Event::Retry]);
        world.finish();
        assert_eq!([Deleted::Yes, Deleted::NotAttempted].map(|own| world.count(own)), [deleted, 4]);
    }
}

#[test]
fn a_wait_between_two_failed_reads_does_not_restart_their_count() {
    let mut world = World::new();
    let failure = [Event::EndRead(0, Read::Fails), Event::SessionEnds, Event::SignIn, Event::Wait];
    let deletion = world.after(&failure.repeat(READS_FOR_EVIDENCE as usize));
    assert!(matches!(deletion.stage, Stage::Ended(_)));
}

#[test]
fn another_user_does_not_change_why_a_deletion_stopped() {
    let mut world = World::new();
    world.after(&[
        Event::ReplacementVanishes(0),
        Event::RequestList,
        Event::EndRead(1, Read::Whole),
    ]);
    assert_eq!(
        world.after(&[Event::AnotherUser]).stop_reason().cloned(),
        replacement_gone("app0-v2")
    );
}
