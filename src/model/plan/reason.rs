//! What a plan says beside a row. Names in it are already cut to fit a sentence.

use std::fmt;

use super::file::{Position, RowError};
use super::settings::Difference;

use crate::model::client::draft::DraftError;
use crate::model::client::role;
use crate::model::client::warning::Warning;
use crate::model::handover::Objection;
use crate::model::handover::certificates::CertificateError;

/// Why a row has its action.
#[derive(Clone, Debug, PartialEq)]
pub enum Reason {
    NowNamed(String),
    Renamed {
        old: String,
        new: String,
    },
    Differs(Box<Difference>),
    ReplacementNamed(String),
    TakenOverBy(String),
    Ambiguous(Ambiguity),
    Unreadable(RowError),
    Invalid(DraftError),
    NeedsForm,
    Due,
    Chosen,
    /// No row matches this client, but its name or ID is on this line.
    Mentioned {
        line: usize,
    },
    SameSecret(SameSecret),
    Certificate(Box<CertificateError>),
}

/// Another row with the same cluster, namespace and Secret name.
#[derive(Clone, Debug, PartialEq, thiserror::Error)]
#[error("{}", tr!(
    "{row}, “{name}”, has the same Secret in this cluster. Give one of the two another namespace \
     or secretName.",
    row,
    name
))]
pub struct SameSecret {
    pub row: Position,
    pub name: String,
}

impl fmt::Display for Reason {
    fn fmt(&self, formatter: &mut fmt::Formatter) -> fmt::Result {
        formatter.write_str(&match self {
            Self::NowNamed(name) => tr!("It is now “{name}”.", name),
            Self::Renamed { old, new } => tr!("Name: {old} → {new}", old, new),
            Self::Differs(difference) => difference.to_string(),
            Self::ReplacementNamed(name) => tr!("The twin is named “{name}”.", name),
            Self::TakenOverBy(name) => tr!("Its twin “{name}” has taken its place.", name),
            Self::Ambiguous(ambiguity) => ambiguity.to_string(),
            Self::Unreadable(error) => error.to_string(),
            Self::Invalid(error) => error.to_string(),
            Self::Due => tr!("It is older than its rotateAfter.").into(),
            Self::Mentioned { line } => tr!(
                "No row matches this client, but its name or ID appears on line {line}, so it \
                 is not offered for deletion.",
                line
            ),
            Self::Chosen => tr!("You chose to replace it.").into(),
            Self::SameSecret(other) => other.to_string(),
            Self::Certificate(error) => error.to_string(),
            Self::NeedsForm => {
                tr!("Its twin needs other settings: use the form on the client's own page.").into()
            }
        })
    }
}

/// Each position is that of another row.
#[derive(Clone, Copy, Debug, PartialEq, Eq, thiserror::Error)]
pub enum Ambiguity {
    #[error("{}", tr!("{row} has the same client ID. Keep one of the two.", row = _0))]
    SameId(Position),
    #[error("{}", tr!(
        "{row} has the same name. Give each row its client ID, or a name of its own.",
        row = _0
    ))]
    SameName(Position),
    #[error("{}", tr!(
        "{count} client has this name. Add the column clientId to say which one is meant."
            | "{count} clients have this name. Add the column clientId to say which one is meant."
            % *_0
    ))]
    SeveralClients(usize),
    #[error("{}", tr!(
        "{row} has a later version of this name, which this client's twin would pass for. Keep \
         one of the two.",
        row = _0
    ))]
    LaterVersion(Position),
    #[error("{}", tr!(
        "{row} has the same name, so this client's twin could pass for either row's. Give each row \
         a name of its own.",
        row = _0
    ))]
    ReplacementOfEither(Position),
}

/// What does not stop a row, but deserves a look.
#[derive(Clone, Debug, PartialEq)]
pub enum Caution {
    OfSettings(Warning),
    UnknownRole,
    OfFormat(Objection),
    SameSecret(SameSecret),
    /// This row names no cluster.
    MaybeSameSecret(SameSecret),
    LaterVersion(Position),
    UnknownAge,
    /// On a row, with the name of a client that no row claims.
    LikeClient(String),
    /// On that client, with the row's name.
    LikeRow {
        row: Position,
        name: String,
    },
}

impl fmt::Display for Caution {
    fn fmt(&self, formatter: &mut fmt::Formatter) -> fmt::Result {
        match self {
            Self::OfSettings(warning) => warning.fmt(formatter),
            Self::UnknownRole => role::UNKNOWN.fmt(formatter),
            Self::OfFormat(objection) => objection.fmt(formatter),
            Self::SameSecret(other) => other.fmt(formatter),
            Self::MaybeSameSecret(SameSecret { row, name }) => formatter.write_str(&tr!(
                "{row}, “{name}”, has the same Secret name and namespace. In one cluster, one \
                 would overwrite the other: give each row its cluster.",
                row,
                name
            )),
            Self::LaterVersion(row) => formatter.write_str(&tr!(
                "{row} has a name that passes for this client's twin. If it is for another \
                 consumer, give that row a name without that ending.",
                row
            )),
            Self::LikeClient(name) => formatter.write_str(&tr!(
                "The client “{name}” has almost this name. If you mean that one, correct this row.",
                name
            )),
            Self::LikeRow { row, name } => formatter.write_str(&tr!(
                "{row}, “{name}”, has almost this name. If it means this client, correct that row \
                 and keep the client.",
                row,
                name
            )),
            Self::UnknownAge => formatter.write_str(tr!(
                "The server gives no creation time for this client, so it never falls due."
            )),
        }
    }
}
