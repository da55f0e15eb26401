//! Who is signed in, and to which instance.

pub mod language;
pub mod network;
pub mod router;
pub mod toast;

use std::sync::Arc;

use leptos::prelude::*;
use leptos::task::spawn_local;

use self::network::Network;
use super::turns::Turns;
use super::wait::until;
use crate::api::{self, ApiError};
use crate::browser::clock;
use crate::model::client::secret::Secret;
use crate::model::fleet::target::Target;
use crate::model::instance::Instance;
use crate::model::instance::provenance::Provenance;
use crate::model::instance::user::User;
use crate::model::instance::version::Version;

const SIGN_OUT_DELAY_MS: u32 = 3000;

#[derive(Clone, Debug, PartialEq)]
pub enum Status {
    Checking,
    Unreachable(ApiError),
    SignedOut {
        by_choice: bool,
    },
    /// An expired session keeps its user, so that the page and anything typed on it are preserved.
    SignedIn {
        user: User,
        is_expired: bool,
    },
}

#[derive(Clone, Debug, PartialEq)]
pub enum KnownVersion {
    Pending,
    Unreadable,
    Read(Version),
}

#[derive(Clone, Debug, thiserror::Error)]
pub enum SignInError {
    #[error("{}", tr!(
        "The username or password is incorrect, or this instance allows only single sign-on. \
         Repeated failures may lock the account."
    ))]
    WrongPassword,
    #[error("{}", tr!(
        "The password was accepted, but no session was started. The browser may have blocked the \
         session cookie. Allow cookies for this site, and open Turbokeys over HTTPS."
    ))]
    CookieNotKept,
    #[error(transparent)]
    Failed(#[from] ApiError),
}

#[derive(Clone, Debug, thiserror::Error)]
pub enum SignOutError {
    #[error("{}", tr!("Sign-out failed, and you are still signed in. Try again."))]
    Ignored,
    #[error("{}", tr!("You are still signed in. {reason}", reason = _0))]
    Failed(ApiError),
    #[error("{}", tr!("You may still be signed in. {reason}", reason = _0))]
    Unconfirmed(ApiError),
}

#[derive(Clone, Copy)]
pub struct Session {
    instance: StoredValue<Arc<Instance>>,
    network: Network,
    status: RwSignal<Status>,
    version: RwSignal<KnownVersion>,
    roles: RwSignal<Vec<String>>,
    username: Memo<Option<String>>,
    sign_ins: RwSignal<u32>,
    checks: Turns,
    user_change_handlers: StoredValue<Vec<Box<dyn Fn() + Send + Sync>>>,
    is_needed: RwSignal<bool>,
}

impl Session {
    pub fn new(instance: Arc<Instance>, network: Network) -> Self {
        let status = RwSignal::new(Status::Checking);
        let username = Memo::new(move |_| match &*status.read() {
            Status::SignedIn { user, .. } => Some(user.username.clone()),
            _ => None,
        });
        Self {
            instance: StoredValue::new(instance),
            network,
            status,
            version: RwSignal::new(KnownVersion::Pending),
            roles: RwSignal::default(),
            username,
            sign_ins: RwSignal::new(0),
            checks: Turns::default(),
            user_change_handlers: StoredValue::default(),
            is_needed: RwSignal::new(false),
        }
    }

    pub fn instance(self) -> Arc<Instance> {
        self.instance.get_value()
    }

    pub fn status(self) -> Status {
        self.status.get()
    }

    pub fn user(self) -> User {
        if let Status::SignedIn { user, .. } = self.status() { user } else { User::default() }
    }

    /// The username is kept after the session expires.
    pub fn username(self) -> Option<String> {
        self.username.get()
    }

    pub fn provenance(self) -> Provenance {
        Provenance {
            host: self.instance().host().into(),
            user: self.user().username,
            time: clock::server_now(),
        }
    }

    pub fn version(self) -> KnownVersion {
        self.version.get()
    }

    pub fn known_version(self) -> Option<Version> {
        if let KnownVersion::Read(version) = self.version() { Some(version) } else { None }
    }

    /// What `GET /roles` lists, once a screen has called `read_roles`.
    pub fn roles(self) -> Vec<String> {
        self.roles.get()
    }

    /// Counts the sign-ins since the first session check.
    pub(super) fn sign_ins(self) -> u32 {
        self.sign_ins.get()
    }

    pub fn is_expired(self) -> bool {
        matches!(*self.status.read(), Status::SignedIn { is_expired: true, .. })
    }

    /// Whether a request that needs the session can succeed, as far as is known.
    pub fn is_usable(self) -> bool {
        matches!(*self.status.read(), Status::SignedIn { is_expired: false, .. })
            && !self.network.lacks_permission()
    }

    fn has_user(self) -> bool {
        self.username.read_untracked().is_some()
    }

    /// Checks the session for the first time, or again after the first check failed.
    pub fn start(self) {
        spawn_local(async move {
            if let Err(error) = self.check().await
                && !self.has_user()
            {
                self.status.set(Status::Unreachable(error));
            }
        });
        self.read_version();
    }

    /// Asks the server who is signed in now, and updates the status to match.
    pub(super) async fn check(self) -> Result<Option<User>, ApiError> {
        let turn = self.checks.start();
        let user = match api::session::current_user(&self.instance()).await {
            // An unreadable response is probably a gateway's sign-in page.
            Err(ApiError::Unreadable { .. }) if self.has_user() => None,
            result => result?,
        };
        if turn.win() {
            self.follow(user.clone());
        }
        Ok(user)
    }

    fn follow(self, user: Option<User>) {
        let before = self.status.get_untracked();
        let status = match (user, before.clone()) {
            (Some(user), _) => Status::SignedIn { user, is_expired: false },
            (None, Status::SignedIn { user, .. }) => Status::SignedIn { user, is_expired: true },
            (None, Status::SignedOut { .. }) => return,
            (None, _) => Status::SignedOut { by_choice: false },
        };
        if status == before {
            return;
        }
        let is_sign_in = before != Status::Checking
            && matches!(status, Status::SignedIn { is_expired: false, .. });
        self.set_status(status);
        if is_sign_in {
            *self.sign_ins.write() += 1;
            // Some instances may report their version only to a signed-in user.
            if self.version.get_untracked() == KnownVersion::Unreadable {
                self.read_version();
            }
        }
    }

    fn set_status(self, status: Status) {
        let last_username = self.username.get_untracked();
        self.status.set(status);
        if last_username.is_some() && last_username != self.username.get_untracked() {
            untrack(|| self.user_change_handlers.read_value().iter().for_each(|handler| handler()));
        }
    }

    /// `handler` runs as soon as the user signs out, or a different user signs in.
    pub(super) fn on_user_change(self, handler: impl Fn() + Send + Sync + 'static) {
        self.user_change_handlers.write_value().push(Box::new(handler));
    }

    /// While the session is needed, for example to delete a test client, `sign_out` waits briefly.
    pub(super) fn set_needed(self, is_needed: bool) {
        self.is_needed.set(is_needed);
    }

    pub async fn sign_in(self, username: &str, password: &Secret) -> Result<(), SignInError> {
        match api::session::sign_in(&self.instance(), username, password).await {
            Err(error) if error.status() == Some(401) => return Err(SignInError::WrongPassword),
            result => result?,
        }
        match self.check().await? {
            Some(_) => Ok(()),
            None => Err(SignInError::CookieNotKept),
        }
    }

    /// Succeeds only if the server confirms that the session has ended.
    pub async fn sign_out(self) -> Result<(), SignOutError> {
        clock::wait_at_most(SIGN_OUT_DELAY_MS, until(move || !self.is_needed.get())).await;
        let failure = api::session::sign_out(&self.instance()).await.err();
        match self.check().await {
            Ok(None) => {
                self.set_status(Status::SignedOut { by_choice: true });
                Ok(())
            }
            Ok(Some(_)) => Err(failure.map_or(SignOutError::Ignored, SignOutError::Failed)),
            Err(error) => Err(SignOutError::Unconfirmed(failure.unwrap_or(error))),
        }
    }

    /// Detects an expired session. Every error from a request that needs the session passes through
    /// here.
    pub(super) fn notice(self, error: &ApiError) {
        if *error == ApiError::SessionEnded && self.has_user() {
            self.follow(None);
        }
    }

    /// Updates the session and network status from the result of a write.
    pub(super) async fn note_result<T>(self, result: Result<T, ApiError>) -> Result<T, ApiError> {
        if let Err(error) = &result {
            self.notice(error);
        }
        self.network.note_result(result).await
    }

    /// If the request fails, only the built-in list of roles is used.
    pub fn read_roles(self) {
        if self.roles.read_untracked().is_empty() {
            spawn_local(async move {
                self.roles.set(api::session::roles(&self.instance()).await.unwrap_or_default());
            });
        }
    }

    /// The targets are not cached here. A view keeps them only while it needs them.
    pub async fn read_targets(self) -> Vec<Target> {
        api::targets::read_kubernetes_targets(&self.instance()).await
    }

    pub(super) fn note_version(self, version: Version) {
        self.version.set(KnownVersion::Read(version));
    }

    fn read_version(self) {
        self.version.set(KnownVersion::Pending);
        spawn_local(async move {
            let version = api::session::version(&self.instance()).await.ok();
            self.version.set(version.map_or(KnownVersion::Unreadable, KnownVersion::Read));
        });
    }
}
