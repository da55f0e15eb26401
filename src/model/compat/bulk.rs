//! A bulk delete that goes by the replies alone, on top of `fleet::bulk`.

use std::sync::Arc;

use crate::model::client::Client;
use crate::model::client::outcome::Reply;
pub use crate::model::fleet::bulk::MAX_IN_FLIGHT;
use crate::model::fleet::bulk::{Repeats, Run};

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
    run: Run,
    pub total: usize,
    pub gone: Vec<String>,
    pub already_gone: usize,
    pub failures: Vec<(Arc<Client>, String)>,
    pub stopped: bool,
}

impl BulkDelete {
    pub fn new(clients: Vec<Arc<Client>>) -> Self {
        Self {
            run: Run::new(clients.len(), Repeats::Harmless),
            total: clients.len(),
            clients,
            ..Self::default()
        }
    }

    pub fn has_work(&self) -> bool {
        !self.stopped && self.run.has_work()
    }

    pub fn pause_ms(&self, now_ms: i64) -> u64 {
        self.run.pause_ms(now_ms)
    }

    pub fn settled(&self) -> usize {
        self.gone.len() + self.failures.len()
    }

    pub fn take(&mut self, now_ms: i64) -> Option<Job> {
        let number = if self.stopped { None } else { self.run.take(now_ms) }?;
        Some(Job { client: self.clients.get(number)?.clone(), number })
    }

    pub fn record(&mut self, job: Job, outcome: Outcome, now_ms: i64) {
        let (reply, message) = match outcome {
            Outcome::Deleted => (Reply::Accepted, String::new()),
            Outcome::AlreadyGone => (Reply::NotFound, String::new()),
            Outcome::SessionEnded => (Reply::SessionEnded, String::new()),
            Outcome::Failed(message) => (Reply::Refused, message),
            Outcome::RateLimited { retry_after_seconds, message } => {
                (Reply::TooManyRequests { retry_after_seconds }, message)
            }
        };
        self.run.record(job.number, reply, now_ms);
        self.already_gone += usize::from(reply == Reply::NotFound);
        if matches!(reply, Reply::Accepted | Reply::NotFound) {
            self.gone.push(job.client.id.clone());
        } else if self.run.is_settled(job.number) {
            self.failures.push((job.client, message));
        }
    }

    pub fn retry(&self) -> Self {
        let again = Self::new(self.failures.iter().map(|(client, _)| client.clone()).collect());
        Self { run: again.run.after(&self.run), ..again }
    }
}
