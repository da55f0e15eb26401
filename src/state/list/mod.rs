//! The list of clients, which stays correct when responses arrive out of order.

pub mod freshness;
use std::sync::Arc;

use leptos::prelude::*;

use super::session::Session;
use super::session::network::Network;
use super::turns::Turns;
use crate::api::clients::Gaps;
use crate::api::{self, ApiError};
use crate::browser::clock;
use crate::browser::text::lower_nfkd;
use crate::model::client::Client;
use crate::model::fleet::replacement::CreatedHere;
use crate::model::fleet::{Fleet, Snapshot};

#[derive(Clone, Debug, Default, PartialEq)]
pub struct ListStatus {
    pub is_loaded: bool,
    /// The latest read's error. An earlier list may still be on screen.
    pub error: Option<ApiError>,
    pub gaps: Gaps,
    /// How many more clients the server counted than it sent.
    pub withheld: usize,
}

impl ListStatus {
    pub fn is_current(&self) -> bool {
        self.is_loaded && self.error.is_none()
    }

    /// Whether the list is complete, so that a client that is not in it does not exist.
    pub fn is_whole(&self) -> bool {
        self.is_current() && self.gaps == Gaps::default() && self.withheld == 0
    }
}

/// Connects the list to the ledger, which is in the second module and may not be loaded yet.
pub trait Observer: Send + Sync {
    fn created_here(&self) -> CreatedHere;
    fn list_read(&self, list: &Snapshot);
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
    observer: StoredValue<Option<Box<dyn Observer>>>,
    /// A new client that the list should scroll to, once its secret is saved.
    id_to_reveal: RwSignal<Option<String>>,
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
            observer: StoredValue::default(),
            id_to_reveal: RwSignal::new(None),
        }
    }

    pub fn fleet(self) -> Arc<Fleet> {
        self.fleet.get()
    }

    pub fn get(self, id: &str) -> Option<Arc<Client>> {
        Some(self.fleet.read().get(id)?.client.clone())
    }

    /// Skips the IDs that are not in the list.
    pub fn get_all<'a>(self, ids: impl IntoIterator<Item = &'a String>) -> Vec<Arc<Client>> {
        ids.into_iter().filter_map(|id| self.get(id)).collect()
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

    pub fn id_to_reveal(self) -> Option<String> {
        self.id_to_reveal.get()
    }

    pub fn set_id_to_reveal(self, id: Option<String>) {
        self.id_to_reveal.set(id);
    }

    /// The observer also learns of the list that has been read already.
    pub(super) fn subscribe(self, observer: impl Observer + 'static) {
        if let Some(list) = self.latest.get_untracked() {
            observer.list_read(&list);
        }
        self.observer.set_value(Some(Box::new(observer)));
    }

    /// Returns the result of this read, even if a newer list is already on screen.
    pub(super) async fn read(self) -> Result<Snapshot, ApiError> {
        let turn = self.reads.start();
        let requested_at_ms = clock::now_ms();
        *self.reads_in_flight.write() += 1;
        let result = api::clients::read_list(&self.session.instance()).await;
        *self.reads_in_flight.write() -= 1;
        // Ignore this result if a newer read has started, for example after a sign-in.
        if let Err(error) = &result
            && turn.is_latest()
        {
            self.show_failure(error);
        }
        let list = result?;
        let status =
            ListStatus { is_loaded: true, error: None, gaps: list.gaps, withheld: list.withheld() };
        let fleet = self.fleet_of(list.clients.into_iter().map(Arc::new).collect());
        let snapshot = Snapshot {
            fleet,
            is_whole: status.is_whole(),
            requested_at_ms,
            received_at_ms: clock::now_ms(),
            server_lead_ms: clock::server_lead_ms(),
        };
        if let Some(observer) = &*self.observer.read_value() {
            observer.list_read(&snapshot);
        }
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

    /// Adds newly created clients to the list before the next read confirms them.
    pub(super) fn add(self, created: Vec<Client>) {
        let fleet = self.fleet.get_untracked();
        let unlisted = created.into_iter().filter(|client| fleet.get(&client.id).is_none());
        let all = fleet.clients().cloned().chain(unlisted.map(Arc::new)).collect();
        self.fleet.set(self.fleet_of(all));
    }

    /// Call this after a write, because the reads in flight may not include it.
    pub(super) fn outdate_reads(self) {
        self.reads.outdate_all();
    }

    pub(super) fn clear(self) {
        self.outdate_reads();
        self.id_to_reveal.set(None);
        self.fleet.set(Arc::default());
        self.latest.set(None);
        self.status.set(ListStatus::default());
    }

    fn fleet_of(self, clients: Vec<Arc<Client>>) -> Arc<Fleet> {
        let created_here =
            self.observer.read_value().as_ref().map(|observer| observer.created_here());
        Arc::new(Fleet::knowing(
            &created_here.unwrap_or_default(),
            clients,
            clock::server_now(),
            lower_nfkd,
        ))
    }
}
