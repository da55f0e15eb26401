//! Random work against a server in memory, which knows the truth that each outcome is held to.

use proptest::prelude::*;

use super::search::ROUNDING_SECONDS;
use super::*;
use crate::model::Timestamp;
use crate::model::client::draft::NewClient;
use crate::model::client::{Client, Method};
use crate::model::deletion::Deletion;
use crate::model::fleet::Snapshot;
use crate::model::fleet::to_delete::ToDelete;
use crate::model::testing::{NOW, client, fleet, list_at, made_at, seeded};

pub fn new_ledger() -> Ledger {
    Ledger::new(1)
}

/// Returns the number of bytes written.
pub fn store(ledger: &mut Ledger, storage: &mut Entries, now: Timestamp) -> usize {
    let mut bytes = 0;
    for (key, text) in ledger.take_writes(now * 1000) {
        bytes += text.as_ref().map_or(0, String::len);
        match text {
            Some(text) => storage.insert(key, text),
            None => storage.remove(&key),
        };
    }
    bytes
}

pub fn opened(page: u64, storage: &Entries) -> Ledger {
    let mut ledger = Ledger::new(page);
    ledger.storage_read(storage.clone());
    ledger
}

pub fn notices(ledger: &Ledger) -> Vec<(RecordId, Record)> {
    [ledger.problems(), ledger.unsaved_elsewhere()].concat()
}

/// What the dialog warns about, after reading this list.
pub fn warnings_before_deleting(
    id: &str,
    ledger: &mut Ledger,
    list: &Snapshot,
) -> Vec<ReplacementRequest> {
    ledger.list_read(list);
    let mut deletion =
        Deletion::new(&[ToDelete::in_fleet(&list.fleet.get(id).unwrap().client, &list.fleet)]);
    deletion.ledger_changed(ledger);
    deletion.unconfirmed_replacements()
}

pub fn request(client: &NewClient) -> CreateRequest<'_> {
    CreateRequest { client, replaces: None, origin: Origin::Form, retries: None }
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
        3 => (settings(), delivery, read).prop_map(|(a, b, c)| Step::Create(a, b, c)),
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
        ledger.create_ended(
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
                Step::CreateElsewhere(asked) => drop(server.create(&asked)),
                Step::CreateDuringOurs(asked) => rival = Some(asked),
                Step::DeleteElsewhere(index) => server.clients.retain(|client| client.id != index.to_string()),
                Step::Wait(seconds) => server.elapsed += seconds,
            }
        }
    }
}

#[test]
fn a_gateways_clock_that_is_a_little_off_leaves_the_outcome_unknown() {
    let mut ledger = new_ledger();
    let id = ledger.create_sent(&request(&observer("a")), &Fleet::default(), NOW * 1000);
    ledger.create_ended(id, Response::Unclear, None, NOW * 1000);
    ledger.list_read(&list_at(NOW, vec![client("1", "a", "OBSERVER")], true));
    let record = ledger.record(id).unwrap();
    assert_eq!((record.outcome, record.lost_ids.len()), (Outcome::Unknown, 0));
}

/// A ledger with one request for "a-v2". `received_id` is the client whose secret arrived.
pub fn after_one_request(received_id: Option<&str>) -> (Ledger, RecordId) {
    let mut ledger = new_ledger();
    let id = ledger.create_sent(&request(&observer("a-v2")), &Fleet::default(), NOW * 1000);
    let response = if received_id.is_some() { Response::Accepted } else { Response::Unclear };
    ledger.create_ended(id, response, received_id, NOW * 1000);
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
    assert_eq!(ledger.take_writes(0), []);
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
        warnings_before_deleting("old", ledger, &list_at(NOW, clients.to_vec(), true)).len()
    };
    ledger.secret_saved(id);
    assert_eq!(warnings(&mut ledger, &clients), 0);
    clients.pop();
    assert_eq!(warnings(&mut ledger, &clients), 1);
    ledger.secret_saved(id);
    assert_eq!(warnings(&mut ledger, &clients), 0);
}
