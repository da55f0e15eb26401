//! The list of clients, kept right however replies overtake each other.

use std::collections::HashSet;
use std::sync::Arc;

use leptos::prelude::*;

use super::session::Session;
use crate::api::clients::{Gaps, List};
use crate::api::{self, ApiError};
use crate::browser::{clock, text::lower_nfkd};
use crate::model::client::Client;
use crate::model::client::outcome::Snapshot;
use crate::model::fleet::Fleet;
use crate::model::token::diagnosis::Listing;

#[derive(Clone, Debug, Default, PartialEq)]
pub struct ListStatus {
    pub is_loaded: bool,
    pub reads_in_flight: u32,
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

#[derive(Default)]
struct History {
    reads_started: u32,
    /// Reads up to this one know less than the screen does.
    outdated_through: u32,
    deleted_ids: HashSet<String>,
}

#[derive(Clone, Copy)]
pub struct Clients {
    session: Session,
    pub fleet: RwSignal<Arc<Fleet>>,
    pub status: RwSignal<ListStatus>,
    /// The newest read that succeeded.
    pub(super) latest: RwSignal<Option<Snapshot>>,
    /// The clients whose secret this page has received.
    pub created_ids: RwSignal<HashSet<String>>,
    history: StoredValue<History>,
}

impl Clients {
    pub fn new(session: Session) -> Self {
        Self {
            session,
            fleet: RwSignal::default(),
            status: RwSignal::default(),
            latest: RwSignal::default(),
            created_ids: RwSignal::default(),
            history: StoredValue::default(),
        }
    }

    /// The result is this very read's, even where a newer one is on screen.
    pub(super) async fn read(self) -> Result<Snapshot, ApiError> {
        self.history.write_value().reads_started += 1;
        let number = self.history.read_value().reads_started;
        self.status.write().reads_in_flight += 1;
        let result = api::clients::read_list(&self.session.instance()).await;
        self.status.write().reads_in_flight -= 1;
        let is_wanted = number > self.history.read_value().outdated_through;
        match result {
            Ok(List { clients, gaps, withheld }) => {
                let fleet = fleet_of(clients.into_iter().map(Arc::new).collect());
                let snapshot =
                    Snapshot { fleet, is_whole: gaps == Gaps::default() && withheld == 0 };
                if is_wanted {
                    self.history.write_value().outdated_through = number;
                    self.fleet.set(snapshot.fleet.clone());
                    self.latest.set(Some(snapshot.clone()));
                    self.status.update(|status| {
                        *status =
                            ListStatus { is_loaded: true, error: None, gaps, withheld, ..*status }
                    });
                }
                Ok(snapshot)
            }
            Err(error) => {
                // A newer read has the last word, as after a sign-in.
                if is_wanted && number == self.history.read_value().reads_started {
                    self.session.notice(&error);
                    self.status.write().error =
                        Some(error.clone()).filter(|error| *error != ApiError::SessionEnded);
                }
                Err(error)
            }
        }
    }

    /// Lists clients that were just created, ahead of the next read.
    pub(super) fn add(self, created: Vec<Client>) {
        self.outdate_reads();
        self.created_ids.write().extend(created.iter().map(|client| client.id.clone()));
        let fleet = self.fleet.get_untracked();
        let unlisted = created.into_iter().filter(|client| fleet.get(&client.id).is_none());
        self.fleet.set(fleet_of(fleet.clients().cloned().chain(unlisted.map(Arc::new)).collect()));
    }

    /// For a delete that the list has confirmed.
    pub(super) fn note_deleted(self, id: &str) {
        self.history.write_value().deleted_ids.insert(id.into());
    }

    pub(super) fn clear(self) {
        self.outdate_reads();
        self.history.write_value().deleted_ids.clear();
        self.fleet.set(Arc::default());
        self.latest.set(None);
        self.created_ids.write().clear();
        self.status.update(|status| {
            *status =
                ListStatus { reads_in_flight: status.reads_in_flight, ..ListStatus::default() }
        });
    }

    /// Judges by what the list says of `id`. An absence counts only when the list is whole.
    pub fn judge<T>(self, id: Option<&str>, judge: impl FnOnce(Listing) -> T) -> T {
        let (fleet, status, is_usable) =
            (self.fleet.get(), self.status.get(), self.session.is_usable());
        judge(match id.map(|id| (id, fleet.get(id))) {
            Some((_, Some(entry))) if is_usable && status.is_current() => {
                Listing::Listed(&entry.client)
            }
            Some((id, None)) if self.history.read_value().deleted_ids.contains(id) => {
                Listing::Deleted
            }
            Some(_) if is_usable && status.is_whole() => Listing::Absent,
            _ => Listing::Unknown,
        })
    }

    /// After a write, the reads that were under way may not know of it.
    pub(super) fn outdate_reads(self) {
        self.history.update_value(|history| history.outdated_through = history.reads_started);
    }
}

fn fleet_of(clients: Vec<Arc<Client>>) -> Arc<Fleet> {
    Arc::new(Fleet::new(clients, clock::server_now(), lower_nfkd))
}
