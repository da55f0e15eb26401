//! The user, the session and the list can all change behind the page. This reads them again: when
//! the page or the network comes back, and whenever a screen or a verdict asks. A timer would keep
//! an idle session alive.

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
use crate::state::turns::Turns;

/// One return fires several events, within this time.
const RETURN_MS: i32 = 50;
const BRIEF_MS: i32 = 1500;

#[derive(Clone, Copy)]
pub struct Freshness {
    session: Session,
    clients: Clients,
}

impl Freshness {
    pub fn new(session: Session, clients: Clients) -> Self {
        Self { session, clients }
    }

    /// Asks for the user, the version and the list together, and watches from then on.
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
        let returns = Turns::default();
        page::on_return(move || {
            let turn = returns.start();
            spawn_local(async move {
                clock::sleep(RETURN_MS).await;
                if turn.is_latest() {
                    self.refresh();
                }
            });
        });
    }

    pub fn refresh(self) {
        spawn_local(async move {
            if untrack(|| self.session.is_usable()) {
                drop(self.read().await);
            } else {
                // BasicFinding a session reads the list.
                drop(self.session.check().await);
            }
        });
    }

    /// The list as it is from now on, for a verdict to rest on. The read goes on to its end even
    /// if its caller does not.
    pub async fn read(self) -> Result<Snapshot, ApiError> {
        let (tell, told) = oneshot::channel();
        spawn_local(async move {
            let (list, _user) = join(self.clients.read(), self.session.check()).await;
            let _ = tell.send(list);
        });
        told.await.unwrap_or(Err(ApiError::Network))
    }

    /// For work that a slow list must not hold up.
    pub(in crate::state) async fn read_briefly(self) -> Option<Result<Snapshot, ApiError>> {
        clock::wait_at_most(BRIEF_MS, self.read()).await
    }
}
