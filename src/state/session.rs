//! Who is signed in, and to which instance.

use std::sync::Arc;

use leptos::prelude::*;
use leptos::task::spawn_local;

use crate::api::{self, ApiError};
use crate::browser::extension;
use crate::model::client::secret::Secret;
use crate::model::instance::Instance;
use crate::model::instance::user::User;
use crate::model::instance::version::Version;

const WRONG_PASSWORD: &str = "Wrong username or password, or this instance allows only single \
    sign-on. Repeated failures may lock the account.";
const COOKIE_NOT_KEPT: &str = "The password was accepted, but no session began. The browser may not \
    have kept its cookie: allow cookies for this site, and open the panel over HTTPS.";

#[derive(Clone, Debug, PartialEq)]
pub enum Status {
    Checking,
    Unreachable(ApiError),
    SignedOut {
        by_choice: bool,
    },
    /// An expired session keeps its user, so that the page and what was typed there stay.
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

#[derive(Clone, Copy)]
pub struct Session {
    instance: StoredValue<Arc<Instance>>,
    pub status: RwSignal<Status>,
    pub version: RwSignal<KnownVersion>,
    /// What `GET /roles` lists, once a screen has asked.
    pub roles: RwSignal<Vec<String>>,
    /// In the extension, the permission for this host has been withdrawn.
    pub lacks_permission: RwSignal<bool>,
    /// The username, which an expired session keeps.
    pub identity: Memo<Option<String>>,
    /// Counts the times that calls became possible again.
    pub(super) sign_ins: RwSignal<u32>,
    /// How many times the server was asked for the user, and which of those was last believed.
    checks: StoredValue<(u32, u32)>,
}

impl Session {
    pub fn new(instance: Arc<Instance>) -> Self {
        let status = RwSignal::new(Status::Checking);
        let identity = Memo::new(move |_| match &*status.read() {
            Status::SignedIn { user, .. } => Some(user.username.clone()),
            _ => None,
        });
        let session = Self {
            instance: StoredValue::new(instance),
            status,
            version: RwSignal::new(KnownVersion::Pending),
            roles: RwSignal::default(),
            lacks_permission: RwSignal::new(false),
            identity,
            sign_ins: RwSignal::new(0),
            checks: StoredValue::default(),
        };
        if extension::is_here() {
            extension::on_permission_change(move || spawn_local(session.check_permission()));
        }
        session
    }

    pub fn instance(self) -> Arc<Instance> {
        self.instance.get_value()
    }

    pub fn user(self) -> User {
        if let Status::SignedIn { user, .. } = self.status.get() { user } else { User::default() }
    }

    pub fn known_version(self) -> Option<Version> {
        if let KnownVersion::Read(version) = self.version.get() { Some(version) } else { None }
    }

    pub fn is_expired(self) -> bool {
        matches!(*self.status.read(), Status::SignedIn { is_expired: true, .. })
    }

    /// Whether a call within the session can work, as far as is known.
    pub fn is_usable(self) -> bool {
        matches!(*self.status.read(), Status::SignedIn { is_expired: false, .. })
            && !self.lacks_permission.get()
    }

    /// The first look at the instance, or another after it failed.
    pub fn start(self) {
        spawn_local(async move {
            if let Err(error) = self.check().await
                && self.identity.get_untracked().is_none()
            {
                self.status.set(Status::Unreachable(error));
            }
        });
        self.read_version();
    }

    /// Asks the server who is signed in now, and follows its answer.
    pub(super) async fn check(self) -> Result<Option<User>, ApiError> {
        self.checks.write_value().0 += 1;
        let number = self.checks.get_value().0;
        let user = match api::session::current_user(&self.instance()).await {
            // A gateway's sign-in page.
            Err(ApiError::Unreadable { .. }) if self.identity.get_untracked().is_some() => None,
            result => result?,
        };
        if number > self.checks.get_value().1 {
            self.checks.write_value().1 = number;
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
        self.status.set(status);
        if is_sign_in {
            *self.sign_ins.write() += 1;
            // Some instances may tell their version only within a session.
            if self.version.get_untracked() == KnownVersion::Unreadable {
                self.read_version();
            }
        }
    }

    async fn check_permission(self) {
        let is_allowed = extension::is_allowed(&self.instance().origin).await;
        let has_returned = is_allowed && self.lacks_permission.get_untracked();
        self.lacks_permission.set(!is_allowed);
        if has_returned {
            *self.sign_ins.write() += 1;
        }
    }

    /// The error is ready to show.
    pub async fn sign_in(self, username: &str, password: &Secret) -> Result<(), String> {
        let result = api::session::sign_in(&self.instance(), username, password).await;
        result.map_err(|error| match error.status() {
            Some(401) => WRONG_PASSWORD.into(),
            _ => error.to_string(),
        })?;
        let user = self.check().await.map_err(|error| error.to_string())?;
        user.map(drop).ok_or_else(|| COOKIE_NOT_KEPT.into())
    }

    /// Only the server's word that the session is gone counts. The error is ready to show.
    pub async fn sign_out(self) -> Result<(), String> {
        let sent = api::session::sign_out(&self.instance()).await;
        let reason = sent.err().map(|error| error.to_string());
        match self.check().await {
            Ok(None) => {
                self.status.set(Status::SignedOut { by_choice: true });
                Ok(())
            }
            Ok(Some(_)) => Err(format!("You are still signed in. {}", reason.unwrap_or_default())),
            Err(error) => Err(format!(
                "You may still be signed in. {}",
                reason.unwrap_or_else(|| error.to_string())
            )),
        }
    }

    /// Every error of a call within the session passes through here.
    pub fn notice(self, error: &ApiError) {
        if *error == ApiError::SessionEnded && self.identity.get_untracked().is_some() {
            self.follow(None);
        }
    }

    pub fn read_roles(self) {
        if self.roles.read_untracked().is_empty() {
            spawn_local(async move { self.roles.set(api::session::roles(&self.instance()).await) });
        }
    }

    fn read_version(self) {
        self.version.set(KnownVersion::Pending);
        spawn_local(async move {
            let version = api::session::version(&self.instance()).await;
            self.version.set(version.map_or(KnownVersion::Unreadable, KnownVersion::Read));
        });
    }
}
