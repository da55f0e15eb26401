//! What happened to one row of a plan that was applied.

use std::fmt;

use crate::model::ledger::Outcome;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum RowResult {
    NotSent,
    /// Someone else created a client of this name after the plan was applied.
    Overtaken,
    Sent(Outcome),
}

impl RowResult {
    /// The `result` column of index.csv: see docs/reference.md.
    pub fn key(self) -> &'static str {
        match self {
            Self::NotSent => "not-sent",
            Self::Overtaken => "name-taken",
            Self::Sent(Outcome::Pending) => "pending",
            Self::Sent(Outcome::Created) => "created",
            Self::Sent(Outcome::SecretLost) => "secret-lost",
            Self::Sent(Outcome::Refused) => "refused",
            Self::Sent(Outcome::NotListed) => "not-listed",
            Self::Sent(Outcome::Unknown) => "unknown",
        }
    }
}

impl fmt::Display for RowResult {
    fn fmt(&self, formatter: &mut fmt::Formatter) -> fmt::Result {
        formatter.write_str(match self {
            Self::NotSent => tr!("Not sent."),
            Self::Overtaken => {
                tr!("Not sent, because a client with this name now exists.")
            }
            Self::Sent(Outcome::Pending) => tr!("Sent. Waiting for a response."),
            Self::Sent(Outcome::Created) => tr!("Created."),
            Self::Sent(Outcome::SecretLost) => {
                tr!("The client was created, but its secret is lost.")
            }
            Self::Sent(Outcome::Refused) => tr!("The client was not created."),
            Self::Sent(Outcome::NotListed) => tr!("The client does not seem to have been created."),
            Self::Sent(Outcome::Unknown) => tr!("The client may or may not have been created."),
        })
    }
}
