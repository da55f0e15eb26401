//! The released bulk delete, built on `queue`. It trusts the responses, and does not confirm the
//! deletions against the client list.

use std::sync::Arc;

use crate::model::client::Client;
use crate::model::client::response::Response;
pub use crate::model::queue::MAX_IN_FLIGHT;
use crate::model::queue::{Queue, Repeats};

#[derive(Debug)]
pub struct Job {
    pub client: Arc<Client>,
    number: usize,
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
    clients: Vec<Arc<Client>>,
    queue: Queue,
    pub total: usize,
    pub gone: Vec<String>,
    pub already_gone: usize,
    pub failures: Vec<(Arc<Client>, String)>,
    pub stopped: bool,
}

impl BulkDelete {
    pub fn new(clients: Vec<Arc<Client>>) -> Self {
        Self {
            queue: Queue::new(clients.len(), Repeats::Harmless),
            total: clients.len(),
            clients,
            ..Self::default()
        }
    }

    pub fn has_work(&self) -> bool {
        !self.stopped && self.queue.has_work()
    }

    pub fn pause_ms(&self, now_ms: i64) -> u64 {
        self.queue.pause_ms(now_ms)
    }

    pub fn settled(&self) -> usize {
        self.gone.len() + self.failures.len()
    }

    pub fn take(&mut self, now_ms: i64) -> Option<Job> {
        let number = if self.stopped { None } else { self.queue.take(now_ms) }?;
        Some(Job { client: self.clients.get(number)?.clone(), number })
    }

    pub fn record(&mut self, job: Job, outcome: Outcome, now_ms: i64) {
        let (response, message) = match outcome {
            Outcome::Deleted => (Response::Accepted, String::new()),
            Outcome::AlreadyGone => (Response::NotFound, String::new()),
            Outcome::SessionEnded => (Response::SessionEnded, String::new()),
            Outcome::Failed(message) => (Response::Refused, message),
            Outcome::RateLimited { retry_after_seconds, message } => {
                (Response::TooManyRequests { retry_after_seconds }, message)
            }
        };
        self.queue.record(job.number, response, now_ms);
        self.already_gone += usize::from(response == Response::NotFound);
        if matches!(response, Response::Accepted | Response::NotFound) {
            self.gone.push(job.client.id.clone());
        } else if self.queue.is_settled(job.number) {
            self.failures.push((job.client, message));
        }
    }

    pub fn retry(&self) -> Self {
        let again = Self::new(self.failures.iter().map(|(client, _)| client.clone()).collect());
        Self { queue: again.queue.after(&self.queue), ..again }
    }
}
