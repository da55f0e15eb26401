//! One run of many requests: four at a time, with pauses, Stop, and waiting for the network or a
//! sign-in. Each run has its own queue and workers, so a stopped run can never send again.

use futures::future::join_all;
use leptos::prelude::*;

use crate::api::error::response_of;
use crate::browser::clock;
use crate::model::client::response::Response;
use crate::model::fleet::Snapshot;
use crate::model::queue::{MAX_IN_FLIGHT, Progress, Queue, Repeats};
use crate::state::State;

#[derive(Clone)]
pub struct Run {
    state: State,
    needs_session: bool,
    queue: ArcRwSignal<Queue>,
    is_confirming: ArcRwSignal<bool>,
}

impl Run {
    /// A run without jobs, to stand in until there is work.
    pub fn idle(state: State) -> Self {
        Self {
            state,
            needs_session: true,
            queue: ArcRwSignal::default(),
            is_confirming: ArcRwSignal::new(false),
        }
    }

    pub fn without_session(self) -> Self {
        Self { needs_session: false, ..self }
    }

    /// A new run, which keeps only a pause that the server asked of this one.
    pub fn next(&self, count: usize, repeats: Repeats) -> Self {
        let queue = Queue::new(count, repeats).after(&self.queue.read_untracked());
        Self { queue: ArcRwSignal::new(queue), is_confirming: ArcRwSignal::new(false), ..*self }
    }

    pub fn queue(&self) -> ArcReadSignal<Queue> {
        self.queue.read_only()
    }

    pub fn progress(&self) -> Progress {
        self.queue.read().progress(self.is_confirming.get())
    }

    pub fn is_stopped(&self) -> bool {
        self.queue.read().is_stopped()
    }

    pub(in crate::state) fn requeue(&self, job: usize) {
        self.queue.write().requeue(job);
    }

    /// Requests that were already sent still finish, and are reported.
    pub fn stop(&self) {
        self.queue.write().stop();
    }

    /// Calls `send` with the number of each waiting job. Returns when none is waiting or in flight.
    pub async fn send_all(&self, send: impl AsyncFn(usize) -> Response) {
        join_all((0..MAX_IN_FLIGHT).map(|_| self.work(&send))).await;
    }

    async fn work(&self, send: &impl AsyncFn(usize) -> Response) {
        while self.queue.read_untracked().has_work() {
            let Some(job) = self.next_job() else {
                clock::sleep(clock::WAIT_STEP_MS).await;
                continue;
            };
            let response = send(job).await;
            self.queue.write().record(job, response, clock::now_ms());
        }
    }

    fn next_job(&self) -> Option<usize> {
        if !self.may_send() {
            return None;
        }
        self.queue.write_untracked().take(clock::now_ms())
    }

    /// Reads the list that decides the outcomes. This waits as a job does, unless the run is stopped.
    pub(in crate::state) async fn read_list_again(&self) -> Option<Snapshot> {
        self.is_confirming.set(true);
        let mut read = Queue::new(1, Repeats::Harmless);
        let mut list = None;
        while read.has_work() {
            let job = if self.may_send() { read.take(clock::now_ms()) } else { None };
            if let Some(job) = job {
                let result = self.state.freshness.read().await;
                let result = self.state.network.note_result(result).await;
                read.record(job, response_of(&result), clock::now_ms());
                list = result.ok();
            } else if untrack(|| self.is_stopped()) {
                break;
            } else {
                clock::sleep(clock::WAIT_STEP_MS).await;
            }
        }
        self.is_confirming.set(false);
        list
    }

    fn may_send(&self) -> bool {
        self.state.network.is_clear()
            && (!self.needs_session || untrack(|| self.state.session.is_usable()))
    }
}
