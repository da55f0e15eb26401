//! Random work against a server in memory, which knows the truth that each outcome is held to.

use proptest::prelude::*;

use super::*;
use crate::model::client::Client;
use crate::model::deletion::Deletion;
use crate::model::fleet::Knowledge;
use crate::model::fleet::proof::Proof;
use crate::model::fleet::status::Status;
use crate::model::fleet::to_delete::ToDelete;
use crate::model::testing::{Disk, NOW, client, list_at, made_at, seeded};

/// Does what `state` does for one page, against lists that a test gives it.
#[derive(Default)]
pub struct Tab {
    pub ledger: Ledger,
    pub inventory: Inventory,
    pub fleet: Arc<Fleet>,
    pub proof: Option<Proof>,
    /// How far the computer's clock was ahead of the server's when the page was loaded.
    pub clock_error_ms: i64,
    /// By the server's clock.
    pub now: Timestamp,
}

impl Tab {
    pub fn open(page: u64, disk: &Arc<Disk>) -> Self {
        Self { ledger: Ledger::new(page), inventory: disk.open(), now: NOW, ..Self::default() }
    }

    pub fn records(&self) -> Records<'_> {
        self.ledger.records(&self.inventory)
    }

    pub fn record(&self, id: RequestId) -> Record {
        self.records().get(id).unwrap()
    }

    pub fn send(&mut self, client: &NewClient, facts: Facts) -> RequestId {
        let (request, now) =
            (CreateRequest { client, facts, origin: Origin::Form, retries: None }, self.now * 1000);
        self.ledger.create_sent(&mut self.inventory, request, &self.fleet, now)
    }

    pub fn end(&mut self, id: RequestId, response: Response, client_id: Option<&str>) {
        self.ledger.create_ended(&mut self.inventory, id, response, client_id, self.now * 1000);
    }

    /// Replaces the client "old". `received_id` is the client whose secret arrives.
    pub fn replace(&mut self, name: &str, received_id: Option<&str>) -> RequestId {
        let id = self.send(&observer(name), Facts { replaces: "old".into(), ..Facts::default() });
        self.end(id, received_id.map_or(Response::Unclear, |_| Response::Accepted), received_id);
        id
    }

    pub fn save(&mut self, request: RequestId, client_id: &str) {
        let secret = UnsavedSecret { request, client_id: client_id.into() };
        self.ledger.secret_saved(&mut self.inventory, &secret, self.now, |_| {});
        self.derive_again();
    }

    fn fleet_of(&self, clients: &[Arc<Client>]) -> Arc<Fleet> {
        let (proof, created_here) = (self.proof.as_ref(), &HashSet::new());
        let knowledge = Knowledge {
            inventory: &self.inventory,
            proof,
            created_here,
            now: self.now,
            knows_server_time: true,
        };
        Arc::new(Fleet::new(clients, &knowledge))
    }

    pub fn derive_again(&mut self) {
        self.fleet = self.fleet_of(&self.fleet.clients().cloned().collect::<Vec<_>>());
        self.ledger.inventory_changed(|_| self.fleet.clone());
    }

    pub fn read_part(&mut self, clients: &[Client], is_whole: bool) {
        self.inventory.read_all();
        self.fleet = self.fleet_of(&clients.iter().cloned().map(Arc::new).collect::<Vec<_>>());
        let list = Snapshot {
            fleet: self.fleet.clone(),
            is_whole,
            requested_at_ms: self.now * 1000 + self.clock_error_ms,
            revision: self.inventory.revision(),
            server_lead_ms: Some(-self.clock_error_ms),
        };
        self.ledger.list_read(&mut self.inventory, &list);
        self.ledger.announce(Origin::Form);
    }

    pub fn read(&mut self, clients: &[Client]) -> &mut Self {
        self.read_part(clients, true);
        self
    }

    pub fn status(&self, id: &str) -> Option<Status> {
        self.fleet.get(id).unwrap().standing.status
    }

    pub fn notices(&self) -> Vec<(RequestId, Record)> {
        [self.records().problems(), self.records().unsaved_elsewhere()].concat()
    }

    pub fn unsaved_ids(&self) -> Vec<String> {
        self.notices().iter().flat_map(|(_, record)| record.unsaved_ids().cloned()).collect()
    }

    /// The replacements that the delete dialog wants confirmed.
    pub fn warnings(&self, id: &str) -> Vec<ReplacementRequest> {
        let mut deletion =
            Deletion::new(&[ToDelete::in_fleet(&self.fleet.get(id).unwrap().client, &self.fleet)]);
        deletion.records_changed(self.records());
        deletion.unconfirmed_replacements()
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

    /// The clients, and whether they are all there.
    fn read(&self, read: Read) -> Option<(&[Client], bool)> {
        let missing = match read {
            Read::Whole => 0,
            Read::Fails => return None,
            Read::Cut(missing) => missing.min(self.clients.len()),
        };
        Some((&self.clients[..self.clients.len() - missing], missing == 0))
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
/// `lifetime_tests` covers requests that overlap.
#[derive(Default)]
struct Page {
    known: Arc<Fleet>,
}

impl Page {
    fn create(
        &mut self,
        server: &mut Server,
        (asked, delivery, read): (NewClient, Delivery, Read),
        rival: Option<NewClient>,
    ) {
        let mut tab = Tab { fleet: self.known.clone(), now: server.now(), ..Tab::default() };
        let record = tab.send(&asked, Facts::default());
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
        tab.now = server.now();
        tab.end(record, Response::of_status(status, None), received.as_deref());
        // Without a whole list, nothing can show that a refusal answered a second try.
        let read = if matches!(delivery, Delivery::TwiceThenRefused) { Read::Whole } else { read };
        server.read(read).inspect(|(clients, is_whole)| tab.read_part(clients, *is_whole));
        self.known = tab.fleet.clone();
        let Record { outcome, lost_ids, uncertain_ids, .. } = &tab.record(record);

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
            server.elapsed += 4;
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

fn after_one_request(received_id: Option<&str>) -> (Tab, RequestId) {
    let mut tab = Tab::open(1, &Arc::default());
    let id = tab.replace("a-v2", received_id);
    (tab, id)
}

#[test]
fn a_gateways_clock_that_is_a_little_off_leaves_the_outcome_unknown() {
    let (mut tab, id) = after_one_request(None);
    let record = tab.read(&[client("1", "a-v2", "OBSERVER")]).record(id);
    assert_eq!((record.outcome, record.lost_ids.len()), (Outcome::Unknown, 0));
}

#[test]
fn a_slow_list_does_not_erase_a_client_that_a_newer_list_found() {
    let (mut tab, id) = after_one_request(None);
    tab.now += 5;
    tab.read(&[made_at(NOW + 3, "1", "a-v2")]);
    tab.ledger.list_read(&mut tab.inventory, &list_at(NOW + 1, Vec::new(), true));
    assert_eq!(tab.record(id).lost_ids, ["1"]);
    let record = tab.read(&[]).record(id);
    assert_eq!((record.outcome, record.may_retry), (Outcome::SecretLost, true));
}

#[test]
fn a_list_is_evidence_about_another_tabs_request_whatever_their_clocks_say() {
    for seconds_ahead in [-2, 0, 2] {
        let disk = Arc::default();
        let (mut sender, mut reader) = (Tab::open(1, &disk), Tab::open(2, &disk));
        reader.now += seconds_ahead;
        let id = sender.send(&observer("a"), Facts::default());
        reader.read(&[]);
        sender.end(id, Response::Unclear, None);
        reader.inventory.read_all();
        assert_eq!(reader.record(id).outcome, Outcome::Unknown);
        assert_eq!(reader.read(&[]).record(id).outcome, Outcome::NotListed);
    }
}

#[test]
fn a_client_that_was_created_an_hour_later_belongs_to_someone_else() {
    let (mut tab, id) = after_one_request(None);
    tab.now += 3600;
    assert_eq!(
        tab.read(&[made_at(NOW + 3600, "1", "a-v2")]).record(id).outcome,
        Outcome::NotListed
    );
    assert_eq!(tab.status("1"), None);
}

#[test]
fn an_old_client_is_guarded_when_only_the_duplicate_without_a_secret_remains() {
    let (mut tab, id) = after_one_request(Some("saved"));
    let clients = [
        client("old", "a", "OBSERVER"),
        made_at(NOW, "lost", "a-v2"),
        made_at(NOW, "saved", "a-v2"),
    ];
    tab.save(id, "saved");
    assert_eq!(tab.read(&clients).warnings("old"), []);
    assert_eq!(tab.status("lost"), Some(Status::UnusedReplacement));
    assert_eq!(tab.read(&clients[..2]).warnings("old").len(), 1);
    tab.save(id, "lost");
    assert_eq!(tab.warnings("old"), []);
}

#[test]
fn a_replacement_whose_secret_is_lost_stops_blocking_once_a_later_one_is_saved() {
    for (received_id, status) in
        [(None, Status::UnusedReplacement), (Some("v2"), Status::SecretNotSaved)]
    {
        let (mut tab, _) = after_one_request(received_id);
        let clients = [
            client("old", "a", "OBSERVER"),
            made_at(NOW, "v2", "a-v2"),
            made_at(NOW, "v3", "a-v3"),
        ];
        let id = tab.replace("a-v3", Some("v3"));
        assert_eq!(tab.read(&clients).warnings("old").len(), 2);
        tab.save(id, "v3");
        assert_eq!((tab.warnings("old"), tab.status("v2")), (vec![], Some(status)));
        assert_eq!(
            tab.fleet.get("old").unwrap().standing.replacements,
            [clients[2].clone().into()]
        );
    }
}
