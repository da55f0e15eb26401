//! Random work against a server in memory, which knows the truth that each outcome is held to.

use proptest::prelude::*;

use super::search::ROUNDING_SECONDS;
use super::*;
use crate::model::Timestamp;
use crate::model::client::draft::NewClient;
use crate::model::client::{Client, Method};
use crate::model::fleet::Snapshot;
use crate::model::fleet::to_delete::ToDelete;
use crate::model::testing::{NOW, client, fleet, seeded};

pub fn new_ledger() -> Ledger {
    Ledger::page_loaded("page".into(), |_| None)
}

pub fn request(client: &NewClient) -> CreateRequest<'_> {
    CreateRequest { client, replaces: None, origin: Origin::Form, retries: None }
}

pub fn list_at(time: Timestamp, clients: Vec<Client>, is_whole: bool) -> Snapshot {
    Snapshot {
        fleet: Arc::new(fleet(clients)),
        is_whole,
        requested_at_ms: time * 1000,
        received_at_ms: time * 1000,
        server_lead_ms: Some(0),
    }
}

pub fn observer(name: &str) -> NewClient {
    NewClient {
        name: name.into(),
        role: "OBSERVER".into(),
        methods: vec![Method::Basic],
        ttl_seconds: 600,
    }
}

#[derive(Clone, Copy, Debug)]
enum Delivery {
    Plain,
    /// The server never sees it, and something else answers with this status.
    Stopped(u16),
    /// The server does it, and the response has this status.
    ResponseLost(u16),
    /// The browser sends it again by itself.
    Twice,
    /// As `Twice`, and a rate limiter refuses the second.
    TwiceThenRefused,
}

#[derive(Clone, Copy, Debug)]
enum Read {
    Whole,
    Fails,
    /// It lacks the newest clients.
    Cut(usize),
}

#[derive(Clone, Debug)]
enum Step {
    Create(NewClient, Delivery, Read),
    Delete(usize, Delivery, Read),
    CreateElsewhere(NewClient),
    /// Happens during our next request. The settings differ, or the ledger could not tell them apart.
    CreateDuringOurs(NewClient),
    DeleteElsewhere(usize),
    Wait(i64),
}

#[derive(Default)]
struct Server {
    clients: Vec<Client>,
    made: usize,
    elapsed: i64,
    omits_times: bool,
}

impl Server {
    fn now(&self) -> Timestamp {
        NOW + self.elapsed
    }

    fn create(&mut self, asked: &NewClient) -> String {
        self.made += 1;
        let created_at = (!self.omits_times).then_some(self.now());
        let mut made = Client { id: self.made.to_string(), created_at, ..Client::default() };
        asked.complete(&mut made);
        self.clients.push(made);
        self.made.to_string()
    }

    fn has(&self, id: &str) -> bool {
        self.clients.iter().any(|client| client.id == id)
    }

    fn delete(&mut self, id: &str) -> u16 {
        let status = if self.has(id) { 204 } else { 404 };
        self.clients.retain(|client| client.id != id);
        status
    }

    fn read(&self, read: Read) -> Option<Snapshot> {
        let missing = match read {
            Read::Whole => 0,
            Read::Fails => return None,
            Read::Cut(missing) => missing.min(self.clients.len()),
        };
        let clients = self.clients[..self.clients.len() - missing].to_vec();
        Some(list_at(self.now(), clients, missing == 0))
    }
}

fn settings() -> impl Strategy<Value = NewClient> {
    ("a|b", "OBSERVER|ADVISOR", prop::sample::select(&Method::ALL), 600..602u64).prop_map(
        |(name, role, method, ttl_seconds)| NewClient {
            name,
            role,
            methods: vec![method],
            ttl_seconds,
        },
    )
}

fn step() -> impl Strategy<Value = Step> {
    let delivery = prop_oneof![
        Just(Delivery::Plain),
        prop::sample::select(&[400, 403, 404, 429, 500, 502, 503, 504]).prop_map(Delivery::Stopped),
        prop::sample::select(&[408, 500, 502, 503, 504]).prop_map(Delivery::ResponseLost),
        Just(Delivery::Twice),
        Just(Delivery::TwiceThenRefused),
    ];
    let read = prop_oneof![3 => Just(Read::Whole), 1 => Just(Read::Fails), 1 => (1..3usize).prop_map(Read::Cut)];
    prop_oneof![
        3 => (settings(), delivery.clone(), read.clone()).prop_map(|(a, b, c)| Step::Create(a, b, c)),
        2 => (0..9usize, delivery, read).prop_map(|(a, b, c)| Step::Delete(a, b, c)),
        2 => settings().prop_map(Step::CreateElsewhere),
        1 => settings().prop_map(Step::CreateDuringOurs),
        1 => (0..9usize).prop_map(Step::DeleteElsewhere),
        1 => (0..20_000i64).prop_map(Step::Wait),
    ]
}

/// What the page last read, which may be long ago. Each request is judged by itself here, and
/// `tab_tests` covers requests that overlap.
#[derive(Default)]
struct Page {
    known: Arc<Fleet>,
}

impl Page {
    fn read(&mut self, server: &Server, read: Read) -> Option<Snapshot> {
        server.read(read).inspect(|list| self.known = list.fleet.clone())
    }

    fn create(
        &mut self,
        server: &mut Server,
        (asked, delivery, read): (NewClient, Delivery, Read),
        rival: Option<NewClient>,
    ) {
        let mut ledger = new_ledger();
        let record = ledger.create_sent(&request(&asked), &self.known, server.now() * 1000);
        let (times, status) = match delivery {
            Delivery::Plain => (1, 200),
            Delivery::Stopped(status) => (0, status),
            Delivery::ResponseLost(status) => (1, status),
            Delivery::Twice => (2, 200),
            Delivery::TwiceThenRefused => (1, 429),
        };
        let mut made: Vec<_> = (0..times).map(|_| server.create(&asked)).collect();
        rival.filter(|rival| *rival != asked).map(|rival| server.create(&rival));
        server.elapsed += 34;
        let received = (status == 200).then(|| made.pop().unwrap());
        ledger.create_answered(
            record,
            Response::of_status(status, None),
            received.as_deref(),
            server.now() * 1000,
        );
        // Without a whole list, nothing can show that a refusal answered a second try.
        let read = if matches!(delivery, Delivery::TwiceThenRefused) { Read::Whole } else { read };
        self.read(server, read).inspect(|list| ledger.list_read(list));
        let Record { outcome, lost_ids, uncertain_ids, .. } = ledger.record(record).unwrap();

        assert!(lost_ids.iter().all(|id| made.contains(id)), "offered another's client");
        match outcome {
            Outcome::Created => assert_eq!(status, 200),
            Outcome::SecretLost => assert!(status != 200 && !made.is_empty()),
            Outcome::Refused | Outcome::NotListed => assert_eq!(times, 0),
            Outcome::Unknown => assert!(!matches!(read, Read::Whole) || !uncertain_ids.is_empty()),
            Outcome::Pending => panic!("the request was answered"),
        }
        if matches!(read, Read::Whole) {
            let told = if server.omits_times { uncertain_ids } else { lost_ids };
            assert!(made.iter().all(|id| told.contains(id)));
        }
    }

    fn delete(&mut self, server: &mut Server, index: usize, delivery: Delivery, read: Read) {
        let Some(id) = self.known.clients().nth(index).map(|client| client.id.clone()) else {
            return;
        };
        let first =
            if let Delivery::Stopped(status) = delivery { status } else { server.delete(&id) };
        let status = match delivery {
            Delivery::Plain | Delivery::Stopped(_) => first,
            Delivery::ResponseLost(status) => status,
            Delivery::Twice => server.delete(&id),
            Delivery::TwiceThenRefused => 429,
        };
        let mut ledger = new_ledger();
        ledger.delete_answered(&id, Response::of_status(status, None), server.now() * 1000);
        self.read(server, read).inspect(|list| ledger.list_read(list));
        match ledger.deleted(&id) {
            Deleted::Yes | Deleted::AlreadyGone => assert!(!server.has(&id)),
            Deleted::StillListed => assert!(server.has(&id)),
            Deleted::Unconfirmed => assert!(!matches!(read, Read::Whole)),
        }
    }
}

proptest! {
    #![proptest_config(seeded())]

    #[test]
    fn no_outcome_contradicts_the_server(
        steps in prop::collection::vec(step(), 1..40),
        omits_times in prop::bool::weighted(0.2),
    ) {
        let (mut server, mut page) = (Server { omits_times, ..Server::default() }, Page::default());
        let mut rival = None;
        for step in steps {
            server.elapsed += 2 * ROUNDING_SECONDS;
            match step {
                Step::Create(asked, delivery, read) => page.create(&mut server, (asked, delivery, read), rival.take()),
                Step::Delete(index, delivery, read) => page.delete(&mut server, index, delivery, read),
                Step::CreateElsewhere(asked) => drop(server.create(&asked)),
                Step::CreateDuringOurs(asked) => rival = Some(asked),
                Step::DeleteElsewhere(index) => drop(server.delete(&index.to_string())),
                Step::Wait(seconds) => server.elapsed += seconds,
            }
        }
    }
}

#[test]
fn a_gateways_clock_that_is_a_little_off_leaves_the_outcome_unknown() {
    let mut ledger = new_ledger();
    let id = ledger.create_sent(&request(&observer("a")), &Fleet::default(), NOW * 1000);
    ledger.create_answered(id, Response::Unclear, None, NOW * 1000);
    ledger.list_read(&list_at(NOW, vec![client("1", "a", "OBSERVER")], true));
    let record = ledger.record(id).unwrap();
    assert_eq!((record.outcome, record.lost_ids.len()), (Outcome::Unknown, 0));
}

#[test]
fn a_delete_that_took_effect_before_its_retry_counts_as_deleted() {
    for (statuses, outcome) in [([503, 404], Deleted::Yes), ([429, 404], Deleted::AlreadyGone)] {
        let mut ledger = new_ledger();
        for status in statuses {
            ledger.delete_answered("1", Response::of_status(status, None), NOW * 1000);
        }
        ledger.list_read(&list_at(NOW - 1, Vec::new(), true));
        assert_eq!(ledger.deleted("1"), Deleted::Unconfirmed);
        ledger.list_read(&list_at(NOW, Vec::new(), true));
        assert_eq!(ledger.deleted("1"), outcome);
    }
}

fn made_at(time: Timestamp, id: &str, name: &str) -> Client {
    Client { created_at: Some(time), ..client(id, name, "OBSERVER") }
}

/// A ledger with one request for "a-v2". `received_id` is the client whose secret arrived.
fn after_one_request(received_id: Option<&str>) -> (Ledger, RecordId) {
    let mut ledger = new_ledger();
    let id = ledger.create_sent(&request(&observer("a-v2")), &Fleet::default(), NOW * 1000);
    let response = if received_id.is_some() { Response::Accepted } else { Response::Unclear };
    ledger.create_answered(id, response, received_id, NOW * 1000);
    (ledger, id)
}

#[test]
fn a_slow_list_does_not_erase_a_client_that_a_newer_list_found() {
    let (mut ledger, id) = after_one_request(None);
    ledger.list_read(&list_at(NOW + 5, vec![made_at(NOW + 3, "1", "a-v2")], true));
    ledger.list_read(&list_at(NOW + 1, Vec::new(), true));
    assert_eq!(ledger.record(id).unwrap().lost_ids, ["1"]);
    ledger.list_read(&list_at(NOW + 6, Vec::new(), true));
    assert!(ledger.record(id).unwrap().may_retry);
}

#[test]
fn a_client_that_was_created_an_hour_later_belongs_to_someone_else() {
    let (mut ledger, id) = after_one_request(None);
    ledger.list_read(&list_at(NOW + 3600, vec![made_at(NOW + 3600, "1", "a-v2")], true));
    assert_eq!(ledger.record(id).unwrap().outcome, Outcome::NotListed);
    assert_eq!(ledger.to_store(), None);
}

#[test]
fn dismissing_the_notice_of_a_duplicate_does_not_hide_a_later_loss() {
    let (mut ledger, id) = after_one_request(Some("1"));
    let both = vec![made_at(NOW, "1", "a-v2"), made_at(NOW, "2", "a-v2")];
    ledger.list_read(&list_at(NOW, both, true));
    ledger.dismiss(id);
    let mut reloaded =
        Ledger::page_loaded("next".into(), |key| ledger.to_store().filter(|_| key == KEY));
    reloaded.announce_earlier_pages();
    assert!(reloaded.left_by_earlier_pages()[0].1.has_unsaved_secret());
}

#[test]
fn an_old_client_is_guarded_when_only_the_duplicate_without_a_secret_remains() {
    let (mut ledger, id) = after_one_request(Some("saved"));
    let mut clients = vec![
        client("old", "a", "OBSERVER"),
        made_at(NOW, "lost", "a-v2"),
        made_at(NOW, "saved", "a-v2"),
    ];
    let warnings = |ledger: &mut Ledger, clients: &[Client]| {
        let list = list_at(NOW, clients.to_vec(), true);
        ledger.list_read(&list);
        let old = ToDelete::in_fleet(&list.fleet.get("old").unwrap().client, &list.fleet);
        ledger.unconfirmed_replacements(&[old], &list.fleet).len()
    };
    ledger.secret_saved(id);
    assert_eq!(warnings(&mut ledger, &clients), 0);
    clients.pop();
    assert_eq!(warnings(&mut ledger, &clients), 1);
    ledger.secret_saved(id);
    assert_eq!(warnings(&mut ledger, &clients), 0);
}

fn warnings_before_deleting_old(ledger: &mut Ledger) -> Vec<UnconfirmedReplacement> {
    let list = list_at(NOW, vec![client("old", "a", "OBSERVER"), made_at(NOW, "1", "a-v2")], true);
    ledger.list_read(&list);
    let old = ToDelete::in_fleet(&list.fleet.get("old").unwrap().client, &list.fleet);
    ledger.unconfirmed_replacements(&[old], &list.fleet)
}

#[test]
fn an_outdated_report_from_the_sender_does_not_undo_a_confirmation() {
    let (sender, _) = after_one_request(None);
    let mut other = Ledger::page_loaded("other".into(), |_| None);
    other.reports_heard(sender.report_all());
    let warning = warnings_before_deleting_old(&mut other).remove(0);
    other.secret_saved(warning.record);
    other.reports_heard(sender.report_all());
    assert_eq!(warnings_before_deleting_old(&mut other), []);
}

#[test]
fn another_tabs_confirmation_does_not_cover_the_duplicate_without_a_secret() {
    let (mut sender, id) = after_one_request(Some("saved"));
    let both = vec![made_at(NOW, "saved", "a-v2"), made_at(NOW, "1", "a-v2")];
    sender.list_read(&list_at(NOW, both, true));
    sender.secret_saved(id);
    let mut other = Ledger::page_loaded("other".into(), |_| None);
    other.reports_heard(sender.report_all());
    assert_eq!(warnings_before_deleting_old(&mut sender).len(), 1);

    let mut reloaded =
        Ledger::page_loaded("next".into(), |key| sender.to_store().filter(|_| key == KEY));
    reloaded.reports_heard(other.report_all());
    assert_eq!(warnings_before_deleting_old(&mut reloaded).len(), 1);
}

#[test]
fn another_tabs_unsaved_replacement_guards_the_old_client_after_a_reload() {
    let (mut sender, asked) = (new_ledger(), observer("a-v2"));
    let old = Arc::new(client("old", "a", "OBSERVER"));
    let request = CreateRequest { replaces: Some(&old), ..request(&asked) };
    let id = sender.create_sent(&request, &Fleet::default(), NOW * 1000);
    sender.create_answered(id, Response::Accepted, Some("1"), NOW * 1000);
    let mut other = Ledger::page_loaded("other".into(), |_| None);
    other.reports_heard(sender.report_all());

    let mut reloaded =
        Ledger::page_loaded("next".into(), |key| other.to_store().filter(|_| key == KEY));
    reloaded.announce_earlier_pages();
    assert_eq!(warnings_before_deleting_old(&mut reloaded).len(), 1);
    assert_eq!(reloaded.left_by_earlier_pages(), []);
}
