//! Runs a `Deletion`, and feeds every result back to it.

use std::collections::HashMap;
use std::rc::Rc;

use futures::FutureExt;
use leptos::prelude::*;
use leptos::task::spawn_local;

use super::Writes;
use crate::api;
use crate::api::error::{ApiError, response_of};
use crate::browser::clock;
use crate::model::client::response::Response;
use crate::model::deletion::{Deleted, Deletion, StopReason, report};
use crate::model::fleet::to_delete::ToDelete;
use crate::model::instance::provenance::Provenance;
use crate::model::run::WAIT;
use crate::state::State;
use crate::state::runner::drive;
use crate::state::wait::until;

#[derive(Clone)]
pub struct DeleteRun {
    writes: Writes,
    /// Taken at the start, because another user may be signed in when the report is read.
    provenance: Provenance,
    pub(super) machine: ArcRwSignal<Deletion>,
    /// The result of each job's latest request, by the job's number.
    results: ArcRwSignal<HashMap<usize, Result<u16, ApiError>>>,
}

impl DeleteRun {
    /// The run follows the list and the ledger until `close`.
    pub(in crate::state) fn new(writes: Writes, to_delete: &[ToDelete]) -> Self {
        let machine = ArcRwSignal::new(Deletion::new(to_delete));
        let run = Self {
            writes,
            provenance: untrack(|| writes.state.session.provenance()),
            machine,
            results: ArcRwSignal::default(),
        };
        run.follow_records();
        writes.deletions.write_value().push(run.clone());
        run
    }

    pub fn read<T>(&self, read: impl FnOnce(&Deletion) -> T) -> T {
        read(&self.machine.read())
    }

    /// For a deletion of one client.
    pub fn first_outcome(&self) -> Option<Deleted> {
        self.read(|deletion| Some(deletion.jobs().first()?.outcome))
    }

    pub fn result(&self, job: usize) -> Option<Result<u16, ApiError>> {
        self.results.read().get(&job).cloned()
    }

    pub fn report(&self) -> String {
        let to_server_time = |ms: i64| clock::on_server(ms).unwrap_or(ms / 1000);
        self.read(|deletion| report::csv(deletion.jobs(), &self.provenance, to_server_time))
    }

    /// Confirms the deletion, or retries it if it has ended.
    pub fn start(&self) {
        self.writes.state.clients.read_inventory();
        if self.machine.write().start() {
            spawn_local(self.clone().run());
        }
    }

    pub fn stop(&self, reason: StopReason) {
        self.machine.write().stop(reason);
    }

    pub(in crate::state) async fn ended(&self) {
        let machine = self.machine.clone();
        until(move || !machine.read().is_running()).await;
    }

    pub(in crate::state) async fn close(self) {
        self.stop(StopReason::Requested);
        self.ended().await;
        self.writes.deletions.write_value().retain(|other| other.machine != self.machine);
    }

    pub(super) fn follow_records(&self) {
        untrack(|| self.writes.records(|records| self.machine.write().records_changed(records)));
    }

    async fn run(self) {
        let (state, machine) = (self.writes.state, self.machine.clone());
        let watched = move || _ = (machine.track(), state.freshness.is_checking_user());
        let next_step = |can_send, now_ms| {
            if state.freshness.is_checking_user() {
                return WAIT;
            }
            // Another tab may just have recorded a replacement.
            state.clients.read_changed_keys();
            self.machine.write().next_step(can_send, now_ms)
        };
        drive(state, true, Rc::new(watched), &next_step, &|job| self.send(job).boxed_local()).await;
    }

    async fn send(&self, job: usize) {
        let State { session, clients, .. } = self.writes.state;
        let Some(client) =
            self.machine.read_untracked().jobs().get(job).map(|job| job.client.clone())
        else {
            return;
        };
        let result = api::clients::delete(&session.instance(), &client.id).await;
        clients.outdate_reads();
        let result = session.note_result(result).await;
        let response = response_of(&result);
        if response != Response::NotSent {
            self.results.write().insert(job, result);
        }
        self.machine.write().delete_ended(job, response, clock::now_ms());
    }
}
