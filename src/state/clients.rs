//! The list of clients, kept right however replies overtake each other.

use std::collections::HashSet;
use std::sync::Arc;

use leptos::prelude::*;
use leptos::task::spawn_local;

use super::session::Session;
use crate::api::clients::Gaps;
use crate::api::{self, ApiError};
use crate::browser::{clock, text::lower_nfkd};
use crate::model::client::Client;
use crate::model::fleet::Fleet;
use crate::model::token::diagnosis::Listing;

#[derive(Clone, Debug, Default, PartialEq)]
pub struct ListStatus {
    pub is_loaded: bool,
    pub reads_in_flight: u32,
    /// Of the latest read. An earlier list may still be on screen.
    pub error: Option<ApiError>,
    pub gaps: Gaps,
}

#[derive(Default)]
struct History {
    reads_started: u32,
    /// Reads up to this one know less than the screen does.
    outdated_through: u32,
    deleted_ids: Vec<String>,
}

#[derive(Clone, Copy)]
pub struct Clients {
    session: Session,
    pub fleet: RwSignal<Arc<Fleet>>,
    pub status: RwSignal<ListStatus>,
    history: StoredValue<History>,
}

impl Clients {
    pub fn new(session: Session) -> Self {
        Self {
            session,
            fleet: RwSignal::default(),
            status: RwSignal::default(),
            history: StoredValue::default(),
        }
    }

    pub fn refresh(self) {
        spawn_local(async move {
            self.read().await;
        });
    }

    /// Reads the list, and says whether that worked.
    pub async fn read(self) -> bool {
        let (number, deleted_before) = {
            let mut history = self.history.write_value();
            history.reads_started += 1;
            (history.reads_started, history.deleted_ids.len())
        };
        self.status.write().reads_in_flight += 1;
        let result = api::clients::list(&self.session.instance()).await;
        self.status.write().reads_in_flight -= 1;
        let succeeded = result.is_ok();
        if number <= self.history.read_value().outdated_through {
            return succeeded;
        }
        match result {
            Ok((clients, gaps)) => {
                self.history.write_value().outdated_through = number;
                let history = self.history.read_value();
                let deleted_since = history.deleted_ids.get(deleted_before..).unwrap_or_default();
                self.show(clients.into_iter().map(Arc::new).collect(), deleted_since);
                self.status.update(|status| {
                    (status.is_loaded, status.error, status.gaps) = (true, None, gaps)
                });
            }
            // A newer read has the last word, as after a sign-in.
            Err(_) if number < self.history.read_value().reads_started => {}
            Err(error) => {
                self.session.notice(&error);
                self.status.write().error =
                    Some(error).filter(|error| *error != ApiError::SessionEnded);
            }
        }
        succeeded
    }

    /// Lists a client that was just created, ahead of the next read.
    pub fn add(self, client: Client) {
        self.outdate_reads();
        let mut clients = self.all();
        clients.retain(|listed| listed.id != client.id);
        clients.push(Arc::new(client));
        self.show(clients, &[]);
        self.refresh();
    }

    pub fn remove(self, ids: &[String]) {
        self.history.write_value().deleted_ids.extend_from_slice(ids);
        self.show(self.all(), ids);
    }

    pub fn clear(self) {
        self.outdate_reads();
        self.show(Vec::new(), &[]);
        self.status.update(|status| {
            *status =
                ListStatus { reads_in_flight: status.reads_in_flight, ..ListStatus::default() }
        });
    }

    /// Judges by what the list says of `id`. An absence counts only when the list is whole.
    pub fn judge<T>(self, id: Option<&str>, judge: impl FnOnce(Listing) -> T) -> T {
        let (fleet, status) = (self.fleet.get(), self.status.get());
        let is_current = status.is_loaded && status.error.is_none() && !self.session.is_expired();
        judge(match id.map(|id| (id, fleet.get(id))) {
            Some((_, Some(entry))) if is_current => Listing::Listed(&entry.client),
            Some((id, None))
                if self.history.read_value().deleted_ids.iter().any(|gone| gone == id) =>
            {
                Listing::Deleted
            }
            Some(_) if is_current && status.gaps == Gaps::default() => Listing::Absent,
            _ => Listing::Unknown,
        })
    }

    fn all(self) -> Vec<Arc<Client>> {
        self.fleet.get_untracked().clients().cloned().collect()
    }

    fn outdate_reads(self) {
        self.history.update_value(|history| history.outdated_through = history.reads_started);
    }

    fn show(self, mut clients: Vec<Arc<Client>>, without: &[String]) {
        let without: HashSet<String> = without.iter().cloned().collect();
        clients.retain(|client| !without.contains(&client.id));
        self.fleet.set(Arc::new(Fleet::new(clients, clock::now(), lower_nfkd)));
    }
}
