//! The bookkeeping of a bulk delete: what to send next, and what became of each client.

use std::collections::VecDeque;
use std::sync::Arc;

use crate::model::client::Client;

pub const MAX_IN_FLIGHT: usize = 4;
/// A server that refuses one client this often is not just busy.
const MAX_RATE_LIMITS: u32 = 6;

#[derive(Debug)]
pub struct Job {
    pub client: Arc<Client>,
    rate_limits: u32,
}

#[derive(Debug)]
pub enum Outcome {
    Deleted,
    AlreadyGone,
    RateLimited { retry_after_seconds: Option<u32>, message: String },
    SessionEnded,
    Failed(String),
}

#[derive(Debug, Default)]
pub struct BulkDelete {
    queue: VecDeque<Job>,
    resume_at_ms: i64,
    pub total: usize,
    /// The IDs that are gone, whether we deleted them or someone had already.
    pub gone: Vec<String>,
    pub already_gone: usize,
    pub failures: Vec<(Arc<Client>, String)>,
    pub stopped: bool,
}

impl BulkDelete {
    pub fn new(clients: Vec<Arc<Client>>) -> Self {
        let queue: VecDeque<_> =
            clients.into_iter().map(|client| Job { client, rate_limits: 0 }).collect();
        Self { total: queue.len(), queue, ..Self::default() }
    }

    pub fn has_work(&self) -> bool {
        !self.stopped && !self.queue.is_empty()
    }

    /// How long the server asked us to hold off. It holds for every request, not just the refused one.
    pub fn pause_ms(&self, now_ms: i64) -> u64 {
        (self.resume_at_ms - now_ms).max(0).unsigned_abs()
    }

    pub fn settled(&self) -> usize {
        self.gone.len() + self.failures.len()
    }

    /// The next client to delete, if one may be sent now.
    pub fn take(&mut self, now_ms: i64) -> Option<Job> {
        if self.stopped || self.pause_ms(now_ms) > 0 {
            return None;
        }
        self.queue.pop_front()
    }

    pub fn record(&mut self, mut job: Job, outcome: Outcome, now_ms: i64) {
        match outcome {
            Outcome::Deleted => self.gone.push(job.client.id.clone()),
            Outcome::AlreadyGone => {
                self.gone.push(job.client.id.clone());
                self.already_gone += 1;
            }
            Outcome::RateLimited { retry_after_seconds, message } => {
                let seconds = retry_after_seconds.unwrap_or(1 << job.rate_limits).max(1);
                self.resume_at_ms = self.resume_at_ms.max(now_ms + i64::from(seconds) * 1000);
                job.rate_limits += 1;
                if job.rate_limits < MAX_RATE_LIMITS {
                    self.queue.push_front(job);
                } else {
                    self.failures.push((job.client, message));
                }
            }
            Outcome::SessionEnded => self.queue.push_front(job),
            Outcome::Failed(message) => self.failures.push((job.client, message)),
        }
    }

    /// A new run over the failures alone, which still honours a pause that the server asked for.
    pub fn retry(&self) -> Self {
        let failed = self.failures.iter().map(|(client, _)| client.clone()).collect();
        Self { resume_at_ms: self.resume_at_ms, ..Self::new(failed) }
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::model::testing::client;

    fn run(ids: &[&str]) -> BulkDelete {
        BulkDelete::new(ids.iter().map(|id| Arc::new(client(id, id, "OBSERVER"))).collect())
    }

    fn limited(retry_after_seconds: Option<u32>) -> Outcome {
        Outcome::RateLimited { retry_after_seconds, message: "429".into() }
    }

    #[test]
    fn retry_after_pauses_every_request() {
        let mut run = run(&["a", "b"]);
        let job = run.take(0).unwrap();
        run.record(job, limited(Some(5)), 100);
        assert!(run.take(5099).is_none());
        assert_eq!(run.take(5100).unwrap().client.id, "a");
    }

    #[test]
    fn endless_rate_limits_back_off_and_then_fail() {
        let (mut run, mut now, mut pauses) = (run(&["a"]), 0, Vec::new());
        while let Some(job) = run.take(now) {
            run.record(job, limited(None), now);
            pauses.push(run.pause_ms(now) / 1000);
            now += run.pause_ms(now) as i64;
        }
        assert_eq!(pauses, [1, 2, 4, 8, 16, 32]);
        assert_eq!(run.failures.len(), 1);
        assert!(run.retry().take(now - 1).is_none());
    }

    #[test]
    fn stopping_still_records_what_was_in_flight() {
        let mut run = run(&["a", "b"]);
        let job = run.take(0).unwrap();
        run.stopped = true;
        assert!(run.take(0).is_none() && !run.has_work());
        run.record(job, Outcome::Deleted, 0);
        assert_eq!(run.gone, ["a"]);
    }
}
