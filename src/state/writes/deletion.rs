//! The delete dialogs, for one client or many: asking, checking the replacements, and sending.

use std::sync::Arc;

use futures::future::join;
use leptos::prelude::*;
use leptos::task::spawn_local;

use super::run::Run;
use super::{SentDelete, Writes};
use crate::api::error::SendError;
use crate::model::client::Client;
use crate::model::fleet::Snapshot;
use crate::model::fleet::to_delete::ToDelete;
use crate::model::ledger::{
    Deleted, MissingReplacement, UnconfirmedReplacement, check_replacements, narrowed,
    replacements_kept,
};
use crate::model::queue::Repeats;
use crate::state::State;
use crate::state::turns::{Turn, Turns};

/// What the user is asked to confirm.
#[derive(Clone, Debug, PartialEq)]
pub enum Question {
    One(ToDelete),
    Many(Arc<[ToDelete]>),
}

impl Question {
    pub fn clients(&self) -> &[ToDelete] {
        match self {
            Self::One(client) => std::slice::from_ref(client),
            Self::Many(clients) => clients,
        }
    }

    fn counts_on_replacements(&self) -> bool {
        !replacements_kept(self.clients()).is_empty()
    }
}

#[derive(Clone, PartialEq)]
pub enum Stage {
    Asking,
    /// The user has confirmed, and nothing has been sent yet.
    Waiting,
    Running,
    Ended {
        sent: Vec<SentDelete>,
        untouched: usize,
    },
}

#[derive(Clone, Copy)]
pub struct Deletion {
    state: State,
    writes: Writes,
    /// Opening or confirming the dialog starts a new turn. Tasks of an earlier turn must not
    /// change the dialog.
    turns: Turns,
    question: RwSignal<Option<Question>>,
    stage: RwSignal<Stage>,
    run: RwSignal<Run>,
    refusal: RwSignal<Option<MissingReplacement>>,
}

impl Deletion {
    pub fn new(state: State, writes: Writes) -> Self {
        let deletion = Self {
            state,
            writes,
            turns: Turns::default(),
            question: RwSignal::new(None),
            stage: RwSignal::new(Stage::Asking),
            run: RwSignal::new(Run::idle(state)),
            refusal: RwSignal::new(None),
        };
        Effect::watch(move || state.router.screen(), move |_, _, _| deletion.follow_route(), false);
        Effect::new(move || {
            if let Some(list) = state.clients.latest() {
                untrack(|| deletion.follow_list(&list));
            }
        });
        state.session.on_user_change(move || deletion.dismiss());
        deletion
    }

    pub fn question(self) -> Option<Question> {
        self.question.get()
    }

    pub fn stage(self) -> Stage {
        self.stage.get()
    }

    pub fn run(self) -> Run {
        self.run.get()
    }

    pub fn is_pending(self) -> bool {
        matches!(*self.stage.read(), Stage::Waiting | Stage::Running)
    }

    /// Why the last deletion was cancelled.
    pub fn refusal(self) -> Option<MissingReplacement> {
        self.refusal.get()
    }

    /// The replacements that the user must confirm as saved before these clients are deleted.
    pub fn unconfirmed_replacements(self) -> Vec<UnconfirmedReplacement> {
        let Some(question) = self.question() else { return Vec::new() };
        self.writes
            .ledger()
            .read()
            .unconfirmed_replacements(question.clients(), &self.state.clients.fleet())
    }

    /// Going to another screen closes the dialog, unless it shows a run or a pending request.
    fn follow_route(self) {
        self.refusal.set(None);
        let is_about_one = matches!(self.question(), Some(Question::One(_)));
        if self.stage() == Stage::Asking || (is_about_one && !self.is_pending()) {
            self.dismiss();
        }
    }

    fn follow_list(self, list: &Snapshot) {
        match (self.question(), self.stage()) {
            (Some(question), Stage::Asking) => {
                _ = self.check_replacements_or_cancel(&question, Some(list))
            }
            (Some(question), Stage::Running) if self.run().queue().read().has_work() => {
                // The dialog stays open, to report the clients that are already deleted.
                if let Err(missing) = check_replacements(question.clients(), Some(list)) {
                    self.refusal.set(Some(missing));
                    self.run().stop();
                }
            }
            (Some(Question::One(only)), Stage::Ended { .. }) => self.close_if_gone(&only.client),
            _ => {}
        }
    }

    /// The dialog opens after a fresh list has shown the replacements, unless that list is slow.
    pub fn ask(self, question: Question) {
        if self.question.read_untracked().is_some() {
            return;
        }
        self.refusal.set(None);
        let turn = self.turns.start();
        spawn_local(async move {
            let mut list = None;
            if question.counts_on_replacements() {
                list = self.state.freshness.read_briefly().await;
            }
            if turn.is_latest()
                && list.is_none_or(|list| {
                    self.check_replacements_or_cancel(&question, list.ok().as_ref())
                })
            {
                self.question.set(Some(question));
                self.writes.tabs.ask().await;
            }
        });
    }

    /// Cancels the deletion, and returns false, unless `list` has every replacement.
    fn check_replacements_or_cancel(self, question: &Question, list: Option<&Snapshot>) -> bool {
        let Err(missing) = check_replacements(question.clients(), list) else { return true };
        self.cancel(missing);
        false
    }

    fn cancel(self, reason: MissingReplacement) {
        self.refusal.set(Some(reason));
        self.dismiss();
    }

    /// Does nothing while requests are in flight.
    pub fn close(self) {
        if self.stage.get_untracked() != Stage::Running {
            self.dismiss();
        }
    }

    fn dismiss(self) {
        self.turns.outdate_all();
        self.run.read_untracked().stop();
        self.question.set(None);
        self.stage.set(Stage::Asking);
    }

    /// Waits for the network, and checks the replacements once more. False if nothing may be sent.
    async fn prepare(self, turn: Turn) -> bool {
        self.stage.set(Stage::Waiting);
        let is_wanted = self.state.network.wait(|| turn.is_latest()).await;
        let Some(question) = self.question.get_untracked().filter(|_| is_wanted) else {
            return false;
        };
        self.stage.set(Stage::Running);
        let fleet = untrack(|| self.state.clients.fleet());
        let late =
            self.writes.ledger().read_untracked().late_replacement(question.clients(), &fleet);
        if question.counts_on_replacements() || late.is_some() {
            let (list, ()) = join(self.state.freshness.read(), self.writes.tabs.ask()).await;
            let list = list.ok();
            if !turn.is_latest() || !self.check_replacements_or_cancel(&question, list.as_ref()) {
                return false;
            }
            if let Some(name) = late.filter(|_| !list.is_some_and(|list| list.is_whole)) {
                self.cancel(MissingReplacement::MayBeLate(name));
                return false;
            }
        }
        let is_confirmed = untrack(|| self.unconfirmed_replacements()).is_empty();
        if !is_confirmed {
            self.stage.set(Stage::Asking);
        }
        is_confirmed
    }

    pub fn delete_one(self, client: Arc<Client>) {
        let turn = self.turns.start();
        self.stage.set(Stage::Waiting);
        spawn_local(async move {
            while turn.is_latest() && self.prepare(turn).await {
                let result = self.writes.delete(&client).await;
                if result == Err(SendError::NotSent) {
                    continue;
                }
                drop(self.state.freshness.read().await);
                if turn.is_latest() {
                    let sent = vec![SentDelete { client: client.clone(), result }];
                    self.stage.set(Stage::Ended { sent, untouched: 0 });
                    self.close_if_gone(&client);
                }
                return;
            }
        });
    }

    /// Sends these clients' requests again. The dialog is then about them alone, so that a warning
    /// cannot offer the clients that are already deleted, or that Stop spared.
    pub fn retry(self, clients: Vec<Arc<Client>>) {
        let Some(question) = self.question.get_untracked() else { return };
        self.question.set(Some(Question::Many(narrowed(question.clients(), &clients).into())));
        self.delete_many(clients);
    }

    pub fn delete_many(self, clients: Vec<Arc<Client>>) {
        let turn = self.turns.start();
        let counts_on_replacements =
            self.question.get_untracked().is_some_and(|question| question.counts_on_replacements());
        let run = self.run.read_untracked().next(clients.len(), Repeats::Harmless);
        let run = run.waiting_for_lists(counts_on_replacements);
        self.run.set(run.clone());
        self.refusal.set(None);
        self.stage.set(Stage::Waiting);
        spawn_local(async move {
            if !turn.is_latest() || !self.prepare(turn).await {
                return;
            }
            let sent = self.writes.delete_all(&clients, &run).await;
            run.read_list_again().await;
            if turn.is_latest() {
                self.stage.set(Stage::Ended { untouched: clients.len() - sent.len(), sent });
            }
        });
    }

    fn close_if_gone(self, client: &Client) {
        let name = client.short_label();
        let message = match self.writes.ledger().read_untracked().deleted(&client.id) {
            Deleted::Yes => tr!("“{name}” was deleted.", name),
            Deleted::AlreadyGone => tr!("“{name}” had already been deleted.", name),
            Deleted::StillListed | Deleted::Unconfirmed => return,
        };
        self.dismiss();
        self.state.router.leave_client(&client.id);
        self.state.toast.show(message);
    }
}
