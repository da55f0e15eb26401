//! One deletion, of one client or many, as a state machine that does no I/O.
//!
//! Events go in through the `&mut self` methods, and `next_command` says what to send.
//! `state::writes::delete_run` carries out the commands, and feeds every result back.

mod job;
pub mod report;
mod rule;
#[cfg(test)]
mod tests;

pub use self::job::{Deleted, Job};
pub use self::rule::Obstacle;
use self::rule::{Evidence, NewestList, may_delete};
use super::client::response::Response;
use super::fleet::Snapshot;
use super::fleet::to_delete::ToDelete;
use super::ledger::{Ledger, ReplacementRequest};
use super::queue::{MAX_IN_FLIGHT, Progress, Queue, Repeats};

/// How many reads in a row may fail before a deletion stops. The pause doubles after each.
const READS_FOR_EVIDENCE: u32 = 6;
/// The same for the list that confirms the outcomes, which only delays the report.
const READS_FOR_OUTCOMES: u32 = 3;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Stage {
    Asking,
    Sending,
    /// The requests have ended, and the list is being read.
    Confirming,
    Ended,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Command {
    ReadList,
    /// Has the job's number.
    Delete(usize),
}

#[derive(Clone, Debug, PartialEq, thiserror::Error)]
pub enum StopReason {
    #[error("{}", tr!("You stopped the deletion."))]
    Requested,
    #[error("{}", tr!("The user who started the deletion is no longer signed in."))]
    UserChanged,
    #[error(transparent)]
    Obstacle(Obstacle),
}

#[derive(Debug)]
pub struct Deletion {
    to_delete: Vec<ToDelete>,
    jobs: Vec<Job>,
    queue: Queue,
    in_flight: usize,
    stage: Stage,
    was_confirmed: bool,
    stop_reason: Option<StopReason>,
    has_user_changed: bool,
    /// The report is shown while the last requests are still ending.
    is_reported_early: bool,
    evidence: Evidence,
    failed_reads: u32,
}

impl Deletion {
    pub fn new(to_delete: &[ToDelete]) -> Self {
        Self {
            to_delete: to_delete.to_vec(),
            jobs: Job::all_for(to_delete),
            queue: Queue::new(to_delete.len(), Repeats::Harmless),
            in_flight: 0,
            stage: Stage::Asking,
            was_confirmed: false,
            stop_reason: None,
            has_user_changed: false,
            is_reported_early: false,
            evidence: Evidence::default(),
            failed_reads: 0,
        }
    }

    pub fn confirm(&mut self) {
        if self.stage == Stage::Asking {
            self.was_confirmed = true;
            self.enter(Stage::Sending);
        }
    }

    /// Sends the failed requests again. The clients that a stop spared stay spared.
    pub fn retry(&mut self) {
        if self.may_retry() {
            let failed = self.jobs.iter().zip(0..).filter(|(job, _)| job.outcome.has_failed());
            self.queue.restart(failed.map(|(_, number)| number));
            self.stop_reason
                .take_if(|_| self.jobs.iter().all(|job| job.outcome != Deleted::NotAttempted));
            self.is_reported_early = false;
            self.enter(Stage::Sending);
        }
    }

    /// Requests in flight still end, and are confirmed. Stopping twice shows the report at once.
    pub fn stop(&mut self, reason: StopReason) {
        self.has_user_changed |= reason == StopReason::UserChanged;
        self.is_reported_early |= !self.queue.has_work() || self.has_user_changed;
        if self.stage == Stage::Asking {
            self.stage = Stage::Ended;
        }
        // A request in flight can still be turned away, which spares its client.
        if self.queue.has_work() || (self.in_flight > 0 && self.stop_reason.is_none()) {
            self.stop_reason = Some(reason);
        }
        self.queue.stop();
    }

    pub fn delete_ended(&mut self, number: usize, response: Response, now_ms: i64) {
        let Some(job) = self.jobs.get_mut(number) else { return };
        self.in_flight -= 1;
        self.queue.record(number, response, now_ms);
        let will_be_repeated = !self.queue.is_settled(number);
        job.ended(response, will_be_repeated, now_ms);
        if will_be_repeated {
            self.evidence.list = NewestList::Unread;
        }
    }

    /// Call this for every read of the list, whatever started it.
    pub fn list_requested(&mut self, read: u32) {
        self.evidence.list = NewestList::Reading(Some(read));
    }

    /// `list` is None if the read failed.
    pub fn list_ended(&mut self, read: u32, list: Option<&Snapshot>, now_ms: i64) {
        if let Some(list) = list {
            self.jobs.iter_mut().for_each(|job| job.list_read(list));
        }
        if !matches!(self.evidence.list, NewestList::Reading(Some(newest)) if newest == read) {
            return;
        }
        if let Some(list) = list.filter(|list| list.is_whole) {
            self.failed_reads = 0;
            self.evidence.list = NewestList::Whole(list.fleet.clone());
        } else {
            let retry_at_ms = now_ms + (1000 << self.failed_reads.min(READS_FOR_EVIDENCE));
            self.failed_reads += 1;
            self.evidence.list = NewestList::Unusable { retry_at_ms };
        }
        let gone =
            self.obstacles().find(|obstacle| matches!(obstacle, Obstacle::ReplacementGone(_)));
        if let Some(obstacle) = gone {
            self.stop(StopReason::Obstacle(obstacle));
        }
    }

    pub fn ledger_changed(&mut self, ledger: &Ledger) {
        self.evidence.requests = ledger.requests_to_replace(&self.to_delete);
    }

    /// Call this until it returns None: after every event, and regularly while `is_running`.
    /// `can_send` is false while there is no session or no network.
    pub fn next_command(&mut self, can_send: bool, now_ms: i64) -> Option<Command> {
        if self.stage == Stage::Sending && !self.queue.has_work() && self.in_flight == 0 {
            self.enter(if self.failure_count() > 0 { Stage::Confirming } else { Stage::Ended });
        }
        let is_paused = self.queue.has_work() && self.queue.pause_ms(now_ms) > 0;
        if self.is_running() && (!can_send || is_paused) {
            // Anything can change during a wait, so the evidence has to be read again after it.
            if !matches!(self.evidence.list, NewestList::Unusable { .. }) {
                self.evidence.list = NewestList::Unread;
            }
            self.is_reported_early |= self.queue.is_stopped();
            return None;
        }
        match self.stage {
            Stage::Sending => self.next_request(now_ms),
            Stage::Confirming => self.confirm_outcomes(now_ms),
            Stage::Asking | Stage::Ended => None,
        }
    }

    fn next_request(&mut self, now_ms: i64) -> Option<Command> {
        let number = self.queue.waiting().next().filter(|_| self.in_flight < MAX_IN_FLIGHT)?;
        let job = self.jobs.get_mut(number)?;
        match may_delete(job, &self.evidence) {
            Ok(()) => {
                job.sent();
                self.in_flight += 1;
                return self.queue.take(now_ms).map(Command::Delete);
            }
            Err(Obstacle::NoList(_)) if self.failed_reads < READS_FOR_EVIDENCE => {
                return self.read_list(now_ms);
            }
            // The dialog lets the user confirm the secret.
            Err(Obstacle::SecretUnconfirmed(_)) if !self.has_attempts() => {
                self.stage = Stage::Asking
            }
            Err(obstacle) => self.stop(StopReason::Obstacle(obstacle)),
        }
        None
    }

    fn confirm_outcomes(&mut self, now_ms: i64) -> Option<Command> {
        if matches!(self.evidence.list, NewestList::Whole(_))
            || self.failed_reads >= READS_FOR_OUTCOMES
        {
            self.stage = Stage::Ended;
            return None;
        }
        self.read_list(now_ms)
    }

    fn read_list(&mut self, now_ms: i64) -> Option<Command> {
        match self.evidence.list {
            NewestList::Unread => {}
            NewestList::Unusable { retry_at_ms } if retry_at_ms <= now_ms => {}
            _ => return None,
        }
        self.evidence.list = NewestList::Reading(None);
        Some(Command::ReadList)
    }

    /// Each stage needs a list that was requested after the stage began.
    fn enter(&mut self, stage: Stage) {
        self.stage = stage;
        self.evidence.list = NewestList::Unread;
        self.failed_reads = 0;
    }

    fn obstacles(&self) -> impl Iterator<Item = Obstacle> {
        self.queue
            .waiting()
            .filter_map(|number| may_delete(self.jobs.get(number)?, &self.evidence).err())
    }

    /// The stage that the dialog shows.
    pub fn stage(&self) -> Stage {
        if self.is_reported_early { Stage::Ended } else { self.stage }
    }

    pub fn is_running(&self) -> bool {
        matches!(self.stage, Stage::Sending | Stage::Confirming)
    }

    pub fn was_confirmed(&self) -> bool {
        self.was_confirmed
    }

    pub fn jobs(&self) -> &[Job] {
        &self.jobs
    }

    pub fn has_attempts(&self) -> bool {
        self.jobs.iter().any(|job| job.outcome != Deleted::NotAttempted)
    }

    pub fn failure_count(&self) -> usize {
        self.jobs.iter().filter(|job| job.outcome.has_failed()).count()
    }

    /// A deletion never continues for another user than the one who confirmed it.
    pub fn may_retry(&self) -> bool {
        self.stage == Stage::Ended && self.failure_count() > 0 && !self.has_user_changed
    }

    /// How many clients are yet to be sent.
    pub fn waiting_count(&self) -> usize {
        self.queue.waiting().count()
    }

    pub fn progress(&self) -> Progress {
        self.queue.progress(self.stage == Stage::Confirming)
    }

    pub fn stop_reason(&self) -> Option<&StopReason> {
        self.stop_reason.as_ref()
    }

    /// Why the next request is being held back, after a read of the list has failed.
    pub fn waiting_reason(&self) -> Option<Obstacle> {
        let next = self.jobs.get(self.queue.waiting().next()?)?;
        may_delete(next, &self.evidence)
            .err()
            .filter(|_| self.stage == Stage::Sending && self.failed_reads > 0)
    }

    /// Whether any client has a replacement, so that the list should be read before asking.
    pub fn needs_list(&self) -> bool {
        self.obstacles().next().is_some()
    }

    /// The replacements that the user must confirm as saved, in the order of their requests.
    pub fn unconfirmed_replacements(&self) -> Vec<ReplacementRequest> {
        let requests = self.evidence.requests.values().flatten();
        let mut unconfirmed: Vec<_> =
            requests.filter(|request| request.is_unconfirmed).cloned().collect();
        unconfirmed.sort_by_key(|request| request.record);
        unconfirmed.dedup_by_key(|request| request.record);
        unconfirmed
    }
}
