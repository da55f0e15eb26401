//! One deletion, of one client or many, as a state machine that does no I/O.
//!
//! Events go in through the `&mut self` methods, and `next_step` says what to do. The
//! requests are a `Run`, whose guard is `rule::may_delete`.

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
use super::ledger::{Records, ReplacementRequest};
use super::run::{Permit, Progress, Retry, Run, Step, WAIT};
use crate::model::order::OrderBy;

/// How many reads in a row may fail before a deletion stops.
const READS_FOR_EVIDENCE: u32 = 6;
/// The same for the list that confirms the outcomes, which only delays the report.
const READS_FOR_OUTCOMES: u32 = 3;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
enum Stage {
    Asking,
    /// Stopped before the user had confirmed.
    Withdrawn,
    Sending(User),
    /// The requests have ended, and the list is being read.
    Confirming(User),
    Ended(User),
}

/// The user who confirmed.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
enum User {
    Waits,
    /// The report is shown while the last requests are still ending.
    HasReport,
    /// Someone else has signed in. A deletion never continues for them.
    HasLeft,
}

/// What the dialog shows.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Shown {
    Question,
    Progress,
    Report,
    Nothing,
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
    run: Run,
    stage: Stage,
    stop_reason: Option<StopReason>,
    evidence: Evidence,
}

impl Deletion {
    pub fn new(to_delete: &[ToDelete]) -> Self {
        Self {
            to_delete: to_delete.to_vec(),
            jobs: Job::all_for(to_delete),
            run: Run::new(0..to_delete.len(), Retry::IfTemporary),
            stage: Stage::Asking,
            stop_reason: None,
            evidence: Evidence::default(),
        }
    }

    /// Confirms the deletion, or sends its failed requests again. The clients that a stop spared
    /// stay spared. Returns false if it does neither.
    pub fn start(&mut self) -> bool {
        if self.may_retry() {
            let failed = self.jobs.iter().zip(0..).filter(|(job, _)| job.outcome.has_failed());
            self.run = self.run.then(failed.map(|(_, number)| number));
            self.stop_reason
                .take_if(|_| self.jobs.iter().all(|job| job.outcome != Deleted::NotAttempted));
        } else if self.stage != Stage::Asking {
            return false;
        }
        self.enter(Stage::Sending(User::Waits));
        true
    }

    /// Requests in flight still end, and are confirmed. Stopping twice shows the report at once.
    pub fn stop(&mut self, reason: StopReason) {
        let has_work = self.run.waiting_count() > 0;
        if reason == StopReason::UserChanged {
            self.note_user(User::HasLeft);
        } else if !has_work {
            self.note_user(User::HasReport);
        }
        if self.stage == Stage::Asking {
            self.stage = Stage::Withdrawn;
        }
        // A request in flight can still be turned away, which spares its client.
        if has_work || (self.run.has_requests_in_flight() && self.stop_reason.is_none()) {
            self.stop_reason = Some(reason);
        }
        self.run.stop();
    }

    fn note_user(&mut self, news: User) {
        if let Stage::Sending(user) | Stage::Confirming(user) | Stage::Ended(user) = &mut self.stage
        {
            *user = news.max(*user);
        }
    }

    pub fn delete_ended(&mut self, number: usize, response: Response, now_ms: i64) {
        let Some(job) = self.jobs.get_mut(number) else { return };
        let will_be_repeated = self.run.request_ended(number, response, now_ms);
        job.ended(response, will_be_repeated, now_ms);
        if will_be_repeated {
            self.evidence.list = NewestList::Unread;
        }
    }

    /// Call this for every read of the list, whatever started it.
    pub fn list_requested(&mut self, read: u32) {
        self.evidence.list = NewestList::Reading { number: Some(read) };
    }

    /// `list` is None if the read failed.
    pub fn list_ended(&mut self, read: u32, list: Option<&Snapshot>, now_ms: i64) {
        if let Some(list) = list {
            self.jobs.iter_mut().for_each(|job| job.list_read(list));
        }
        if !matches!(self.evidence.list, NewestList::Reading { number } if number == Some(read)) {
            return;
        }
        if let Some(list) = list.filter(|list| list.is_whole) {
            self.evidence.failed_reads = 0;
            self.evidence.list = NewestList::Whole(list.fleet.clone());
        } else {
            let retry_at_ms = now_ms + (1000 << self.evidence.failed_reads.min(READS_FOR_EVIDENCE));
            self.evidence.failed_reads += 1;
            self.evidence.list = NewestList::Unusable { retry_at_ms };
        }
        let gone =
            self.obstacles().find(|obstacle| matches!(obstacle, Obstacle::ReplacementGone(_)));
        if let Some(obstacle) = gone {
            self.stop(StopReason::Obstacle(obstacle));
        }
    }

    pub fn records_changed(&mut self, records: Records) {
        self.evidence.requests = records.requests_to_replace(&self.to_delete);
    }

    /// `can_send` is false while there is no session or no network.
    pub fn next_step(&mut self, can_send: bool, now_ms: i64) -> Step {
        if self.is_running() && (!can_send || self.run.is_paused(now_ms)) {
            // Anything can change during a wait, so the evidence has to be read again after it.
            if !matches!(self.evidence.list, NewestList::Unusable { .. }) {
                self.evidence.list = NewestList::Unread;
            }
            if self.run.is_stopped() {
                self.note_user(User::HasReport);
            }
        }
        let is_confirmed = matches!(self.evidence.list, NewestList::Whole(_));
        match self.stage {
            Stage::Sending(user) => match self.next_request(can_send, now_ms) {
                Ok(Step::End) if self.failure_count() == 0 => self.stage = Stage::Ended(user),
                Ok(Step::End) => self.enter(Stage::Confirming(user)),
                Ok(step) => return step,
                // The dialog lets the user confirm the secret.
                Err(Obstacle::SecretUnconfirmed(_)) if !self.has_attempts() => {
                    self.stage = Stage::Asking
                }
                Err(obstacle) => self.stop(StopReason::Obstacle(obstacle)),
            },
            Stage::Confirming(_) if !can_send => return WAIT,
            Stage::Confirming(user)
                if is_confirmed || self.evidence.failed_reads >= READS_FOR_OUTCOMES =>
            {
                self.stage = Stage::Ended(user);
            }
            Stage::Confirming(_) => return self.evidence.ask_for_list(now_ms),
            Stage::Asking | Stage::Withdrawn | Stage::Ended(_) => return Step::End,
        }
        self.next_step(can_send, now_ms)
    }

    fn next_request(&mut self, can_send: bool, now_ms: i64) -> Result<Step, Obstacle> {
        let mut obstacle = None;
        let step = self.run.next_step(can_send, now_ms, |number| {
            let Some(job) = self.jobs.get_mut(number) else { return Permit::Skip };
            match may_delete(job, &self.evidence) {
                Ok(()) => {
                    job.sent();
                    Permit::Send
                }
                Err(Obstacle::NoList(_)) if self.evidence.failed_reads < READS_FOR_EVIDENCE => {
                    Permit::First(self.evidence.ask_for_list(now_ms))
                }
                Err(lasting) => {
                    obstacle = Some(lasting);
                    Permit::First(WAIT)
                }
            }
        });
        obstacle.map_or(Ok(step), Err)
    }

    /// Each stage needs a list that was requested after the stage began.
    fn enter(&mut self, stage: Stage) {
        self.stage = stage;
        self.evidence.list = NewestList::Unread;
        self.evidence.failed_reads = 0;
    }

    fn obstacles(&self) -> impl Iterator<Item = Obstacle> {
        self.run
            .waiting()
            .filter_map(|number| may_delete(self.jobs.get(number)?, &self.evidence).err())
    }

    pub fn shown(&self) -> Shown {
        match self.stage {
            Stage::Asking => Shown::Question,
            Stage::Withdrawn => Shown::Nothing,
            Stage::Sending(User::Waits) | Stage::Confirming(User::Waits) => Shown::Progress,
            _ => Shown::Report,
        }
    }

    pub fn is_running(&self) -> bool {
        matches!(self.stage, Stage::Sending(_) | Stage::Confirming(_))
    }

    pub fn jobs(&self) -> &[Job] {
        &self.jobs
    }

    pub fn is_revocation(&self) -> bool {
        self.to_delete.iter().all(|old| !old.is_guarded)
    }

    pub fn has_attempts(&self) -> bool {
        self.jobs.iter().any(|job| job.outcome != Deleted::NotAttempted)
    }

    pub fn failure_count(&self) -> usize {
        self.jobs.iter().filter(|job| job.outcome.has_failed()).count()
    }

    pub fn may_retry(&self) -> bool {
        matches!(self.stage, Stage::Ended(User::Waits | User::HasReport))
            && self.failure_count() > 0
    }

    /// How many clients are yet to be sent.
    pub fn waiting_count(&self) -> usize {
        self.run.waiting_count()
    }

    pub fn progress(&self) -> Progress {
        self.run.progress(matches!(self.stage, Stage::Confirming(_)))
    }

    pub fn stop_reason(&self) -> Option<&StopReason> {
        self.stop_reason.as_ref()
    }

    /// Why the next request is being held back, after a read of the list has failed.
    pub fn waiting_reason(&self) -> Option<Obstacle> {
        let next = self.jobs.get(self.run.waiting().next()?)?;
        may_delete(next, &self.evidence)
            .err()
            .filter(|_| self.is_running() && self.evidence.failed_reads > 0)
    }

    /// Whether any client has a replacement, so that the list should be read before asking.
    pub fn needs_list(&self) -> bool {
        self.obstacles().next().is_some()
    }

    /// The replacements that the user must confirm as saved, in the order of their requests.
    pub fn unconfirmed_replacements(&self) -> Vec<ReplacementRequest> {
        let requests = self.evidence.requests.values().flatten();
        let mut unconfirmed: Vec<_> =
            requests.filter(|request| request.is_unconfirmed()).cloned().collect();
        unconfirmed.order_by(Clone::clone);
        unconfirmed.dedup();
        unconfirmed
    }
}
