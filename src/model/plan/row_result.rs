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
    /// The start of the `result` column in index.csv. Programs read it, so it never changes.
    pub fn key(self) -> &'static str {
        match self {
            Self::NotSent => "Not sent.",
            Self::Overtaken => "Not sent, since a client of this name has appeared meanwhile.",
            Self::Sent(Outcome::Pending) => "Sent, and not answered yet.",
            Self::Sent(Outcome::Created) => "Created.",
            Self::Sent(Outcome::SecretLost) => "It was created, but its secret is lost.",
            Self::Sent(Outcome::Refused) => "It was not created.",
            Self::Sent(Outcome::NotListed) => "It seems not to have been created.",
            Self::Sent(Outcome::Unknown) => "It may or may not have been created.",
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
