//! Deleting one client, or many. A client is gone when a fresh list says so.

use std::sync::Arc;

use leptos::prelude::*;
use leptos::task::spawn_local;

use super::clients::Clients;
use super::freshness::Freshness;
use super::router::Router;
use super::runner::Runner;
use super::session::Session;
use super::toast::Toast;
use crate::api;
use crate::model::client::Client;
use crate::model::client::outcome::{Answer, Deleted, Reply, Snapshot};
use crate::model::navigation::Route;

/// What the user is being asked to confirm.
#[derive(Clone, Debug)]
pub enum Target {
    One(Arc<Client>),
    Many(Arc<[Arc<Client>]>),
}

/// How a bulk delete ended.
#[derive(Clone, Default)]
pub struct Report {
    pub deleted: usize,
    pub already_gone: usize,
    pub untouched: usize,
    pub failures: Vec<(Arc<Client>, String)>,
}

#[derive(Clone)]
pub enum Stage {
    Asking,
    Running,
    Ended(Report),
}

#[derive(Clone, Copy)]
pub struct Deletions {
    session: Session,
    clients: Clients,
    freshness: Freshness,
    router: Router,
    toast: Toast,
    pub runner: Runner,
    pub target: RwSignal<Option<Target>>,
    /// The clients that take the target's place. Without every one of them, nothing is deleted.
    successors: StoredValue<Vec<Arc<Client>>>,
    /// Why a retirement was called off.
    pub withdrawal: RwSignal<String>,
    pub is_pending: RwSignal<bool>,
    /// Of a bulk delete.
    pub stage: RwSignal<Stage>,
}

impl Deletions {
    pub fn new(
        session: Session,
        clients: Clients,
        freshness: Freshness,
        router: Router,
        toast: Toast,
    ) -> Self {
        let deletions = Self {
            session,
            clients,
            freshness,
            router,
            toast,
            runner: Runner::new(Some(session)),
            target: RwSignal::new(None),
            successors: StoredValue::default(),
            withdrawal: RwSignal::default(),
            is_pending: RwSignal::new(false),
            stage: RwSignal::new(Stage::Asking),
        };
        let is_asking = move || {
            !deletions.is_running() && matches!(*deletions.stage.read_untracked(), Stage::Asking)
        };
        // Back withdraws the question. Work that has begun stays on screen.
        Effect::new(move || {
            router.screen.track();
            deletions.withdrawal.set(String::new());
            if is_asking() {
                deletions.close();
            }
        });
        Effect::new(move || {
            if let Some(list) = clients.latest.get().filter(|_| is_asking()) {
                deletions.keeps_successors(Some(&list));
            }
        });
        deletions
    }

    pub fn ask(self, target: Target) {
        self.withdrawal.set(String::new());
        self.target.set(Some(target));
    }

    /// As `ask`, for clients that may go only because `successors` exist.
    pub fn ask_to_retire(self, target: Target, successors: Vec<Arc<Client>>) {
        if successors.is_empty() {
            return self.ask(target);
        }
        let screen = self.router.screen.get_untracked();
        spawn_local(async move {
            let list = self.freshness.read().await.ok();
            if self.router.screen.get_untracked() == screen
                && self.target.read_untracked().is_none()
            {
                self.successors.set_value(successors);
                if self.keeps_successors(list.as_ref()) {
                    self.ask(target);
                }
            }
        });
    }

    /// Calls the retirement off unless the list has every successor.
    fn keeps_successors(self, list: Option<&Snapshot>) -> bool {
        let is_missing =
            |client: &&Arc<Client>| list.is_none_or(|list| list.fleet.get(&client.id).is_none());
        let Some(name) =
            self.successors.read_value().iter().find(is_missing).map(|client| client.short_label())
        else {
            return true;
        };
        self.withdrawal.set(match list {
            Some(_) => format!("The successor “{name}” is no longer in the list."),
            None => format!("The list could not be read, so the successor “{name}” may be gone."),
        });
        self.is_pending.set(false);
        self.close();
        false
    }

    async fn may_begin(self) -> bool {
        let is_retirement = !self.successors.read_value().is_empty();
        !is_retirement || self.keeps_successors(self.freshness.read().await.ok().as_ref())
    }

    pub fn is_running(self) -> bool {
        self.is_pending.get_untracked()
    }

    pub fn close(self) {
        if !self.is_running() {
            self.dismiss();
        }
    }

    /// Sends no more, and shows nothing of what is still under way.
    pub(super) fn dismiss(self) {
        self.runner.stop();
        self.target.set(None);
        self.stage.set(Stage::Asking);
        self.successors.set_value(Vec::new());
    }

    async fn send(self, client: &Client) -> Answer {
        let result = api::clients::request_deletion(&self.session.instance(), &client.id).await;
        result
            .inspect_err(|error| self.session.notice(error))
            .map_or_else(|error| error.answer(), |()| Reply::Accepted.into())
    }

    fn judge(self, client: &Client, answer: &Answer, list: Option<&Snapshot>) -> Deleted {
        let verdict = Deleted::judge(&client.id, answer.reply, list);
        if verdict.is_gone() {
            self.clients.note_deleted(&client.id);
        }
        verdict
    }

    pub fn delete_one(self, client: Arc<Client>, trouble: RwSignal<String>) {
        self.is_pending.set(true);
        trouble.set(String::new());
        spawn_local(async move {
            if !self.may_begin().await {
                return;
            }
            let answer = self.send(&client).await;
            let verdict = self.judge(&client, &answer, self.freshness.read().await.ok().as_ref());
            self.is_pending.set(false);
            if let Some(message) = verdict.trouble(&answer) {
                trouble.try_set(message);
                return;
            }
            self.close();
            let screen = self.router.screen.get_untracked();
            if let Route::Client { id } | Route::Replace { id, .. } = screen
                && id == client.id
            {
                self.router.replace(self.router.list());
            }
            let ending = if verdict == Deleted::Yes { "was deleted." } else { "was already gone." };
            self.toast.show(format!("“{}” {ending}", client.short_label()));
        });
    }

    pub fn delete_many(self, clients: Vec<Arc<Client>>) {
        self.is_pending.set(true);
        self.stage.set(Stage::Running);
        self.runner.begin(clients.len(), true);
        spawn_local(async move {
            if !self.may_begin().await {
                return;
            }
            self.runner.drain(&clients, async |client| self.send(client).await).await;
            let report = self.report(&clients, self.runner.confirm(self.freshness).await.as_ref());
            self.is_pending.set(false);
            if self.target.read_untracked().is_some() {
                self.stage.set(Stage::Ended(report));
            }
        });
    }

    fn report(self, clients: &[Arc<Client>], list: Option<&Snapshot>) -> Report {
        let (run, mut report) = (self.runner.run.read_untracked(), Report::default());
        for (job, client) in clients.iter().enumerate() {
            let Some(answer) = run.answer(job) else {
                report.untouched += 1;
                continue;
            };
            match self.judge(client, answer, list) {
                Deleted::Yes => report.deleted += 1,
                Deleted::AlreadyGone => report.already_gone += 1,
                Deleted::StillListed if !run.is_settled(job) => report.untouched += 1,
                verdict => {
                    report.failures.extend(verdict.trouble(answer).map(|why| (client.clone(), why)))
                }
            }
        }
        report
    }
}
