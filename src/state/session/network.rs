//! Pauses work while the instance is unreachable, and detects when it is reachable again.

use std::sync::Arc;

use leptos::prelude::*;
use leptos::task::spawn_local;

use crate::api::{self, ApiError};
use crate::browser::{clock, extension, page};
use crate::model::instance::Instance;
use crate::model::instance::connection::{Connection, Obstacle};
use crate::state::turns::Turns;

const PING_INTERVAL_MS: u32 = 1000;
const PING_PATIENCE_MS: u32 = 3000;

#[derive(Clone, Copy)]
pub struct Network {
    instance: StoredValue<Arc<Instance>>,
    connection: RwSignal<Connection>,
    pings: Turns,
    is_pinging: RwSignal<bool>,
    /// Counts the times that an outage ended.
    recoveries: RwSignal<u32>,
}

impl Network {
    pub fn new(instance: Arc<Instance>) -> Self {
        let network = Self {
            instance: StoredValue::new(instance),
            connection: RwSignal::default(),
            pings: Turns::default(),
            is_pinging: RwSignal::new(false),
            recoveries: RwSignal::new(0),
        };
        if page::is_offline() {
            network.follow_browser();
        }
        page::on_network_change(move || network.follow_browser());
        if extension::is_here() {
            _ = extension::on_permission_change(move || spawn_local(network.check_permission()));
        }
        network
    }

    pub fn obstacle(self) -> Option<Obstacle> {
        self.connection.read().obstacle()
    }

    pub fn lacks_permission(self) -> bool {
        self.connection.read().lacks_permission
    }

    pub(in crate::state) fn recoveries(self) -> u32 {
        self.recoveries.get()
    }

    /// Whether a request may be sent now. If not, this also pings the instance to detect recovery.
    /// The end of each ping wakes whoever is waiting, so the pings go on only while someone is.
    pub(in crate::state) fn is_clear(self) -> bool {
        let Some(obstacle) = self.obstacle() else { return true };
        if obstacle != Obstacle::NoPermission && !self.is_pinging.get() {
            self.is_pinging.set(true);
            spawn_local(async move {
                clock::wait_at_most(PING_PATIENCE_MS, self.ping_for_recovery()).await;
                clock::sleep(PING_INTERVAL_MS).await;
                self.is_pinging.set(false);
            });
        }
        false
    }

    /// Every result of a write or a job passes through here. After a request gets no response,
    /// nothing more is sent until the instance responds, so that an outage leaves few unknown
    /// outcomes.
    pub async fn note_result<T>(self, result: Result<T, ApiError>) -> Result<T, ApiError> {
        match &result {
            Err(ApiError::NotSent) => self.check_permission().await,
            Err(ApiError::Network) => {
                self.check_permission().await;
                if untrack(|| self.lacks_permission()) {
                    return Err(ApiError::PermissionWithdrawn);
                }
                self.connection.write().note_silence();
                clock::wait_at_most(PING_PATIENCE_MS, self.ping()).await;
                if untrack(|| self.obstacle()).is_some() {
                    return Err(ApiError::Interrupted);
                }
            }
            _ => {}
        }
        result
    }

    fn follow_browser(self) {
        self.pings.outdate_all();
        self.connection.write().set_offline(page::is_offline());
        if !page::is_offline() {
            spawn_local(self.ping_for_recovery());
        }
    }

    /// Returns whether the instance responded.
    async fn ping(self) -> bool {
        let turn = self.pings.start();
        let has_responded =
            api::session::is_responding(&self.instance.get_value()).await && turn.win();
        if has_responded {
            self.connection.write().note_response();
        }
        has_responded
    }

    async fn ping_for_recovery(self) {
        if self.ping().await {
            *self.recoveries.write() += 1;
        }
    }

    async fn check_permission(self) {
        let origin = &self.instance.get_value().origin;
        let is_allowed = !extension::is_here() || extension::is_allowed(origin).await;
        let has_returned = is_allowed && untrack(|| self.lacks_permission());
        self.connection.write().lacks_permission = !is_allowed;
        if has_returned {
            *self.recoveries.write() += 1;
        }
    }
}
