//! Drives bulk work: four requests at once, pauses, Stop, and waiting for a sign-in.

use futures::future::join_all;
use leptos::prelude::*;

use super::freshness::Freshness;
use super::session::Session;
use crate::browser::clock;
use crate::model::client::outcome::{Answer, Reply, Snapshot};
use crate::model::fleet::bulk::{MAX_IN_FLIGHT, Run};

const PAUSE_CHECK_MS: i32 = 100;

#[derive(Clone, Copy)]
pub struct Runner {
    /// None for work that needs no session.
    session: Option<Session>,
    pub run: RwSignal<Run>,
    /// The jobs have ended, and the list is being read.
    pub is_confirming: RwSignal<bool>,
}

impl Runner {
    pub fn new(session: Option<Session>) -> Self {
        Self { session, run: RwSignal::default(), is_confirming: RwSignal::new(false) }
    }

    pub fn begin(self, count: usize, is_repeatable: bool) {
        self.run.update(|run| *run = Run::new(count, is_repeatable).after(run));
    }

    /// Requests that were already sent still finish, and are reported.
    pub fn stop(self) {
        self.run.write().is_stopped = true;
    }

    /// Sends each waiting one of `jobs`, which `begin` has counted. Returns when none is left or in flight.
    pub async fn drain<T>(self, jobs: &[T], send: impl AsyncFn(&T) -> Answer) {
        join_all((0..MAX_IN_FLIGHT).map(|_| self.work(jobs, &send))).await;
    }

    async fn work<T>(self, jobs: &[T], send: &impl AsyncFn(&T) -> Answer) {
        while self.run.read_untracked().has_work() {
            let next = self.may_send().then(|| self.run.write_untracked().take(clock::now_ms()));
            match next.flatten().and_then(|number| Some((number, jobs.get(number)?))) {
                Some((number, job)) => {
                    let answer = send(job).await;
                    self.run.write().record(number, answer, clock::now_ms());
                }
                None => clock::sleep(PAUSE_CHECK_MS).await,
            }
        }
    }

    /// The one read of the list that settles the run. It waits out pauses and a sign-in as a job does.
    pub async fn confirm(self, freshness: Freshness) -> Option<Snapshot> {
        self.is_confirming.set(true);
        let (mut read, mut snapshot) = (Run::new(1, true), None);
        while read.has_work() {
            let is_stopped = self.run.read_untracked().is_stopped;
            if let Some(job) = self.may_send().then(|| read.take(clock::now_ms())).flatten() {
                let result = freshness.read().await;
                let answer =
                    result.as_ref().map_or_else(|error| error.answer(), |_| Reply::Accepted.into());
                read.record(job, answer, clock::now_ms());
                snapshot = result.ok();
            } else if is_stopped {
                break;
            } else {
                clock::sleep(PAUSE_CHECK_MS).await;
            }
        }
        self.is_confirming.set(false);
        snapshot
    }

    fn may_send(self) -> bool {
        untrack(|| self.session.is_none_or(Session::is_usable))
    }
}
