//! The user, the session and the list can all change without this page knowing. This module reads
//! them again when the user returns to the page, when the network recovers, and when a screen or an
//! outcome needs them. It uses no timer, because that would keep an idle session alive.

use futures::channel::oneshot;
use futures::future::join;
use leptos::prelude::*;
use leptos::task::spawn_local;

use super::Clients;
use crate::api::ApiError;
use crate::browser::{clock, page};
use crate::model::fleet::Snapshot;
use crate::state::session::Session;
use crate::state::session::network::Network;
use crate::ui::ViewTask;

/// Returning to the page fires several events within this time, and they count as one.
const RETURN_MS: u32 = 50;
const BRIEF_MS: u32 = 1500;

#[derive(Clone, Copy)]
pub struct Freshness {
    session: Session,
    clients: Clients,
    pending_checks: RwSignal<usize>,
}

impl Freshness {
    pub fn new(session: Session, clients: Clients) -> Self {
        Self { session, clients, pending_checks: RwSignal::new(0) }
    }

    /// Requests the user, the version and the list in parallel, then watches for reasons to
    /// refresh.
    pub(in crate::state) fn watch(self, network: Network) {
        self.session.start();
        Effect::new(move || {
            self.session.sign_ins();
            spawn_local(async move { drop(self.clients.read().await) });
        });
        Effect::new(move || {
            if network.recoveries() > 0 {
                self.refresh();
            }
        });
        let returning = ViewTask::dispensable();
        page::on_return(move || {
            returning.start(async move {
                clock::sleep(RETURN_MS).await;
                self.refresh();
            });
        });
    }

    pub fn refresh(self) {
        spawn_local(async move {
            if untrack(|| self.session.is_usable()) {
                drop(self.read().await);
            } else {
                // If the check finds a session, the effect in `watch` reads the list.
                drop(self.session.check().await);
            }
        });
    }

    /// Reads the list with a new request, so the result is recent enough to decide an outcome. The
    /// read finishes even if the caller is cancelled.
    pub async fn read(self) -> Result<Snapshot, ApiError> {
        let (tell, told) = oneshot::channel();
        spawn_local(async move {
            let check_user = async {
                *self.pending_checks.write() += 1;
                drop(self.session.check().await);
                *self.pending_checks.write() -= 1;
            };
            let (list, ()) = join(self.clients.read(), check_user).await;
            let _ = tell.send(list);
        });
        told.await.unwrap_or(Err(ApiError::Network))
    }

    /// A list can arrive before the response that shows whose session it was read with.
    pub(in crate::state) fn is_checking_user(self) -> bool {
        self.pending_checks.get() > 0
    }

    /// Like `read`, but returns None after `BRIEF_MS`, so that a slow list does not delay the
    /// caller.
    pub(in crate::state) async fn read_briefly(self) -> Option<Result<Snapshot, ApiError>> {
        clock::wait_at_most(BRIEF_MS, self.read()).await
    }
}
