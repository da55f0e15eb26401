//! Sending creates, for the form and for a plan alike, and keeping what judging them will need.

use std::sync::Arc;

use leptos::prelude::*;
use web_sys::AbortController;

use super::clients::Clients;
use super::session::Session;
use crate::api;
use crate::browser::clock;
use crate::model::client::NewCredentials;
use crate::model::client::draft::NewClient;
use crate::model::client::outcome::{Answer, Attempt, Reply};
use crate::model::fleet::Fleet;

/// A create that has ended.
#[derive(Clone)]
pub struct Sent {
    pub answer: Answer,
    asked: NewClient,
    before: Arc<Fleet>,
    started_ms: i64,
    ended_ms: i64,
}

impl Sent {
    /// Call it after the list was read, whose reply tells the server's time as it is now.
    pub fn attempt(&self) -> Attempt {
        let times = clock::on_server(self.started_ms).zip(clock::on_server(self.ended_ms));
        Attempt {
            asked: self.asked.clone(),
            reply: self.answer.reply,
            before: self.before.clone(),
            during: times.map(|(start, end)| start..=end),
        }
    }

    /// Makes this the last try of a create that began with `first`, which may have left a client too.
    pub fn since(self, first: Self) -> Self {
        Self { before: first.before, started_ms: first.started_ms, ..self }
    }
}

#[derive(Clone, Copy)]
pub struct Sender {
    session: Session,
    clients: Clients,
    patience: StoredValue<Option<AbortController>, LocalStorage>,
}

impl Sender {
    pub fn new(session: Session, clients: Clients) -> Self {
        Self { session, clients, patience: StoredValue::new_local(AbortController::new().ok()) }
    }

    /// Gives up on the creates in flight, and so on their secrets. Only the user decides this.
    pub fn stop_waiting(self) {
        self.patience.get_value().inspect(AbortController::abort);
        self.patience.set_value(AbortController::new().ok());
    }

    pub async fn send(self, asked: NewClient) -> (Sent, Option<NewCredentials>) {
        let (before, started_ms) = (self.clients.fleet.get_untracked(), clock::now_ms());
        let (instance, stop) = (self.session.instance(), self.patience.get_value());
        let result = match &stop {
            Some(stop) => api::clients::create_until(&instance, &asked, stop.signal()).await,
            None => api::clients::create(&instance, &asked).await,
        };
        let answer = match &result {
            Ok(_) => Reply::Accepted.into(),
            Err(_) if stop.is_some_and(|stop| stop.signal().aborted()) => Answer {
                words: "You stopped waiting for the reply.".into(),
                ..Reply::Unclear.into()
            },
            Err(error) => {
                self.session.notice(error);
                error.answer()
            }
        };
        (Sent { answer, asked, before, started_ms, ended_ms: clock::now_ms() }, result.ok())
    }
}
