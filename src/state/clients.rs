//! The list of clients, kept right however replies overtake each other.

use std::collections::HashSet;
use std::sync::Arc;

use leptos::prelude::*;

use super::network::Network;
use super::session::Session;
use super::turns::Turns;
use crate::api::clients::Gaps;
use crate::api::{self, ApiError};
use crate::browser::{clock, text::lower_nfkd};
use crate::model::client::Client;
use crate::model::client::outcome::Snapshot;
use crate::model::fleet::Fleet;
use crate::model::fleet::retirement::Retiree;
use crate::model::fleet::twin::Replacements;
use crate::model::token::diagnosis::Listing;

#[derive(Clone, Debug, Default, PartialEq)]
pub struct ListStatus {
    pub is_loaded: bool,
    /// Of the latest read. An earlier list may still be on screen.
    pub error: Option<ApiError>,
    pub gaps: Gaps,
    /// How many more clients the server counted than it sent.
    pub withheld: usize,
}

impl ListStatus {
    fn is_current(&self) -> bool {
        self.is_loaded && self.error.is_none()
    }

    /// Whether a client that the list lacks is really absent.
    pub fn is_whole(&self) -> bool {
        self.is_current() && self.gaps == Gaps::default() && self.withheld == 0
    }
}

/// What this page has done, which no list tells.
#[derive(Default)]
struct History {
    /// The clients whose secret it has received.
    created_ids: HashSet<String>,
    deleted_ids: HashSet<String>,
    replacements: Replacements,
}

#[derive(Clone, Copy)]
pub struct Clients {
    session: Session,
    network: Network,
    fleet: RwSignal<Arc<Fleet>>,
    status: RwSignal<ListStatus>,
    latest: RwSignal<Option<Snapshot>>,
    reads: Turns,
    reads_in_flight: RwSignal<u32>,
    history: StoredValue<History>,
}

impl Clients {
    pub fn new(session: Session, network: Network) -> Self {
        Self {
            session,
            network,
            fleet: RwSignal::default(),
            status: RwSignal::default(),
            latest: RwSignal::default(),
            reads: Turns::default(),
            reads_in_flight: RwSignal::new(0),
            history: StoredValue::default(),
        }
    }

    pub fn fleet(self) -> Arc<Fleet> {
        self.fleet.get()
    }

    pub fn get(self, id: &str) -> Option<Arc<Client>> {
        Some(self.fleet.read().get(id)?.client.clone())
    }

    pub fn status(self) -> ListStatus {
        self.status.get()
    }

    pub fn is_reading(self) -> bool {
        self.reads_in_flight.get() > 0
    }

    /// The newest read that succeeded, and that began after this page's last write.
    pub(super) fn latest(self) -> Option<Snapshot> {
        self.latest.get()
    }

    pub fn was_created_here(self, id: &str) -> bool {
        self.history.read_value().created_ids.contains(id)
    }

    pub(super) fn with_created_ids<T>(self, read: impl FnOnce(&HashSet<String>) -> T) -> T {
        read(&self.history.read_value().created_ids)
    }

    /// With the twin that the list shows for it.
    pub fn retiree(self, client: Arc<Client>) -> Retiree {
        let twin = self.fleet.read_untracked().get(&client.id).and_then(|entry| entry.twin.clone());
        Retiree { client, twin }
    }

    /// Gives `read` what the list says of `id`. An absence counts only when the list is whole.
    pub fn with_listing<T>(self, id: Option<&str>, read: impl FnOnce(Listing) -> T) -> T {
        let Some(id) = id else { return read(Listing::Unknown) };
        let status = self.status();
        let is_usable = self.session.is_usable();
        let client = self.get(id);
        let was_deleted_here = self.history.read_value().deleted_ids.contains(id);
        read(match &client {
            Some(client) if is_usable && status.is_current() => Listing::Listed(client),
            None if was_deleted_here => Listing::Deleted,
            None if is_usable && status.is_whole() => Listing::Absent,
            _ => Listing::Unknown,
        })
    }

    /// The result is this very read's, even where a newer one is on screen.
    pub(super) async fn read(self) -> Result<Snapshot, ApiError> {
        let turn = self.reads.start();
        *self.reads_in_flight.write() += 1;
        let result = api::clients::read_list(&self.session.instance()).await;
        *self.reads_in_flight.write() -= 1;
        // A newer read has the last word, as after a sign-in.
        if let Err(error) = &result
            && turn.is_latest()
        {
            self.show_failure(error);
        }
        let list = result?;
        let status =
            ListStatus { is_loaded: true, error: None, gaps: list.gaps, withheld: list.withheld() };
        let fleet = self.fleet_of(list.clients.into_iter().map(Arc::new).collect());
        let snapshot = Snapshot { fleet, is_whole: status.is_whole() };
        if turn.win() {
            self.fleet.set(snapshot.fleet.clone());
            self.latest.set(Some(snapshot.clone()));
            self.status.set(status);
        }
        Ok(snapshot)
    }

    fn show_failure(self, error: &ApiError) {
        self.session.notice(error);
        // Each of these has its own dialog, and the list is read again once that is answered.
        let has_dialog =
            *error == ApiError::SessionEnded || untrack(|| self.network.lacks_permission());
        self.status.write().error = if has_dialog { None } else { Some(error.clone()) };
    }

    /// For a create that has brought its secret.
    pub(super) fn note_created(self, id: &str, replaces: Option<Arc<Client>>) {
        let mut history = self.history.write_value();
        history.created_ids.insert(id.into());
        history.replacements.extend(replaces.map(|old| (id.to_owned(), old)));
    }

    /// Lists clients that were just created, ahead of the next read.
    pub(super) fn add(self, created: Vec<Client>) {
        let fleet = self.fleet.get_untracked();
        let unlisted = created.into_iter().filter(|client| fleet.get(&client.id).is_none());
        let all = fleet.clients().cloned().chain(unlisted.map(Arc::new)).collect();
        self.fleet.set(self.fleet_of(all));
    }

    /// For a delete that the list has confirmed.
    pub(super) fn note_deleted(self, id: &str) {
        self.history.write_value().deleted_ids.insert(id.into());
    }

    /// After a write, the reads that were under way may not know of it.
    pub(super) fn outdate_reads(self) {
        self.reads.outdate_all();
    }

    pub(super) fn clear(self) {
        self.outdate_reads();
        self.history.set_value(History::default());
        self.fleet.set(Arc::default());
        self.latest.set(None);
        self.status.set(ListStatus::default());
    }

    fn fleet_of(self, clients: Vec<Arc<Client>>) -> Arc<Fleet> {
        let history = self.history.read_value();
        Arc::new(Fleet::knowing(&history.replacements, clients, clock::server_now(), lower_nfkd))
    }
}
