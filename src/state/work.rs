//! The state of everything that a user does beyond signing in and reading the list.

use leptos::prelude::*;

use super::State;
use super::check::InstanceCheck;
use super::import::plan_run::PlanRun;
use super::import::planning::Planning;
use super::probes::Probes;
use super::tester::TokenTester;
use super::writes::Writes;
use super::writes::creation::Creation;
use super::writes::delete_dialog::DeleteDialog;
use super::writes::title::warn_of_unsaved_secrets;
use crate::browser::page;

#[derive(Clone, Copy)]
pub struct Work {
    pub state: State,
    pub writes: Writes,
    pub creation: Creation,
    pub deletion: DeleteDialog,
    pub planning: Planning,
    pub plan_run: PlanRun,
    pub probes: Probes,
    pub tester: TokenTester,
    pub check: InstanceCheck,
}

impl Work {
    pub fn start(state: State) {
        let writes = Writes::new(state);
        let work = Self {
            state,
            writes,
            creation: Creation::new(state, writes),
            deletion: DeleteDialog::new(state, writes),
            planning: Planning::new(state),
            plan_run: PlanRun::new(state, writes),
            probes: Probes::new(state),
            tester: TokenTester::new(state, writes),
            check: InstanceCheck::new(state, writes),
        };
        page::guard_unload(move || untrack(|| work.is_unfinished()));
        let secret_count = move |_: Option<&usize>| {
            usize::from(work.creation.handover().is_some()) + work.plan_run.secret_count()
        };
        warn_of_unsaved_secrets(Memo::new(secret_count));
        provide_context(work);
    }

    pub fn get() -> Self {
        expect_context()
    }

    /// Whether a dialog holds a secret that has not been saved.
    pub fn shows_secret(self) -> bool {
        self.creation.handover().is_some() || self.plan_run.shows_secrets()
    }

    /// Whether a dialog may ask for a sign-in or a permission. Such a dialog covers a secret only
    /// while some work is waiting for it, and stopping that work uncovers the secret.
    pub fn may_interrupt(self) -> bool {
        !self.shows_secret()
            || (self.plan_run.is_sending() && !self.plan_run.runner.is_stopped())
            || self.deletion.is_pending()
            || self.writes.is_awaiting_sign_in()
    }

    /// Whether closing the page now could lose a secret, or abort a write.
    fn is_unfinished(self) -> bool {
        self.shows_secret()
            || self.creation.is_pending()
            || self.plan_run.is_sending()
            || self.deletion.is_pending()
            || self.check.test_client.may_exist()
    }
}
