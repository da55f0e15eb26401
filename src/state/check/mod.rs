//! The instance check. No page owns it, so leaving its screen cannot leave the test client behind.

mod reading;
mod test_client;
mod tokens;

use leptos::prelude::*;
use leptos::task::spawn_local;

pub use self::test_client::TestClient;
use super::State;
use super::session::Session;
use super::writes::Writes;
use crate::browser::extension;
use crate::i18n::in_english;
use crate::model::check::report::{Host, markdown};
use crate::model::check::{Check, Graded, Results};

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Stage {
    NotRun,
    Running,
    Ended,
}

/// Where each part of the check writes its rows.
#[derive(Clone, Copy, Default)]
struct Recorder(RwSignal<Results>);

impl Recorder {
    /// Records a row, and returns whether the checks that depend on it can run.
    fn record(self, check: Check, graded: Graded) -> bool {
        let may_continue = graded.allows_dependent_checks();
        self.0.write().0.insert(check, graded);
        may_continue
    }
}

#[derive(Clone, Copy)]
pub struct InstanceCheck {
    session: Session,
    pub test_client: TestClient,
    stage: RwSignal<Stage>,
    recorder: Recorder,
}

impl InstanceCheck {
    pub fn new(state: State, writes: Writes) -> Self {
        let check = Self {
            session: state.session,
            test_client: TestClient::new(state, writes),
            stage: RwSignal::new(Stage::NotRun),
            recorder: Recorder::default(),
        };
        state.session.on_user_change(move || check.clear());
        check
    }

    pub fn stage(self) -> Stage {
        self.stage.get()
    }

    pub fn results(self) -> ReadSignal<Results> {
        self.recorder.0.read_only()
    }

    pub fn run(self, has_test_client: bool) {
        if self.stage.get_untracked() == Stage::Running {
            return;
        }
        self.stage.set(Stage::Running);
        self.recorder.0.set(Results::default());
        spawn_local(async move {
            let list = reading::check(self.session, self.recorder).await;
            if has_test_client
                && let Some(before) = list
                && self.has_session().await
            {
                self.test_client.check(&before, self.recorder).await;
            }
            self.recorder.0.write().skip_the_rest(has_test_client);
            self.stage.set(Stage::Ended);
        });
    }

    /// Clears a finished check. A running check continues, so that its test client is deleted.
    fn clear(self) {
        if self.stage.get_untracked() == Stage::Ended {
            self.stage.set(Stage::NotRun);
            self.recorder.0.set(Results::default());
        }
    }

    /// Checks the session again. The instance may have recovered since the last check, and deleting
    /// the test client would wait until a session is known.
    async fn has_session(self) -> bool {
        matches!(self.session.check().await, Ok(Some(_)))
    }

    pub fn report(self) -> String {
        let host = if extension::is_in_firefox() {
            Host::FirefoxExtension
        } else if extension::is_here() {
            Host::ChromiumExtension
        } else {
            Host::Site
        };
        let version = self.session.known_version();
        in_english(|| {
            markdown(&self.recorder.0.read(), version.as_ref(), &self.session.instance(), host)
        })
    }
}
