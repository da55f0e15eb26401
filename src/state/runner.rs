//! Carries out the steps of a `Run`. Between them it sleeps until a response, a deadline or a change
//! in the session or the network, and never polls.

use std::cell::RefCell;
use std::future::pending;
use std::pin::pin;
use std::rc::Rc;

use futures::future::{LocalBoxFuture, select};
use futures::stream::FuturesUnordered;
use futures::{FutureExt, StreamExt};
use leptos::prelude::*;
use leptos::task::spawn_local;

use super::State;
use super::wait::change_of;
use crate::api::error::{ApiError, response_of};
use crate::browser::clock;
use crate::model::client::response::Response;
use crate::model::fleet::Snapshot;
use crate::model::run::{Permit, Progress, Retry, Run, Step};

/// `next_step` gets whether a request could be sent now, and the time. It is asked again when
/// `watched` or that answer changes.
pub(super) async fn drive<'a>(
    state: State,
    needs_session: bool,
    watched: Rc<dyn Fn()>,
    next_step: &dyn Fn(bool, i64) -> Step,
    send: &dyn Fn(usize) -> LocalBoxFuture<'a, ()>,
) {
    let can_send =
        move || state.network.is_clear() && (!needs_session || state.session.is_usable());
    let mut in_flight = FuturesUnordered::new();
    loop {
        match untrack(|| next_step(can_send(), clock::now_ms())) {
            Step::Send { job } => in_flight.push(send(job)),
            // The list reaches a deletion as every other read does, through `list::Observer`.
            Step::ReadList => spawn_local(async move { drop(read_list(state).await) }),
            Step::Wait { until_ms } => {
                let watched = watched.clone();
                let change = change_of(Box::new(move || _ = (watched(), can_send())));
                let response = async {
                    if in_flight.is_empty() { pending().await } else { in_flight.next().await }
                };
                select(pin!(change), select(pin!(response), pin!(clock::sleep_until(until_ms))))
                    .await;
            }
            Step::End => return,
        }
    }
}

async fn read_list(state: State) -> Result<Snapshot, ApiError> {
    state.network.note_result(state.freshness.read().await).await
}

/// A `Run` that the screens can watch and stop.
#[derive(Clone, Copy)]
pub struct Runner {
    state: State,
    needs_session: bool,
    run: RwSignal<Run>,
    is_confirming: RwSignal<bool>,
}

impl Runner {
    pub fn new(state: State, retry: Retry) -> Self {
        let run = RwSignal::new(Run::new([], retry));
        Self { state, needs_session: true, run, is_confirming: RwSignal::new(false) }
    }

    pub fn without_session(self) -> Self {
        Self { needs_session: false, ..self }
    }

    pub fn progress(self) -> Progress {
        self.run.read().progress(self.is_confirming.get())
    }

    pub fn is_stopped(self) -> bool {
        self.run.read().is_stopped()
    }

    /// Requests that were already sent still finish, and are reported.
    pub fn stop(self) {
        self.run.write().stop();
    }

    /// Begins another run. The last one must have ended.
    pub fn queue(self, jobs: impl IntoIterator<Item = usize>) {
        self.run.update(|run| *run = run.then(jobs));
        self.is_confirming.set(false);
    }

    /// Returns when no job is waiting or in flight.
    pub async fn send_all(
        self,
        guard: impl Fn(usize) -> Permit,
        send: impl AsyncFn(usize) -> Response,
    ) {
        let next_step = |can_send, now_ms| self.run.write().next_step(can_send, now_ms, &guard);
        let send = async |job| {
            let response = send(job).await;
            self.run.write().request_ended(job, response, clock::now_ms());
        };
        drive(
            self.state,
            self.needs_session,
            Rc::new(move || self.run.track()),
            &next_step,
            &|job| send(job).boxed_local(),
        )
        .await;
    }

    /// A 503 can come from a rate limiter, or after the request took effect. So this reads the list,
    /// and queues the jobs that `had_no_effect`. Returns false if no job got a 503.
    pub(super) async fn retry_overloaded(self, had_no_effect: impl FnMut(&usize) -> bool) -> bool {
        let has_any = self.run.read_untracked().has_overloaded_jobs();
        if has_any {
            self.read_list_again().await;
            self.run.write().retry_overloaded(had_no_effect);
        }
        has_any
    }

    /// Reads the list that decides the outcomes. This waits as a job does, unless the run is stopped.
    pub(super) async fn read_list_again(self) -> Option<Snapshot> {
        self.is_confirming.set(true);
        let read = RefCell::new(Run::new([0], Retry::IfTemporary));
        let list = RefCell::new(None);
        let next_step = |can_send, now_ms| {
            let mut read = read.borrow_mut();
            match read.next_step(can_send, now_ms, |_| Permit::Send) {
                Step::Wait { .. } if self.is_stopped() && !read.has_requests_in_flight() => {
                    Step::End
                }
                step => step,
            }
        };
        let send = async |job| {
            let result = read_list(self.state).await;
            read.borrow_mut().request_ended(job, response_of(&result), clock::now_ms());
            list.replace(result.ok());
        };
        drive(self.state, true, Rc::new(move || self.run.track()), &next_step, &|job| {
            send(job).boxed_local()
        })
        .await;
        self.is_confirming.set(false);
        list.into_inner()
    }
}
