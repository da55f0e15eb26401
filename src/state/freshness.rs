//! The user, the session and the list can all change behind the page. This is the one place that
//! asks again: when the page comes back, and before a verdict. A timer would keep an idle session alive.

use futures::future::join;
use leptos::prelude::*;
use leptos::task::spawn_local;

use super::clients::Clients;
use super::session::Session;
use crate::api::ApiError;
use crate::browser::{clock, page};
use crate::model::client::outcome::Snapshot;

/// One return fires several events, within this time.
const RETURN_MS: i32 = 50;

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
    /// `forget_user` runs when a user signs out or gives way to another.
    pub(super) fn watch(self, forget_user: impl Fn() + 'static) {
        let Self { session, clients } = self;
        session.start();
        Effect::new(move |last: Option<(Option<String>, u32)>| {
            let (user, sign_ins) = (session.identity.get(), session.sign_ins.get());
            let (last_user, last_sign_ins) = last.unzip();
            if last_user.flatten().is_some_and(|last| user.as_ref() != Some(&last)) {
                untrack(&forget_user);
            }
            if last_sign_ins != Some(sign_ins) {
                spawn_local(async move { drop(clients.read().await) });
            }
            (user, sign_ins)
        });
        let is_due = StoredValue::new(false);
        page::on_return(move || {
            if !std::mem::replace(&mut *is_due.write_value(), true) {
                spawn_local(async move {
                    clock::sleep(RETURN_MS).await;
                    is_due.set_value(false);
                    self.refresh();
                });
            }
        });
    }

    pub fn refresh(self) {
        spawn_local(async move {
            if untrack(|| self.session.is_usable()) {
                drop(self.read().await);
            } else {
                // Finding a session reads the list.
                drop(self.session.check().await);
            }
        });
    }

    /// The list as it is from now on, for a verdict to rest on.
    pub async fn read(self) -> Result<Snapshot, ApiError> {
        join(self.clients.read(), self.session.check()).await.0
    }

    /// Starts a read, and tells when it has ended, well or badly.
    pub fn read_for_screen(self) -> Signal<bool> {
        let has_ended = RwSignal::new(false);
        spawn_local(async move {
            drop(self.read().await);
            has_ended.try_set(true);
        });
        has_ended.into()
    }
}
