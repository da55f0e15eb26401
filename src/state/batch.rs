//! Applying a plan: its creates, and their secrets until they are saved. It never deletes.

use std::cell::RefCell;
use std::sync::Arc;

use leptos::prelude::*;
use leptos::task::spawn_local;

use super::clients::Clients;
use super::creation::Creation;
use super::freshness::Freshness;
use super::runner::Runner;
use super::sending::{Sender, Sent};
use super::session::Session;
use crate::model::client::NewCredentials;
use crate::model::client::outcome::{Aftermath, Answer, Created, Snapshot};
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
        let items: Vec<_> = plan.orders().map(unsent).map(RefCell::new).collect();
        self.stage.set(Stage::Running);
        self.runner.begin(items.len(), false);
        let list = loop {
            self.runner.drain(&items, async |item| self.send(item).await).await;
            let created =
                |item: &RefCell<Item>| Some(item.borrow().credentials.as_ref()?.client.clone());
            self.clients.add(items.iter().filter_map(created).collect());
            let list = self.runner.confirm(self.freshness).await;
            self.judge(&items, list.as_ref());
            if !self.runner.run.read_untracked().has_work() {
                break list;
            }
        };
        let items: Arc<[_]> = items.into_iter().map(RefCell::into_inner).collect();
        // A client without a secret looks fine in the next plan, so its notice outlives the dialog.
        for item in items
            .iter()
            .filter(|item| item.aftermath.as_ref().is_some_and(Aftermath::names_clients))
        {
            item.sent.iter().for_each(|sent| self.creation.open_case(sent, list.as_ref()));
        }
        self.stage.set(Stage::Ended(items));
    }

    async fn send(self, item: &RefCell<Item>) -> Answer {
        let client = item.borrow().order.client.clone();
        let (sent, credentials) = self.sender.send(client).await;
        let (answer, mut item) = (sent.answer.clone(), item.borrow_mut());
        item.credentials = credentials;
        item.sent = Some(match item.sent.take() {
            Some(first) => sent.since(first),
            None => sent,
        });
        answer
    }

    /// A 503 is a rate limiter's or a failure's. Only one that the list shows to be the first goes again.
    fn judge(self, items: &[RefCell<Item>], list: Option<&Snapshot>) {
        for mut item in items.iter().map(RefCell::borrow_mut) {
            item.aftermath =
                item.sent.as_ref().map(|sent| self.creation.judge(&sent.attempt(), list));
        }
        let verdict = |job: usize| Some(items.get(job)?.borrow().aftermath.as_ref()?.created);
        self.runner.run.write().requeue_overloaded(|job| verdict(job) == Some(Created::NotListed));
    }

    /// Drops the only copy of the secrets.
    pub fn finish(self) {
        self.stage.set(Stage::Idle);
    }
}
