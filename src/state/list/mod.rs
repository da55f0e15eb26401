//! The list of clients, which stays correct when responses arrive out of order.

pub mod freshness;
mod inventory;
pub mod place;

use std::collections::HashSet;
use std::sync::Arc;

use leptos::prelude::*;

use super::session::Session;
use super::session::network::Network;
use super::turns::Turns;
use crate::api::{self, ApiError};
use crate::browser::clock;
use crate::model::client::Client;
use crate::model::fleet::proof::Proof;
use crate::model::fleet::{Fleet, ListShape, Snapshot};
use crate::model::inventory::Inventory;

#[derive(Clone, Debug, Default, PartialEq)]
pub struct ListStatus {
    pub is_loaded: bool,
    /// The latest read's error. An earlier list may still be on screen.
    pub error: Option<ApiError>,
    pub shape: ListShape,
}

impl ListStatus {
    pub fn is_current(&self) -> bool {
        self.is_loaded && self.error.is_none()
    }

    /// Whether the list is complete, so that a client that is not in it does not exist.
    pub fn is_whole(&self) -> bool {
        let ListShape { unreadable, withheld, never_ends, .. } = self.shape;
        self.is_current() && unreadable == 0 && withheld == 0 && !never_ends
    }
}

/// Tells the ledger and the deletions of every read. They are in the second module, which may not be
/// loaded yet.
pub trait Observer: Send + Sync {
    /// `derive` brings a fleet up to date with the inventory.
    fn inventory_changed(&self, derive: &dyn Fn(&Arc<Fleet>) -> Arc<Fleet>);
    fn list_requested(&self, read: u32);
    /// `list` is None if the read failed.
    fn list_ended(&self, read: u32, list: Option<&Snapshot>);
}

#[derive(Clone, Copy)]
pub struct Clients {
    session: Session,
    network: Network,
    fleet: RwSignal<Arc<Fleet>>,
    status: RwSignal<ListStatus>,
    inventory: RwSignal<Inventory>,
    /// The inventory's keys that other tabs have written since they were last read.
    changed_keys: StoredValue<Vec<String>>,
    proof: StoredValue<Option<Proof>>,
    /// The clients whose secret this page has received for the current user.
    created_ids: StoredValue<HashSet<String>>,
    /// Kept for an observer that subscribes after the list has been read.
    latest: StoredValue<Option<(u32, Snapshot)>>,
    reads: Turns,
    reads_in_flight: RwSignal<u32>,
    observer: StoredValue<Option<Box<dyn Observer>>>,
    /// A new client that the list should scroll to, once its secret is saved.
    id_to_reveal: RwSignal<Option<String>>,
}

impl Clients {
    pub fn new(session: Session, network: Network) -> Self {
        let clients = Self {
            session,
            network,
            fleet: RwSignal::default(),
            status: RwSignal::default(),
            inventory: RwSignal::default(),
            changed_keys: StoredValue::default(),
            proof: StoredValue::default(),
            created_ids: StoredValue::default(),
            latest: StoredValue::default(),
            reads: Turns::default(),
            reads_in_flight: RwSignal::new(0),
            observer: StoredValue::default(),
            id_to_reveal: RwSignal::new(None),
        };
        clients.follow_storage();
        clients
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

    pub fn id_to_reveal(self) -> Option<String> {
        self.id_to_reveal.get()
    }

    pub fn set_id_to_reveal(self, id: Option<String>) {
        self.id_to_reveal.set(id);
    }

    pub(super) fn subscribe(self, observer: impl Observer + 'static) {
        if let Some((read, list)) = self.latest.get_value() {
            observer.list_ended(read, Some(&list));
        }
        self.observer.set_value(Some(Box::new(observer)));
    }

    /// Returns the result of this read, even if a newer list is already on screen.
    pub(super) async fn read(self) -> Result<Snapshot, ApiError> {
        self.read_inventory();
        let revision = self.inventory.read_untracked().revision();
        let turn = self.reads.start();
        self.tell(|observer| observer.list_requested(turn.number()));
        *self.reads_in_flight.write() += 1;
        let result = api::clients::list(&self.session.instance()).await;
        *self.reads_in_flight.write() -= 1;
        // Ignore this result if a newer read has started, for example after a sign-in.
        if let Err(error) = &result
            && turn.is_latest()
        {
            self.show_failure(error);
        }
        let list = result
            .inspect_err(|_| self.tell(|observer| observer.list_ended(turn.number(), None)))?;
        let status = ListStatus { is_loaded: true, error: None, shape: list.shape };
        // Another tab records a request before it sends it, and this list may have its client.
        self.read_changed_keys();
        let fleet = self.fleet_of(&list.clients.into_iter().map(Arc::new).collect::<Vec<_>>());
        let snapshot = Snapshot {
            fleet,
            is_whole: status.is_whole(),
            requested_at_ms: list.requested_at_ms,
            revision,
            server_lead_ms: clock::server_lead_ms(),
        };
        if turn.win() {
            self.fleet.set(snapshot.fleet.clone());
            self.latest.set_value(Some((turn.number(), snapshot.clone())));
            self.status.set(status);
        }
        self.tell(|observer| observer.list_ended(turn.number(), Some(&snapshot)));
        Ok(snapshot)
    }

    fn tell(self, event: impl FnOnce(&dyn Observer)) {
        self.observer.read_value().as_deref().map(event);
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
        let all: Vec<_> = fleet.clients().cloned().chain(unlisted.map(Arc::new)).collect();
        self.fleet.set(self.fleet_of(&all));
    }

    pub(super) fn note_created(self, id: &str) {
        self.created_ids.write_value().insert(id.into());
    }

    /// Call this after a write, because the reads in flight may not include it.
    pub(super) fn outdate_reads(self) {
        self.reads.outdate_all();
    }

    pub(super) fn clear(self) {
        self.outdate_reads();
        self.id_to_reveal.set(None);
        self.created_ids.write_value().clear();
        self.fleet.set(Arc::default());
        self.latest.set_value(None);
        self.status.set(ListStatus::default());
    }
}
