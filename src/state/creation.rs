//! The form's create: in flight, the secret that it brings, and what else it leaves behind. None
//! of it belongs to a page, so leaving the form cannot lose the secret.

use std::sync::Arc;

use leptos::prelude::*;
use leptos::task::spawn_local;

use super::clients::Clients;
use super::freshness::Freshness;
use super::router::Router;
use super::sending::{Sender, Sent};
use super::session::Session;
use crate::browser::clock;
use crate::model::client::NewCredentials;
use crate::model::client::draft::NewClient;
use crate::model::client::outcome::{Aftermath, Attempt, Created, Snapshot};
use crate::model::handover::Consumer;
use crate::model::navigation::Route;

/// How long a create waits to learn which clients were there before it.
const BASELINE_WAIT_MS: i32 = 1500;

/// A secret that has not been saved yet.
#[derive(Debug)]
pub struct Handover {
    pub credentials: NewCredentials,
    pub consumer: Option<&'static Consumer>,
    pub is_replacement: bool,
}

/// A create that has ended. Later lists go on correcting it until it is settled.
#[derive(Clone)]
struct Case {
    attempt: Attempt,
    verdict: Verdict,
    is_settled: bool,
}

#[derive(Clone, PartialEq)]
pub struct Verdict {
    pub name: String,
    pub words: String,
    pub aftermath: Aftermath,
}

#[derive(Clone, Copy)]
pub struct Creation {
    session: Session,
    clients: Clients,
    freshness: Freshness,
    router: Router,
    pub sender: Sender,
    pub is_pending: RwSignal<bool>,
    /// When the request that still has no reply was sent.
    pub waiting_since_ms: RwSignal<Option<i64>>,
    pub handover: RwSignal<Option<Arc<Handover>>>,
    /// A new client that the list has yet to bring into view.
    pub unseen: RwSignal<Option<String>>,
    cases: RwSignal<Vec<Case>>,
    /// What the user should know of creates that did not simply work.
    pub verdicts: Memo<Vec<Verdict>>,
}

impl Creation {
    pub fn new(session: Session, clients: Clients, freshness: Freshness, router: Router) -> Self {
        let cases = RwSignal::new(Vec::<Case>::new());
        let verdicts = Memo::new(move |_| {
            let is_news = |verdict: &Verdict| {
                verdict.aftermath.created != Created::Yes || verdict.aftermath.names_clients()
            };
            cases.read().iter().map(|case| case.verdict.clone()).filter(is_news).collect()
        });
        let creation = Self {
            session,
            clients,
            freshness,
            router,
            sender: Sender::new(session, clients),
            is_pending: RwSignal::new(false),
            waiting_since_ms: RwSignal::new(None),
            handover: RwSignal::new(None),
            unseen: RwSignal::new(None),
            cases,
            verdicts,
        };
        Effect::new(move || {
            // While another create is under way, its client could pass for an earlier one's.
            if let Some(list) =
                clients.latest.get().filter(|_| creation.waiting_since_ms.get_untracked().is_none())
            {
                cases.write().retain_mut(|case| creation.review(case, &list));
            }
        });
        creation
    }

    /// Whether closing the page now would lose a secret.
    pub fn is_at_stake(self) -> bool {
        self.is_pending.get_untracked() || self.handover.get_untracked().is_some()
    }

    /// `replaces` is the ID of the client that this one is the twin of.
    pub fn create(
        self,
        client: NewClient,
        consumer: Option<&'static Consumer>,
        replaces: Option<String>,
    ) {
        if self.is_at_stake() {
            return;
        }
        self.is_pending.set(true);
        self.cases.write().retain(|case| case.verdict.aftermath.names_clients());
        let (form, user) =
            (self.router.screen.get_untracked(), self.session.identity.get_untracked());
        let is_same_user = move || self.session.identity.get_untracked() == user;
        spawn_local(async move {
            clock::wait_at_most(BASELINE_WAIT_MS, async move { drop(self.freshness.read().await) })
                .await;
            if !is_same_user() {
                return self.is_pending.set(false);
            }
            self.waiting_since_ms.set(Some(clock::now_ms()));
            let (sent, credentials) = self.sender.send(client).await;
            self.waiting_since_ms.set(None);
            self.clients.outdate_reads();
            let has_secret = credentials.is_some();
            if let Some(credentials) = credentials {
                let is_on_form = is_same_user() && self.router.screen.get_untracked() == form;
                self.receive(
                    Handover { credentials, consumer, is_replacement: replaces.is_some() },
                    replaces,
                    is_on_form,
                );
            }
            // Also after a success: the browser may have sent the request twice.
            let list = self.freshness.read().await.ok();
            if is_same_user() {
                self.open_case(&sent, list.as_ref());
            }
            if !has_secret {
                self.is_pending.set(false);
            }
        });
    }

    fn receive(self, handover: Handover, replaces: Option<String>, is_on_form: bool) {
        let created = handover.credentials.client.clone();
        self.handover.set(Some(Arc::new(handover)));
        self.is_pending.set(false);
        match replaces {
            _ if !is_on_form => {}
            Some(id) => self.router.go(Route::Replace { id, twin: Some(created.id.clone()) }),
            None => {
                self.unseen.set(Some(created.id.clone()));
                self.router.go(self.router.list());
            }
        }
        self.clients.add(vec![created]);
    }

    pub(super) fn judge(self, attempt: &Attempt, list: Option<&Snapshot>) -> Aftermath {
        attempt.judge(list, &|id| self.clients.created_ids.read_untracked().contains(id))
    }

    pub(super) fn open_case(self, sent: &Sent, list: Option<&Snapshot>) {
        let attempt = sent.attempt();
        let verdict = Verdict {
            name: attempt.asked.name.clone(),
            words: sent.answer.words.clone(),
            aftermath: self.judge(&attempt, list),
        };
        let is_settled = list.is_some_and(|list| settles(list, &verdict));
        self.cases.write().push(Case { attempt, verdict, is_settled });
    }

    /// Says whether the case stays. One whose clients have been deleted has nothing more to say.
    fn review(self, case: &mut Case, list: &Snapshot) -> bool {
        let named_clients = case.verdict.aftermath.names_clients();
        if case.is_settled || !list.is_whole {
            return true;
        }
        case.verdict.aftermath = self.judge(&case.attempt, Some(list));
        case.is_settled = settles(list, &case.verdict);
        !named_clients || case.verdict.aftermath.names_clients()
    }

    /// Drops the only copy of the secret.
    pub fn finish(self) {
        self.handover.set(None);
    }

    /// A plain refusal belongs to its form. A client that may be left without a secret concerns every screen.
    pub fn leave_form(self) {
        self.cases.write().retain(|case| case.verdict.aftermath.created != Created::Refused);
    }

    pub fn dismiss(self, verdict: &Verdict) {
        self.cases.write().retain(|case| case.verdict != *verdict);
    }

    /// Forgets all but a secret.
    pub(super) fn clear(self) {
        self.cases.write().clear();
        self.unseen.set(None);
    }
}

fn settles(list: &Snapshot, verdict: &Verdict) -> bool {
    list.is_whole
        && !verdict.aftermath.names_clients()
        && matches!(verdict.aftermath.created, Created::Yes | Created::Refused)
}
