//! Deleting one client, or many.

use std::rc::Rc;
use std::sync::Arc;

use leptos::prelude::*;
use leptos::task::spawn_local;

use super::clients::Clients;
use super::router::Router;
use super::session::Session;
use super::toast::Toast;
use crate::api::clients::Deletion;
use crate::api::{self, ApiError};
use crate::browser::clock;
use crate::model::client::Client;
use crate::model::fleet::bulk::{BulkDelete, MAX_IN_FLIGHT, Outcome};
use crate::model::route::Route;

const PAUSE_CHECK_MS: i32 = 100;

/// What the user is being asked to confirm.
#[derive(Clone, Debug)]
pub enum Target {
    One(Arc<Client>),
    Many(Arc<[Arc<Client>]>),
}

#[derive(Clone, Copy)]
pub struct Deletions {
    session: Session,
    clients: Clients,
    router: Router,
    toast: Toast,
    pub target: RwSignal<Option<Target>>,
    pub is_pending: RwSignal<bool>,
    /// From the confirmation of a bulk delete until its report is closed.
    pub run: RwSignal<Option<BulkDelete>>,
}

impl Deletions {
    pub fn new(session: Session, clients: Clients, router: Router, toast: Toast) -> Self {
        let deletions = Self {
            session,
            clients,
            router,
            toast,
            target: RwSignal::new(None),
            is_pending: RwSignal::new(false),
            run: RwSignal::new(None),
        };
        // Back withdraws the question. Work that has begun stays on screen.
        Effect::new(move || {
            router.screen.track();
            if deletions.run.read_untracked().is_none() {
                deletions.close();
            }
        });
        deletions
    }

    pub fn ask(self, target: Target) {
        self.target.set(Some(target));
    }

    pub fn is_running(self) -> bool {
        self.is_pending.get_untracked()
    }

    pub fn close(self) {
        if !self.is_running() {
            self.target.set(None);
            self.run.set(None);
        }
    }

    async fn send(self, client: &Client) -> Result<Deletion, ApiError> {
        api::clients::delete(&self.session.instance(), &client.id)
            .await
            .inspect_err(|error| self.session.notice(error))
    }

    pub fn delete_one(self, client: Arc<Client>, error_message: RwSignal<String>) {
        self.is_pending.set(true);
        error_message.set(String::new());
        spawn_local(async move {
            let result = self.send(&client).await;
            self.is_pending.set(false);
            let verdict = match result {
                Ok(Deletion::Deleted) => "was deleted. Its tokens have stopped working.",
                Ok(Deletion::AlreadyGone) => "was already gone.",
                Err(error) => return error_message.set(failure_message(&error)),
            };
            self.close();
            if matches!(self.router.screen.get_untracked(), Route::Client { id } | Route::Replace { id, .. } if id == client.id)
            {
                self.router.replace(self.router.list());
            }
            self.clients.remove(std::slice::from_ref(&client.id));
            self.toast.show(format!("“{}” {verdict}", client.short_label()));
        });
    }

    pub fn delete_many(self, run: BulkDelete) {
        self.is_pending.set(true);
        self.run.set(Some(run));
        for worker in std::iter::repeat_n(Rc::new(()), MAX_IN_FLIGHT) {
            spawn_local(async move {
                self.work().await;
                let is_last = Rc::into_inner(worker).is_some();
                // Once, at the end: each removal works the whole list out again.
                if is_last {
                    self.clients.remove(&self.with_run(|run| run.gone.clone()).unwrap_or_default());
                    self.is_pending.set(false);
                }
            });
        }
    }

    /// Requests that were already sent still finish, and are reported.
    pub fn stop(self) {
        self.with_run(|run| run.stopped = true);
    }

    fn with_run<T>(self, change: impl FnOnce(&mut BulkDelete) -> T) -> Option<T> {
        self.run.write().as_mut().map(change)
    }

    async fn work(self) {
        while self.with_run(|run| run.has_work()) == Some(true) {
            let job = if untrack(|| self.session.is_expired()) {
                None
            } else {
                self.with_run(|run| run.take(clock::now_ms())).flatten()
            };
            let Some(job) = job else {
                clock::sleep(PAUSE_CHECK_MS).await;
                continue;
            };
            let outcome = outcome(self.send(&job.client).await);
            self.with_run(|run| run.record(job, outcome, clock::now_ms()));
        }
    }
}

fn outcome(result: Result<Deletion, ApiError>) -> Outcome {
    match &result {
        Ok(Deletion::Deleted) => Outcome::Deleted,
        Ok(Deletion::AlreadyGone) => Outcome::AlreadyGone,
        Err(ApiError::SessionEnded) => Outcome::SessionEnded,
        Err(error @ ApiError::Refused(refusal)) if refusal.status == 429 => Outcome::RateLimited {
            retry_after_seconds: refusal.retry_after_seconds,
            message: error.to_string(),
        },
        Err(error) => Outcome::Failed(failure_message(error)),
    }
}

fn failure_message(error: &ApiError) -> String {
    let doubt = if error.leaves_outcome_unknown() {
        " The client may be gone all the same; trying again is safe."
    } else {
        ""
    };
    format!("{error}{doubt}")
}
