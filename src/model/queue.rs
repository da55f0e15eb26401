//! The jobs of one run: which job to send next, when to send it, and the response that each got.

use std::collections::VecDeque;

use crate::model::client::response::Response;

pub const MAX_IN_FLIGHT: usize = 4;
/// A job is abandoned after it meets a busy server or a lost connection this many times.
const MAX_SETBACKS: u32 = 6;

/// Whether doing a job twice does harm.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Repeats {
    /// For example, deleting a client. After a 503 or a lost connection, the job is sent again.
    Harmless,
    /// For example, creating a client: a second request could create a duplicate.
    #[default]
    Harmful,
}

#[derive(Clone, Debug, Default)]
struct Job {
    setbacks: u32,
    response: Option<Response>,
    is_settled: bool,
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

/// Jobs are numbered from zero.
#[derive(Debug, Default)]
pub struct Queue {
    jobs: Vec<Job>,
    queue: VecDeque<usize>,
    resume_at_ms: i64,
    repeats: Repeats,
    is_stopped: bool,
}

impl Queue {
    pub fn new(count: usize, repeats: Repeats) -> Self {
        let jobs = vec![Job::default(); count];
        Self { jobs, queue: (0..count).collect(), repeats, ..Self::default() }
    }

    /// Carries over a pause that the server requested during an earlier run.
    pub fn after(self, earlier: &Self) -> Self {
        Self { resume_at_ms: earlier.resume_at_ms, ..self }
    }

    /// Sends these jobs again, and no others.
    pub fn restart(&mut self, numbers: impl Iterator<Item = usize>) {
        self.is_stopped = false;
        self.queue = numbers.collect();
        for number in &self.queue {
            if let Some(job) = self.jobs.get_mut(*number) {
                *job = Job::default();
            }
        }
    }

    pub fn stop(&mut self) {
        self.is_stopped = true;
    }

    pub fn is_stopped(&self) -> bool {
        self.is_stopped
    }

    pub fn has_work(&self) -> bool {
        !self.is_stopped && !self.queue.is_empty()
    }

    /// How much longer the server asked us to wait. The pause applies to every request, not only
    /// the one that was refused.
    pub fn pause_ms(&self, now_ms: i64) -> u64 {
        (self.resume_at_ms - now_ms).max(0).unsigned_abs()
    }

    pub fn total(&self) -> usize {
        self.jobs.len()
    }

    /// The jobs that are yet to be sent, in order.
    pub fn waiting(&self) -> impl Iterator<Item = usize> {
        self.queue.iter().copied().take_while(|_| !self.is_stopped)
    }

    pub fn progress(&self, is_confirming: bool) -> Progress {
        Progress {
            settled: self.jobs.iter().filter(|job| job.is_settled).count(),
            total: self.jobs.len(),
            resume_at_ms: self.resume_at_ms,
            is_stopped: self.is_stopped,
            is_confirming,
        }
    }

    /// False for a job that was still waiting when the run was stopped.
    pub fn is_settled(&self, job: usize) -> bool {
        self.jobs.get(job).is_some_and(|job| job.is_settled)
    }

    /// The next job, if one may be sent now.
    pub fn take(&mut self, now_ms: i64) -> Option<usize> {
        if self.is_stopped || self.pause_ms(now_ms) > 0 {
            return None;
        }
        self.queue.pop_front()
    }

    pub fn record(&mut self, number: usize, response: Response, now_ms: i64) {
        let Some(job) = self.jobs.get_mut(number) else { return };
        if let Response::TooManyRequests { retry_after_seconds }
        | Response::Overloaded { retry_after_seconds } = response
        {
            let seconds = retry_after_seconds.unwrap_or(1 << job.setbacks).max(1);
            self.resume_at_ms = self.resume_at_ms.max(now_ms + i64::from(seconds) * 1000);
        }
        let should_retry = match response {
            Response::NotSent | Response::SessionEnded => true,
            Response::TooManyRequests { .. }
            | Response::Overloaded { .. }
            | Response::Interrupted => {
                job.setbacks += 1;
                let is_safe = self.repeats == Repeats::Harmless || !response.is_outcome_unknown();
                is_safe && job.setbacks < MAX_SETBACKS
            }
            Response::Accepted | Response::Refused | Response::NotFound | Response::Unclear => {
                false
            }
        };
        if response != Response::NotSent {
            job.response = Some(response);
        }
        job.is_settled = !should_retry;
        if should_retry {
            self.queue.push_front(number);
        }
    }

    /// The jobs that got a 503. The caller requeues them if the client list shows that they did not
    /// take effect.
    pub fn overloaded(&self) -> Vec<usize> {
        let waits = |job: &Job| {
            let met_503 = matches!(job.response, Some(Response::Overloaded { .. }));
            met_503 && job.is_settled && job.setbacks < MAX_SETBACKS
        };
        self.jobs.iter().zip(0..).filter(|(job, _)| waits(job)).map(|(_, number)| number).collect()
    }

    pub fn requeue(&mut self, number: usize) {
        if let Some(job) = self.jobs.get_mut(number) {
            job.is_settled = false;
            self.queue.push_back(number);
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn retry_after_pauses_every_request() {
        let mut queue = Queue::new(2, Repeats::Harmful);
        let job = queue.take(0).unwrap();
        queue.record(job, Response::of_status(429, Some(5)), 100);
        assert_eq!((queue.take(5099), queue.take(5100)), (None, Some(0)));
    }

    #[test]
    fn endless_rate_limits_back_off_and_then_fail() {
        for status in [429, 503] {
            let mut queue = Queue::new(1, Repeats::Harmless);
            let mut now = 0;
            let mut pauses = Vec::new();
            while let Some(job) = queue.take(now) {
                queue.record(job, Response::of_status(status, None), now);
                pauses.push(queue.pause_ms(now) / 1000);
                now += queue.pause_ms(now) as i64;
            }
            assert_eq!((pauses, queue.progress(false).settled), (vec![1, 2, 4, 8, 16, 32], 1));
            assert_eq!(Queue::new(1, Repeats::Harmless).after(&queue).take(now - 1), None);
        }
    }

    #[test]
    fn among_unknown_outcomes_only_a_503_may_retry_a_harmful_job() {
        let mut queue = Queue::new(3, Repeats::Harmful);
        for response in [Response::Unclear, Response::Interrupted, Response::of_status(503, None)] {
            let job = queue.take(9000).unwrap();
            queue.record(job, response, 0);
        }
        assert!(!queue.has_work());
        assert_eq!(queue.overloaded(), [2]);
    }

    #[test]
    fn a_stopped_queue_still_records_responses_to_sent_jobs() {
        let mut queue = Queue::new(2, Repeats::Harmless);
        let job = queue.take(0).unwrap();
        queue.stop();
        assert!(queue.take(0).is_none() && !queue.has_work());
        queue.record(job, Response::Accepted, 0);
        assert!(queue.is_settled(0) && !queue.is_settled(1));
    }
}
