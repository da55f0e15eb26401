//! Who is signed in, and to which instance.

use std::sync::Arc;

use leptos::prelude::*;
use leptos::task::spawn_local;

use crate::api::{self, ApiError};
use crate::model::client::secret::Secret;
use crate::model::instance::Instance;
use crate::model::instance::user::User;
use crate::model::instance::version::Version;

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
    sign_ins: RwSignal<u32>,
}

impl Session {
    pub fn new(instance: Arc<Instance>) -> Self {
        Self {
            instance: StoredValue::new(instance),
            status: RwSignal::new(Status::Checking),
            version: RwSignal::new(KnownVersion::Pending),
            sign_ins: RwSignal::new(0),
        }
    }

    pub fn instance(self) -> Arc<Instance> {
        self.instance.get_value()
    }

    pub fn user(self) -> User {
        if let Status::SignedIn { user, .. } = self.status.get() { user } else { User::default() }
    }

    pub fn is_expired(self) -> bool {
        matches!(self.status.get(), Status::SignedIn { is_expired: true, .. })
    }

    /// Reruns the current effect after each sign-in.
    pub fn track_sign_ins(self) {
        self.sign_ins.track();
    }

    /// Looks for a session that the browser already has.
    pub fn check(self) {
        let is_retry = self.status.get_untracked() != Status::Checking;
        self.status.set(Status::Checking);
        spawn_local(async move {
            match api::session::current_user(&self.instance()).await {
                Ok(Some(user)) if is_retry => self.welcome(user),
                Ok(Some(user)) => self.status.set(Status::SignedIn { user, is_expired: false }),
                Ok(None) => self.status.set(Status::SignedOut { by_choice: false }),
                Err(error) => self.status.set(Status::Unreachable(error)),
            }
        });
        self.read_version();
    }

    /// Notices a session that began in another tab, as single sign-on does.
    pub fn look_for_session(self) {
        spawn_local(async move {
            if let Ok(Some(user)) = api::session::current_user(&self.instance()).await {
                self.welcome(user);
            }
        });
    }

    /// The error is ready to show.
    pub async fn sign_in(self, username: &str, password: &Secret) -> Result<(), String> {
        let instance = self.instance();
        api::session::sign_in(&instance, username, password).await.map_err(|error| match error
            .status()
        {
            Some(401) => {
                "Wrong username or password. Repeated failures may lock the account.".into()
            }
            _ => error.to_string(),
        })?;
        let user =
            api::session::current_user(&instance).await.map_err(|error| error.to_string())?;
        self.welcome(user.ok_or(
            "Turbonomic accepted the password, but the browser did not keep its session cookie. \
             Allow cookies for this site, and open the panel over HTTPS.",
        )?);
        Ok(())
    }

    pub(super) async fn sign_out(self) -> Result<(), ApiError> {
        api::session::sign_out(&self.instance()).await?;
        self.status.set(Status::SignedOut { by_choice: true });
        Ok(())
    }

    /// Every error of a call within the session passes through here.
    pub fn notice(self, error: &ApiError) {
        if let (ApiError::SessionEnded, Status::SignedIn { user, is_expired: false }) =
            (error, self.status.get_untracked())
        {
            self.status.set(Status::SignedIn { user, is_expired: true });
        }
    }

    fn welcome(self, user: User) {
        let status = Status::SignedIn { user, is_expired: false };
        if status == self.status.get_untracked() {
            return;
        }
        self.status.set(status);
        self.sign_ins.update(|count| *count += 1);
        // Some instances may tell their version only within a session.
        if self.version.get_untracked() == KnownVersion::Unreadable {
            self.read_version();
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
