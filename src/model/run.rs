//! One run of requests: which to send next, when to send it, and whether to send it again. A run
//! does no I/O: `state::runner` carries out its steps.

use std::collections::{HashMap, VecDeque};

use crate::model::client::response::Response;

pub const MAX_IN_FLIGHT: usize = 4;
/// A job is abandoned after it meets a busy server or a lost connection this many times.
const MAX_SETBACKS: u32 = 6;

/// After which failures a request is sent again. One that never left the browser always is.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Retry {
    /// For the form, whose user is there to decide.
    #[default]
    Never,
    /// For creating clients, where repeating a request that took effect would make a duplicate.
    IfRefused,
    /// For requests that do no harm twice. These are also repeated after a 503 or a lost connection.
    IfTemporary,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Step {
    Send {
        job: usize,
    },
    ReadList,
    /// Until something changes, or else until this time.
    Wait {
        until_ms: Option<i64>,
    },
    End,
}

pub const WAIT: Step = Step::Wait { until_ms: None };

/// What a guard says about the next request.
pub enum Permit {
    Send,
    Skip,
    /// The job keeps its turn.
    First(Step),
}

/// What a progress bar shows.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Progress {
    pub settled: usize,
    pub total: usize,
    /// When a pause that the server asked for ends.
    pub resume_at_ms: i64,
    pub is_stopped: bool,
    /// The jobs have ended, and the list is being read.
    pub is_confirming: bool,
}

#[derive(Debug, Default)]
pub struct Run {
    /// By each job's number.
    setbacks: HashMap<usize, u32>,
    queue: VecDeque<usize>,
    /// Jobs that got a 503, and that only a list can show to be safe to send again.
    overloaded: Vec<usize>,
    total: usize,
    in_flight: usize,
    /// A pause applies to every request, not only to the one that was refused.
    resume_at_ms: i64,
    retry: Retry,
    is_stopped: bool,
}

impl Run {
    pub fn new(jobs: impl IntoIterator<Item = usize>, retry: Retry) -> Self {
        let queue: VecDeque<_> = jobs.into_iter().collect();
        Self { total: queue.len(), queue, retry, ..Self::default() }
    }

    /// Another run of the same kind, which keeps only a pause that the server asked of this one.
    pub fn then(&self, jobs: impl IntoIterator<Item = usize>) -> Self {
        Self { resume_at_ms: self.resume_at_ms, ..Self::new(jobs, self.retry) }
    }

    /// `can_send` is false while there is no session or no network. `guard` is asked just before
    /// each request.
    pub fn next_step(
        &mut self,
        can_send: bool,
        now_ms: i64,
        mut guard: impl FnMut(usize) -> Permit,
    ) -> Step {
        while let Some(&job) = self.queue.front().filter(|_| !self.is_stopped) {
            if self.is_paused(now_ms) {
                return Step::Wait { until_ms: Some(self.resume_at_ms) };
            }
            if !can_send || self.in_flight == MAX_IN_FLIGHT {
                return WAIT;
            }
            match guard(job) {
                Permit::First(step) => return step,
                Permit::Skip => _ = self.queue.pop_front(),
                Permit::Send => {
                    self.queue.pop_front();
                    self.in_flight += 1;
                    return Step::Send { job };
                }
            }
        }
        if self.in_flight > 0 { WAIT } else { Step::End }
    }

    /// Returns whether the job is waiting to be sent again.
    pub fn request_ended(&mut self, job: usize, response: Response, now_ms: i64) -> bool {
        use Response::{Interrupted, NotSent, Overloaded, SessionEnded, TooManyRequests};
        self.in_flight -= 1;
        let setbacks = self.setbacks.entry(job).or_default();
        if let TooManyRequests { retry_after_seconds } | Overloaded { retry_after_seconds } =
            response
        {
            let seconds = retry_after_seconds.unwrap_or(1 << *setbacks).max(1);
            self.resume_at_ms = self.resume_at_ms.max(now_ms + i64::from(seconds) * 1000);
        }
        *setbacks +=
            u32::from(matches!(response, TooManyRequests { .. } | Overloaded { .. } | Interrupted));
        match (response, self.retry) {
            (NotSent, _) => {}
            (_, Retry::Never) => return false,
            _ if *setbacks >= MAX_SETBACKS => return false,
            (SessionEnded | TooManyRequests { .. }, _) => {}
            (Overloaded { .. } | Interrupted, Retry::IfTemporary) => {}
            (Overloaded { .. }, Retry::IfRefused) => {
                self.overloaded.push(job);
                return false;
            }
            _ => return false,
        }
        self.queue.push_front(job);
        true
    }

    pub fn has_overloaded_jobs(&self) -> bool {
        !self.overloaded.is_empty() && !self.is_stopped
    }

    /// Queues each job again that got a 503, if a list has shown that it did not take effect.
    pub fn retry_overloaded(&mut self, had_no_effect: impl FnMut(&usize) -> bool) {
        self.queue.extend(self.overloaded.drain(..).filter(had_no_effect));
    }

    /// Requests in flight still end.
    pub fn stop(&mut self) {
        self.is_stopped = true;
    }

    pub fn is_stopped(&self) -> bool {
        self.is_stopped
    }

    pub fn is_paused(&self, now_ms: i64) -> bool {
        self.waiting_count() > 0 && now_ms < self.resume_at_ms
    }

    pub fn has_requests_in_flight(&self) -> bool {
        self.in_flight > 0
    }

    /// The jobs that are yet to be sent, in order.
    pub fn waiting(&self) -> impl Iterator<Item = usize> {
        self.queue.iter().copied().take(self.waiting_count())
    }

    pub fn waiting_count(&self) -> usize {
        if self.is_stopped { 0 } else { self.queue.len() }
    }

    pub fn progress(&self, is_confirming: bool) -> Progress {
        let Self { total, resume_at_ms, is_stopped, .. } = *self;
        let settled = total - self.queue.len() - self.in_flight;
        Progress { settled, total, resume_at_ms, is_stopped, is_confirming }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn next(run: &mut Run, now_ms: i64) -> Step {
        run.next_step(true, now_ms, |_| Permit::Send)
    }

    #[test]
    fn retry_after_pauses_every_request() {
        let mut run = Run::new(0..2, Retry::IfRefused);
        next(&mut run, 0);
        run.request_ended(0, Response::of_status(429, Some(5)), 100);
        assert_eq!(next(&mut run, 5099), Step::Wait { until_ms: Some(5100) });
        assert_eq!(next(&mut run, 5100), Step::Send { job: 0 });
    }

    #[test]
    fn endless_rate_limits_back_off_and_then_fail() {
        for status in [429, 503] {
            let mut run = Run::new([0], Retry::IfTemporary);
            let mut now = 0;
            let mut pauses = Vec::new();
            while let Step::Send { job } = next(&mut run, now) {
                run.request_ended(job, Response::of_status(status, None), now);
                pauses.push((run.resume_at_ms - now) / 1000);
                now = run.resume_at_ms;
            }
            assert_eq!((pauses, run.progress(false).settled), (vec![1, 2, 4, 8, 16, 32], 1));
            assert_eq!(next(&mut run.then([0]), now - 1), Step::Wait { until_ms: Some(now) });
        }
    }

    #[test]
    fn among_unknown_outcomes_only_a_503_may_retry_a_creation() {
        let mut run = Run::new(0..3, Retry::IfRefused);
        let responses = [Response::Unclear, Response::Interrupted, Response::of_status(503, None)];
        for (job, response) in responses.into_iter().enumerate() {
            next(&mut run, 9000);
            run.request_ended(job, response, 0);
        }
        assert_eq!(next(&mut run, 9000), Step::End);
        run.retry_overloaded(|_| true);
        assert_eq!(run.waiting().collect::<Vec<_>>(), [2]);
    }

    #[test]
    fn a_stopped_run_still_waits_for_its_requests() {
        let mut run = Run::new(0..2, Retry::IfTemporary);
        next(&mut run, 0);
        run.stop();
        assert_eq!(next(&mut run, 0), WAIT);
        run.request_ended(0, Response::Accepted, 0);
        assert_eq!((next(&mut run, 0), run.progress(false).settled), (Step::End, 1));
    }
}
