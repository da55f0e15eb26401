//! Applying a plan: its creates, and their secrets until they are saved. It never deletes.

use std::cell::RefCell;
use std::sync::Arc;

use futures::FutureExt;
use leptos::prelude::*;
use leptos::task::spawn_local;

use super::clients::Clients;
use super::creation::Creation;
use super::freshness::Freshness;
use super::runner::Runner;
use super::sending::{Sender, Sent};
use super::session::Session;
use crate::model::client::NewCredentials;
use crate::model::client::outcome::{Aftermath, Answer, Created, Reply, Snapshot};
use crate::model::fleet::Fleet;
use crate::model::plan::{Order, Plan};

const LIST_INCOMPLETE: &str =
    "The list is incomplete, so the plan could create clients that exist.";
const PLAN_CHANGED: &str =
    "The clients have changed, and so has the plan. Read the new one, then apply it.";

/// One create of a run.
pub struct Item {
    pub order: Order,
    pub credentials: Option<NewCredentials>,
    /// None if it was never sent.
    aftermath: Option<Aftermath>,
    sent: Option<Sent>,
}

impl Item {
    /// What became of it, and why.
    pub fn result(&self) -> String {
        let Some((sent, aftermath)) = self.sent.as_ref().zip(self.aftermath.as_ref()) else {
            return "Not sent: the run was stopped.".into();
        };
        match aftermath.created {
            Created::Yes => "Created.".into(),
            created => format!("It {}. {}", created.wording().0, sent.answer.words),
        }
    }
}

#[derive(Clone)]
pub enum Stage {
    Idle,
    Checking,
    Running,
    Ended(Arc<[Item]>),
}

#[derive(Clone, Copy)]
pub struct Batch {
    clients: Clients,
    freshness: Freshness,
    creation: Creation,
    pub sender: Sender,
    pub runner: Runner,
    pub stage: RwSignal<Stage>,
}

impl Batch {
    pub fn new(
        session: Session,
        clients: Clients,
        freshness: Freshness,
        creation: Creation,
    ) -> Self {
        Self {
            clients,
            freshness,
            creation,
            sender: Sender::new(session, clients),
            runner: Runner::new(Some(session)),
            stage: RwSignal::new(Stage::Idle),
        }
    }

    pub fn is_running(self) -> bool {
        matches!(*self.stage.read(), Stage::Running)
    }

    pub fn shows_secrets(self) -> bool {
        matches!(&*self.stage.read(), Stage::Ended(items) if items.iter().any(|item| item.credentials.is_some()))
    }

    /// Whether closing the page now could lose a secret.
    pub fn is_at_stake(self) -> bool {
        untrack(|| self.is_running() || self.shows_secrets())
    }

    /// Applies `shown` if `plan` gives the same for a fresh list. Otherwise `refusal` says why not.
    pub fn apply(
        self,
        shown: Plan,
        plan: impl FnOnce(&Fleet) -> Plan + 'static,
        refusal: RwSignal<String>,
    ) {
        if !matches!(self.stage.get_untracked(), Stage::Idle) {
            return;
        }
        self.stage.set(Stage::Checking);
        refusal.set(String::new());
        spawn_local(async move {
            let reason = match self.freshness.read().await {
                // The user has left the plan.
                _ if refusal.is_disposed() => String::new(),
                Err(error) => error.to_string(),
                Ok(list) if !list.is_whole => LIST_INCOMPLETE.into(),
                Ok(list) if !untrack(|| plan(&list.fleet)).reads_as(&shown) => PLAN_CHANGED.into(),
                Ok(_) => return self.run(&shown).await,
            };
            refusal.try_set(reason);
            self.stage.set(Stage::Idle);
        });
    }

    async fn run(self, plan: &Plan) {
        let unsent = |order: &Order| Item {
            order: order.clone(),
            credentials: None,
            aftermath: None,
            sent: None,
        };
        let items = RefCell::new(plan.orders().map(unsent).collect::<Vec<_>>());
        self.stage.set(Stage::Running);
        self.runner.begin(items.borrow().len(), false);
        let list = loop {
            self.runner.drain(&|job| self.send(&items, job).boxed_local()).await;
            self.clients.add(
                items
                    .borrow()
                    .iter()
                    .filter_map(|item| Some(item.credentials.as_ref()?.client.clone()))
                    .collect(),
            );
            let list = self.runner.confirm(self.freshness).await;
            self.judge(&mut items.borrow_mut(), list.as_ref());
            if !self.runner.run.read_untracked().has_work() {
                break list;
            }
        };
        let items = items.into_inner();
        // A client without a secret looks fine in the next plan, so its notice outlives the dialog.
        for item in items
            .iter()
            .filter(|item| item.aftermath.as_ref().is_some_and(Aftermath::names_clients))
        {
            item.sent.iter().for_each(|sent| self.creation.open_case(sent, list.as_ref()));
        }
        self.stage.set(Stage::Ended(items.into()));
    }

    async fn send(self, items: &RefCell<Vec<Item>>, job: usize) -> Answer {
        let Some(client) = items.borrow().get(job).map(|item| item.order.client.clone()) else {
            return Reply::Refused.into();
        };
        let (sent, credentials) = self.sender.send(client).await;
        let answer = sent.answer.clone();
        if let Some(item) = items.borrow_mut().get_mut(job) {
            item.credentials = credentials;
            item.sent = Some(match item.sent.take() {
                Some(first) => sent.since(first),
                None => sent,
            });
        }
        answer
    }

    /// A 503 is a rate limiter's or a failure's. Only one that the list shows to be the first goes again.
    fn judge(self, items: &mut [Item], list: Option<&Snapshot>) {
        for item in items.iter_mut() {
            item.aftermath =
                item.sent.as_ref().map(|sent| self.creation.judge(&sent.attempt(), list));
        }
        let verdict = |job: usize| Some(items.get(job)?.aftermath.as_ref()?.created);
        self.runner.run.write().requeue_overloaded(|job| verdict(job) == Some(Created::NotListed));
    }

    /// Drops the only copy of the secrets.
    pub fn finish(self) {
        self.stage.set(Stage::Idle);
    }
}
