//! The bookkeeping of a run: which job to send next, when, and how each was answered.

use std::collections::VecDeque;

use crate::model::client::outcome::Reply;

pub const MAX_IN_FLIGHT: usize = 4;
/// A job that meets a busy server or a failing network this often is given up.
const MAX_SETBACKS: u32 = 6;

/// Whether doing a job twice does harm.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Repeats {
    /// As for a delete. A job in doubt is simply sent again.
    Harmless,
    /// As for a create.
    #[default]
    Harmful,
}

#[derive(Clone, Debug, Default)]
struct Job {
    setbacks: u32,
    reply: Option<Reply>,
    is_settled: bool,
}

/// Jobs are numbered from zero.
#[derive(Debug, Default)]
pub struct Run {
    jobs: Vec<Job>,
    queue: VecDeque<usize>,
    resume_at_ms: i64,
    repeats: Repeats,
    is_stopped: bool,
}

impl Run {
    pub fn new(count: usize, repeats: Repeats) -> Self {
        let jobs = vec![Job::default(); count];
        Self { jobs, queue: (0..count).collect(), repeats, ..Self::default() }
    }

    /// Keeps a pause that the server asked of an earlier run.
    pub fn after(self, earlier: &Self) -> Self {
        Self { resume_at_ms: earlier.resume_at_ms, ..self }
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

    /// How long the server asked us to hold off. It holds for every request, not just the refused one.
    pub fn pause_ms(&self, now_ms: i64) -> u64 {
        (self.resume_at_ms - now_ms).max(0).unsigned_abs()
    }

    pub fn total(&self) -> usize {
        self.jobs.len()
    }

    pub fn settled(&self) -> usize {
        self.jobs.iter().filter(|job| job.is_settled).count()
    }

    /// False for a job that a stop left waiting.
    pub fn is_settled(&self, job: usize) -> bool {
        self.jobs.get(job).is_some_and(|job| job.is_settled)
    }

    /// The job's latest reply, if it was ever sent.
    pub fn reply(&self, job: usize) -> Option<Reply> {
        self.jobs.get(job)?.reply
    }

    /// The next job, if one may be sent now.
    pub fn take(&mut self, now_ms: i64) -> Option<usize> {
        if self.is_stopped || self.pause_ms(now_ms) > 0 {
            return None;
        }
        self.queue.pop_front()
    }

    pub fn record(&mut self, number: usize, reply: Reply, now_ms: i64) {
        let Some(job) = self.jobs.get_mut(number) else { return };
        if let Reply::TooManyRequests { retry_after_seconds }
        | Reply::Overloaded { retry_after_seconds } = reply
        {
            let seconds = retry_after_seconds.unwrap_or(1 << job.setbacks).max(1);
            self.resume_at_ms = self.resume_at_ms.max(now_ms + i64::from(seconds) * 1000);
        }
        let goes_again = match reply {
            Reply::NotSent | Reply::SessionEnded => true,
            Reply::TooManyRequests { .. } | Reply::Overloaded { .. } | Reply::Interrupted => {
                job.setbacks += 1;
                let is_safe = self.repeats == Repeats::Harmless || !reply.is_in_doubt();
                is_safe && job.setbacks < MAX_SETBACKS
            }
            Reply::Accepted | Reply::Refused | Reply::NotFound | Reply::Unclear => false,
        };
        if reply != Reply::NotSent {
            job.reply = Some(reply);
        }
        job.is_settled = !goes_again;
        if goes_again {
            self.queue.push_front(number);
        }
    }

    /// The jobs that met a 503, and go again if a list shows that they were not done.
    pub fn overloaded(&self) -> Vec<usize> {
        let waits = |job: &Job| {
            let met_503 = matches!(job.reply, Some(Reply::Overloaded { .. }));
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
        let mut run = Run::new(2, Repeats::Harmful);
        let job = run.take(0).unwrap();
        run.record(job, Reply::of_status(429, Some(5)), 100);
        assert_eq!((run.take(5099), run.take(5100)), (None, Some(0)));
    }

    #[test]
    fn endless_rate_limits_back_off_and_then_fail() {
        for status in [429, 503] {
            let mut run = Run::new(1, Repeats::Harmless);
            let mut now = 0;
            let mut pauses = Vec::new();
            while let Some(job) = run.take(now) {
                run.record(job, Reply::of_status(status, None), now);
                pauses.push(run.pause_ms(now) / 1000);
                now += run.pause_ms(now) as i64;
            }
            assert_eq!((pauses, run.settled()), (vec![1, 2, 4, 8, 16, 32], 1));
            assert_eq!(Run::new(1, Repeats::Harmless).after(&run).take(now - 1), None);
        }
    }

    #[test]
    fn of_creates_in_doubt_only_a_503_waits_for_the_list() {
        let mut run = Run::new(3, Repeats::Harmful);
        for reply in [Reply::Unclear, Reply::Interrupted, Reply::of_status(503, None)] {
            let job = run.take(9000).unwrap();
            run.record(job, reply, 0);
        }
        assert!(!run.has_work());
        assert_eq!(run.overloaded(), [2]);
    }

    #[test]
    fn stopping_still_records_what_was_in_flight() {
        let mut run = Run::new(2, Repeats::Harmless);
        let job = run.take(0).unwrap();
        run.stop();
        assert!(run.take(0).is_none() && !run.has_work());
        run.record(job, Reply::Accepted, 0);
        assert!(run.is_settled(0) && !run.is_settled(1));
    }
}
