//! Which deletion is on screen, and when its dialog opens and closes.

use std::sync::Arc;

use leptos::prelude::*;
use leptos::task::spawn_local;

use super::Writes;
use super::delete_run::DeleteRun;
use crate::model::client::Client;
use crate::model::client::draft::Draft;
use crate::model::deletion::{Deleted, Deletion, Obstacle, Shown, StopReason};
use crate::model::fleet::to_delete::ToDelete;
use crate::model::navigation::Route;
use crate::state::State;
use crate::state::turns::Turns;
use crate::state::wait::until;

/// What the user is asked to confirm.
#[derive(Clone, Debug, PartialEq)]
pub enum Question {
    One(Arc<Client>),
    /// Like `One`, and then opens the form with the client's settings.
    Revoke(Arc<Client>),
    /// Has the selected clients that are left out, because they are known to be in use.
    Many(Arc<[Arc<Client>]>),
}

#[derive(Clone, Copy)]
pub struct DeleteDialog {
    state: State,
    writes: Writes,
    /// Only the latest click opens a dialog.
    clicks: Turns,
    open: RwSignal<Option<(Question, DeleteRun)>>,
    refusal: RwSignal<Option<Obstacle>>,
}

impl DeleteDialog {
    pub fn new(state: State, writes: Writes) -> Self {
        let dialog = Self {
            state,
            writes,
            clicks: Turns::default(),
            open: RwSignal::new(None),
            refusal: RwSignal::new(None),
        };
        Effect::watch(move || state.router.screen(), move |_, _, _| dialog.follow_route(), false);
        Effect::new(move || dialog.close_if_nothing_to_report());
        state.session.on_user_change(move || {
            dialog.clicks.outdate_all();
            dialog.run().inspect(|run| run.stop(StopReason::UserChanged));
            if !state.session.user().may_manage_clients()
                && let Some((_, run)) = dialog.open.write().take()
            {
                spawn_local(run.close());
            }
        });
        dialog
    }

    pub fn open(self) -> Option<(Question, DeleteRun)> {
        self.open.get()
    }

    pub fn run(self) -> Option<DeleteRun> {
        Some(self.open()?.1)
    }

    /// Whether the user has confirmed, and the report is not on screen yet.
    pub fn is_pending(self) -> bool {
        self.run().is_some_and(|run| run.read(Deletion::shown) == Shown::Progress)
    }

    /// Why the last dialog closed by itself, before anything was sent.
    pub fn refusal(self) -> Option<Obstacle> {
        self.refusal.get()
    }

    pub fn ask_about(self, client: &Arc<Client>) {
        self.ask_one(ToDelete::in_fleet(client, &untrack(|| self.state.clients.fleet())));
    }

    pub fn ask_one(self, only: ToDelete) {
        let question = if only.is_guarded { Question::One } else { Question::Revoke };
        self.ask(question(only.client.clone()), &[only]);
    }

    /// A client that is known to be in use can be deleted only by itself.
    pub fn ask_about_many(self, selected: &[Arc<Client>]) {
        self.state.clients.read_inventory();
        let fleet = untrack(|| self.state.clients.fleet());
        let is_in_use =
            |old: &Arc<Client>| fleet.get(&old.id).is_some_and(|entry| entry.standing.is_in_use());
        let (in_use, others): (Vec<_>, Vec<_>) = selected.iter().cloned().partition(is_in_use);
        let to_delete: Vec<_> = others.iter().map(|old| ToDelete::in_fleet(old, &fleet)).collect();
        self.ask(Question::Many(in_use.into()), &to_delete);
    }

    /// The dialog opens after a fresh list has shown the replacements, unless that list is slow.
    fn ask(self, question: Question, to_delete: &[ToDelete]) {
        if self.open.read_untracked().is_some() {
            return;
        }
        self.refusal.set(None);
        let click = self.clicks.start();
        let run = DeleteRun::new(self.writes, to_delete);
        spawn_local(async move {
            if untrack(|| run.read(Deletion::needs_list)) {
                self.state.freshness.read_briefly().await;
            }
            // The dialog would open on top of the one that asks for a sign-in.
            until(move || !self.state.session.is_expired()).await;
            if click.is_latest() {
                self.open.set(Some((question, run)));
            } else {
                run.close().await;
            }
        });
    }

    /// Does nothing while the report of a request is still to come.
    pub fn close(self) {
        let has_attempts = || self.run().is_some_and(|run| run.read(Deletion::has_attempts));
        if untrack(|| self.is_pending() && has_attempts()) {
            return;
        }
        let Some((question, run)) = self.open.write().take() else { return };
        if let Question::Revoke(client) = question {
            untrack(|| self.end_revocation(&client, &run));
        }
        spawn_local(run.close());
    }

    /// Unless the server has deleted the client, the user stays with it, because its tokens still work.
    /// Either way the job is unfinished, so the inventory remembers it.
    fn end_revocation(self, client: &Client, run: &DeleteRun) {
        let State { clients, router, .. } = self.state;
        let Some(outcome) = run.first_outcome().filter(|own| *own != Deleted::NotAttempted) else {
            return;
        };
        let (draft, revoked_id) = (Draft::copy_of(client), Some(client.id.clone()));
        let link = Route::Recreate { draft, revoked_id }.href();
        clients
            .edit_inventory(|inventory| inventory.set_revocation(&client.id, Some(link.clone())));
        let is_accepted = outcome == Deleted::Unconfirmed && matches!(run.result(0), Some(Ok(_)));
        if outcome.is_gone() || is_accepted {
            router.replace(Route::parse(&link));
        }
    }

    /// Going to another screen withdraws a question, but not a deletion that has been confirmed.
    fn follow_route(self) {
        self.refusal.set(None);
        self.clicks.outdate_all();
        if self.run().is_some_and(|run| run.read(Deletion::shown) == Shown::Question) {
            self.close();
        }
    }

    fn close_if_nothing_to_report(self) {
        let Some((question, run)) = self.open() else { return };
        let is_cancelled = match run.read(Deletion::shown) {
            Shown::Question | Shown::Progress => return,
            Shown::Nothing => true,
            Shown::Report => {
                !matches!(question, Question::Many(_)) && !run.read(Deletion::has_attempts)
            }
        };
        if is_cancelled {
            if let Some(StopReason::Obstacle(obstacle)) =
                run.read(|deletion| deletion.stop_reason().cloned())
            {
                self.refusal.set(Some(obstacle));
            }
            return self.close();
        }
        let (Question::One(client) | Question::Revoke(client)) = &question else { return };
        let name = client.short_label();
        let message = match run.first_outcome() {
            Some(Deleted::Yes) => tr!("“{name}” was deleted.", name),
            Some(Deleted::AlreadyGone) => tr!("“{name}” had already been deleted.", name),
            _ => return,
        };
        self.close();
        if matches!(question, Question::One(_)) {
            self.state.router.leave_client(&client.id);
        }
        self.state.toast.show(message);
    }
}
