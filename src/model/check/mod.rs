//! The instance check, which tests an instance against the assumptions in docs/server.md.
//!
//! An `Observation` holds only numbers and our own messages, never text from the server, so the
//! report is safe to post in public.

pub mod grading;
#[cfg(test)]
mod grading_tests;
mod observation;
pub mod report;
mod row;

use std::collections::BTreeMap;

pub use observation::{Observation, Observed};
pub use row::{Check, Row};

use crate::i18n::Message;
use crate::model::client::Method;
use crate::model::client::draft::NewClient;
use crate::model::client::role::OBSERVER;

pub const TEST_CLIENT_PREFIX: &str = "turbokeys-check-";
/// The role to request in the wrong-scope check. It is the narrowest role, so a token that is
/// issued by mistake can do no harm.
pub const OTHER_ROLE: &str = "SHARED_OBSERVER";

/// The lifetime is short, and differs from the server's default so that the check can tell whether
/// the server applied it.
pub fn test_client(now_ms: i64) -> NewClient {
    NewClient {
        name: format!("{TEST_CLIENT_PREFIX}{now_ms}"),
        role: OBSERVER.into(),
        methods: Method::ALL.into(),
        ttl_seconds: 300,
    }
}

enum_table! {
    pub enum Grade;
    pub fn label() -> Message;
    Passed => message!("Passed"),
    Failed => message!("Failed"),
    /// For information only: the response neither confirms nor contradicts a known fact.
    Noted => message!("Noted"),
    Skipped => message!("Skipped"),
}

impl Grade {
    pub fn because(self, observation: impl Into<Observation>) -> Graded {
        Graded { grade: self, observation: observation.into() }
    }

    fn of(passes: bool) -> Self {
        if passes { Self::Passed } else { Self::Failed }
    }
}

#[derive(Clone, Debug, PartialEq)]
pub struct Graded {
    pub grade: Grade,
    pub observation: Observation,
}

impl Graded {
    /// False if the row failed, or if its response may not have come from Turbonomic.
    pub fn allows_dependent_checks(&self) -> bool {
        let is_inconclusive = matches!(self.observation, Observation::Response(response) if response.is_inconclusive());
        self.grade != Grade::Failed && !is_inconclusive
    }

    /// What a failure or a missing response means for the user. None for any other row.
    pub fn meaning(&self, row: &Row) -> Option<Message> {
        if self.observation == Observed::Silence.into() {
            return Some(message!("The cause may be a network problem. Run the check again."));
        }
        row.failure.filter(|_| self.grade == Grade::Failed)
    }
}

/// The rows that have been graded so far.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct Results(pub BTreeMap<Check, Graded>);

impl Results {
    pub fn count(&self, grade: Grade) -> usize {
        self.0.values().filter(|graded| graded.grade == grade).count()
    }

    /// Marks each row that did not run as Skipped, with the reason.
    pub fn skip_the_rest(&mut self, has_test_client: bool) {
        for check in Check::ALL {
            let why = if check >= Check::Create && !has_test_client {
                message!("This check needs the test client.")
            } else {
                message!("This check depends on an earlier check that did not pass.")
            };
            self.0.entry(check).or_insert(Grade::Skipped.because(why));
        }
    }
}
