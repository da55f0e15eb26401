//! The bookkeeping of bulk work: which job to send next, when, and how each was answered.

use std::collections::VecDeque;

use crate::model::client::outcome::{Answer, Reply};

pub const MAX_IN_FLIGHT: usize = 4;
/// A server that turns one job away this often is not just busy.
const MAX_PAUSES: u32 = 6;

#[derive(Clone, Debug, Default)]
struct Job {
    pauses: u32,
    answer: Option<Answer>,
    is_settled: bool,
}

/// Jobs are numbered from zero.
#[derive(Debug, Default)]
pub struct Run {
    jobs: Vec<Job>,
    queue: VecDeque<usize>,
    resume_at_ms: i64,
    /// Doing a job twice does no harm, so it may be sent again after a 503.
    is_repeatable: bool,
    pub is_stopped: bool,
}

impl Run {
    pub fn new(count: usize, is_repeatable: bool) -> Self {
        let (jobs, queue) = (vec![Job::default(); count], (0..count).collect());
        Self { jobs, queue, is_repeatable, ..Self::default() }
    }

    /// Keeps a pause that the server asked of an earlier run.
    pub fn after(self, earlier: &Self) -> Self {
        Self { resume_at_ms: earlier.resume_at_ms, ..self }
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

    /// The job's latest answer, if it was ever sent.
    pub fn answer(&self, job: usize) -> Option<&Answer> {
        self.jobs.get(job)?.answer.as_ref()
    }

    /// The next job, if one may be sent now.
    pub fn take(&mut self, now_ms: i64) -> Option<usize> {
        if self.is_stopped || self.pause_ms(now_ms) > 0 {
            return None;
        }
        self.queue.pop_front()
    }

    pub fn record(&mut self, number: usize, answer: Answer, now_ms: i64) {
        let Some(job) = self.jobs.get_mut(number) else { return };
        let goes_again = match answer.reply {
            Reply::SessionEnded => true,
            reply @ (Reply::TooManyRequests | Reply::Overloaded) => {
                let seconds = answer.retry_after_seconds.unwrap_or(1 << job.pauses).max(1);
                self.resume_at_ms = self.resume_at_ms.max(now_ms + i64::from(seconds) * 1000);
                job.pauses += 1;
                job.pauses < MAX_PAUSES && (self.is_repeatable || reply == Reply::TooManyRequests)
            }
            _ => false,
        };
        (job.answer, job.is_settled) = (Some(answer), !goes_again);
        if goes_again {
            self.queue.push_front(number);
        }
    }

    /// Queues each job that met a 503 again, once the list shows that it was not done.
    pub fn requeue_overloaded(&mut self, was_not_done: impl Fn(usize) -> bool) {
        for (number, job) in self.jobs.iter_mut().enumerate() {
            let met_503 =
                job.answer.as_ref().is_some_and(|answer| answer.reply == Reply::Overloaded);
            if met_503 && job.is_settled && job.pauses < MAX_PAUSES && was_not_done(number) {
                job.is_settled = false;
                self.queue.push_back(number);
            }
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn retry_after_pauses_every_request() {
        let mut run = Run::new(2, false);
        let job = run.take(0).unwrap();
        run.record(
            job,
            Answer { retry_after_seconds: Some(5), ..Reply::TooManyRequests.into() },
            100,
        );
        assert_eq!((run.take(5099), run.take(5100)), (None, Some(0)));
    }

    #[test]
    fn endless_rate_limits_back_off_and_then_fail() {
        for reply in [Reply::TooManyRequests, Reply::Overloaded] {
            let (mut run, mut now, mut pauses) = (Run::new(1, true), 0, Vec::new());
            while let Some(job) = run.take(now) {
                run.record(job, reply.into(), now);
                pauses.push(run.pause_ms(now) / 1000);
                now += run.pause_ms(now) as i64;
            }
            assert_eq!((pauses, run.settled()), (vec![1, 2, 4, 8, 16, 32], 1));
            assert_eq!(Run::new(1, true).after(&run).take(now - 1), None);
        }
    }

    #[test]
    fn a_create_goes_again_only_after_a_503_that_the_list_has_cleared() {
        let mut run = Run::new(3, false);
        for reply in [Reply::Unclear, Reply::Overloaded, Reply::Overloaded] {
            let job = run.take(9000).unwrap();
            run.record(job, reply.into(), 0);
        }
        assert!(!run.has_work());
        run.requeue_overloaded(|job| job != 1);
        assert_eq!((run.take(9000), run.take(9000)), (Some(2), None));
    }

    #[test]
    fn stopping_still_records_what_was_in_flight() {
        let mut run = Run::new(2, true);
        let job = run.take(0).unwrap();
        run.is_stopped = true;
        assert!(run.take(0).is_none() && !run.has_work());
        run.record(job, Reply::Accepted.into(), 0);
        assert!(run.is_settled(0) && !run.is_settled(1));
    }
}
