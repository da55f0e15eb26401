//! Applying a plan: creating its clients, and holding their secrets until they are saved.

use std::sync::Arc;

use leptos::prelude::*;
use leptos::task::spawn_local;

use crate::api::error::{ApiError, response_of};
use crate::browser::rescue;
use crate::model::client::NewCredentials;
use crate::model::client::response::Response;
use crate::model::fleet::Fleet;
use crate::model::fleet::name::Name;
use crate::model::handover::PlannedClient;
use crate::model::inventory::{Origin, RequestId};
use crate::model::ledger::{Outcome, UnsavedSecret};
use crate::model::plan::{Plan, RowResult, Step};
use crate::model::run::{Permit, Retry};
use crate::state::State;
use crate::state::runner::Runner;
use crate::state::wait::until;
use crate::state::writes::sender::Sender;
use crate::state::writes::{ListError, Writes};

#[derive(Clone, Debug, thiserror::Error)]
pub enum ApplyError {
    #[error(transparent)]
    List(#[from] ListError),
    #[error("{}", tr!(
        "The list of clients has changed, so the plan was updated. Read the new plan, then apply it."
    ))]
    PlanChanged,
}

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub enum RowStatus {
    NotSent,
    /// Not sent, because a client with this name appeared after the plan was made.
    Overtaken,
    InFlight,
    /// The ledger has the outcome.
    Ended(RequestId),
}

/// One client that the run creates.
#[derive(Clone, PartialEq)]
pub struct RunRow {
    pub planned: PlannedClient,
    pub credentials: Option<NewCredentials>,
    pub status: RowStatus,
}

impl RunRow {
    pub fn record(&self) -> Option<RequestId> {
        if let RowStatus::Ended(record) = self.status { Some(record) } else { None }
    }

    pub fn result(&self, writes: Writes) -> RowResult {
        match self.status {
            RowStatus::NotSent => RowResult::NotSent,
            RowStatus::Overtaken => RowResult::Overtaken,
            RowStatus::InFlight => RowResult::Sent(Outcome::Pending),
            RowStatus::Ended(id) => {
                let record = writes.records(|records| records.get(id));
                RowResult::Sent(record.map_or(Outcome::Unknown, |record| record.outcome))
            }
        }
    }

    pub fn error(&self, writes: Writes) -> Option<ApiError> {
        writes.error(self.record()?)
    }

    fn may_be_sent(&self, writes: Writes) -> bool {
        let may_retry =
            |id| writes.records(|records| records.get(id)).is_some_and(|record| record.may_retry);
        self.status == RowStatus::NotSent || self.record().is_some_and(may_retry)
    }
}

/// What is on screen.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Stage {
    Idle,
    Progress,
    /// Requests may still be in flight, if the user asked for the results early or has retried.
    Results,
}

#[derive(Clone, Copy)]
pub struct PlanRun {
    state: State,
    writes: Writes,
    pub sender: Sender,
    pub runner: Runner,
    rows: RwSignal<Vec<Arc<RunRow>>>,
    /// The list that the plan was checked against.
    planned_for: StoredValue<Arc<Fleet>>,
    stage: RwSignal<Stage>,
    is_sending: RwSignal<bool>,
}

impl PlanRun {
    pub fn new(state: State, writes: Writes) -> Self {
        let runner = Runner::new(state, Retry::IfRefused);
        state.session.on_user_change(move || runner.stop());
        Self {
            state,
            writes,
            sender: Sender::new(writes, Origin::Run),
            runner,
            rows: RwSignal::default(),
            planned_for: StoredValue::default(),
            stage: RwSignal::new(Stage::Idle),
            is_sending: RwSignal::new(false),
        }
    }

    pub fn stage(self) -> Stage {
        self.stage.get()
    }

    pub fn rows(self) -> Vec<Arc<RunRow>> {
        self.rows.get()
    }

    pub fn is_sending(self) -> bool {
        self.is_sending.get()
    }

    pub fn secret_count(self) -> usize {
        self.rows.read().iter().filter(|row| row.credentials.is_some()).count()
    }

    pub fn shows_secrets(self) -> bool {
        self.stage() == Stage::Results && self.secret_count() > 0
    }

    /// Applies `steps` if `plan_for` gives the same ones for a fresh list. Until then, dropping the
    /// future cancels it.
    pub async fn apply(
        self,
        steps: &[Arc<Step>],
        plan_for: impl FnOnce(&Fleet) -> Plan,
    ) -> Result<(), ApplyError> {
        until(move || self.state.network.is_clear()).await;
        let list = self.writes.read_whole_list().await?;
        let fresh = untrack(|| plan_for(&list.fleet)).steps;
        if !steps.iter().all(|step| fresh.get(step.number).is_some_and(|fresh| fresh.acts_as(step)))
        {
            return Err(ApplyError::PlanChanged);
        }
        if self.stage.get_untracked() == Stage::Idle {
            // Otherwise the clients of a rotation would join the user's next "Delete selected".
            self.state.place.selected_ids.write().clear();
            let status = RowStatus::NotSent;
            let row = |planned| Arc::new(RunRow { planned, credentials: None, status });
            let planned = steps.iter().filter_map(|step| step.planned.as_deref()).cloned();
            self.rows.set(planned.map(row).collect());
            self.planned_for.set_value(list.fleet);
            self.stage.set(Stage::Progress);
            self.send_rows(untrack(|| self.left_to_send()));
        }
        Ok(())
    }

    /// The positions of the rows that are safe to send.
    pub fn left_to_send(self) -> Vec<usize> {
        let rows = self.rows.read();
        let left = rows.iter().enumerate().filter(|(_, row)| row.may_be_sent(self.writes));
        left.map(|(position, _)| position).collect()
    }

    /// Sends nothing without a whole list, which shows whether a row's client has appeared.
    pub async fn retry(self) -> Result<(), ListError> {
        let positions = untrack(|| self.left_to_send());
        self.writes.read_whole_list().await?;
        self.send_rows(positions);
        Ok(())
    }

    /// Keeps the secrets that have already arrived.
    fn send_rows(self, positions: Vec<usize>) {
        if self.is_sending.get_untracked() {
            return;
        }
        self.runner.queue(positions);
        self.is_sending.set(true);
        spawn_local(async move {
            let send = async move |row| self.send(row).await;
            let send_all = || self.runner.send_all(move |row| self.permit(row), send);
            send_all().await;
            while self.runner.retry_overloaded(|row| self.allow_retry(*row)).await {
                send_all().await;
            }
            // The secrets come on screen first, because the list can hang or fail.
            self.is_sending.set(false);
            self.stage.set(Stage::Results);
            self.list_created_clients();
            self.runner.read_list_again().await;
            if !self.is_sending.get_untracked() {
                self.sender.announce();
            }
        });
    }

    fn row(self, position: usize) -> Option<Arc<RunRow>> {
        self.rows.read_untracked().get(position).cloned()
    }

    fn set_row(self, position: usize, status: RowStatus, credentials: Option<NewCredentials>) {
        if let Some(row) = self.rows.write().get_mut(position) {
            *row = Arc::new(RunRow { planned: row.planned.clone(), credentials, status });
        }
    }

    /// Returns whether the list has shown that the row's request created nothing.
    fn allow_retry(self, position: usize) -> bool {
        let Some(row) = self.row(position) else { return false };
        self.writes.update_ledger(|ledger, inventory| {
            row.record().map(|id| ledger.allow_retry(inventory, id))
        });
        untrack(|| row.may_be_sent(self.writes))
    }

    fn permit(self, position: usize) -> Permit {
        let Some(row) =
            self.row(position).filter(|row| self.has_appeared(&row.planned.client.name))
        else {
            return Permit::Send;
        };
        // The client may come from this row's earlier request, whose outcome then stays in the row.
        if row.result(self.writes) != RowResult::Sent(Outcome::SecretLost) {
            self.set_row(position, RowStatus::Overtaken, None);
        }
        Permit::Skip
    }

    async fn send(self, position: usize) -> Response {
        let Some(row) = self.row(position) else { return Response::Refused };
        self.set_row(position, RowStatus::InFlight, None);
        let (client, facts) = (&row.planned.client, row.planned.recorded_facts());
        let Some((record, result)) = self.sender.create(client, facts, row.record()).await else {
            self.set_row(position, row.status, None);
            return Response::NotSent;
        };
        let response = response_of(&result);
        let credentials = result.ok().map(|response| response.credentials);
        self.set_row(position, RowStatus::Ended(record), credentials);
        response
    }

    fn has_appeared(self, name: &str) -> bool {
        let fleet = untrack(|| self.state.clients.fleet());
        let planned_for = self.planned_for.get_value();
        fleet
            .named(&Name::new(name))
            .any(|entry| !entry.is_new && planned_for.get(&entry.client.id).is_none())
    }

    fn list_created_clients(self) {
        let rows = self.rows.get_untracked();
        let created = rows.iter().filter_map(|row| Some(row.credentials.as_ref()?.client.clone()));
        self.state.clients.add(created.collect());
    }

    pub fn show_results(self) {
        self.stage.set(Stage::Results);
    }

    /// Drops the only copy of the secrets.
    pub fn finish(self) {
        if self.is_sending.get_untracked() {
            return;
        }
        let mut saved = Vec::new();
        for row in std::mem::take(&mut *self.rows.write()) {
            if let Some(credentials) = &row.credentials {
                rescue::remove(&credentials.client.id);
                let secret =
                    |request| UnsavedSecret { request, client_id: credentials.client.id.clone() };
                saved.extend(row.record().map(secret));
            }
        }
        self.writes.confirm_saved(saved);
        self.sender.announce();
        self.planned_for.set_value(Arc::default());
        self.stage.set(Stage::Idle);
    }
}
