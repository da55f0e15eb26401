//! The explanations shown beside each row of a plan. The names in them are already shortened to fit
//! a sentence.

use std::fmt;

use super::file::{Position, RowError};
use super::settings::Difference;
use crate::model::client::draft::DraftError;
use crate::model::client::role;
use crate::model::client::warning::Warning;
use crate::model::fleet::replacement::{OtherRole, Replacement};
use crate::model::handover::Objection;
use crate::model::handover::certificates::CertificateError;
use crate::model::handover::destination::DestinationError;

/// What has become of the client whose ID a row gives.
#[derive(Clone, Debug, PartialEq, thiserror::Error)]
pub enum History {
    #[error("{}", tr!("The client with the ID {old} was deleted.", old))]
    Deleted { old: String },
    #[error("{}", tr!("The client with the ID {old} was deleted, and created again with the ID {new}.", old, new))]
    CreatedAgain { old: String, new: String },
    #[error("{}", tr!("The client with the ID {old} was replaced by the client with the ID {new}.", old, new))]
    Replaced { old: String, new: String },
    #[error("{}", tr!("This is uncertain, because the file may come from another instance."))]
    Uncertain,
}

/// Why a row has its action.
#[derive(Clone, Debug, PartialEq)]
pub enum Reason {
    NowNamed(String),
    History(History),
    Renamed {
        old: String,
        new: String,
    },
    Differs(Box<Difference>),
    ReplacementNamed(String),
    TakenOverBy(String),
    /// Only the names link the two clients.
    MaybeTakenOverBy(String),
    /// The replacement that an old client already has, when it is replaced again.
    ReplacedAgain(String),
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
    /// Like `SameSecret`, for a rotation without a file.
    SecretTaken(String),
    Destination(DestinationError),
    Certificate(Box<CertificateError>),
}

/// Another row with the same cluster, namespace and Secret name.
#[derive(Clone, Debug, PartialEq, thiserror::Error)]
#[error("{}", tr!(
    "{row}, “{name}”, has the same Secret in this cluster. Change the namespace or secretName in \
     one of the two rows.",
    row,
    name
))]
pub struct SameSecret {
    pub row: Position,
    pub name: String,
}

impl Reason {
    pub fn of_replacement(new: &Replacement) -> Self {
        let name = new.client.short_label();
        if new.is_by_name { Self::MaybeTakenOverBy(name) } else { Self::TakenOverBy(name) }
    }
}

impl fmt::Display for Reason {
    fn fmt(&self, formatter: &mut fmt::Formatter) -> fmt::Result {
        formatter.write_str(&match self {
            Self::NowNamed(name) => tr!("This row now matches the newer client “{name}”.", name),
            Self::Renamed { old, new } => tr!("Name: {old} → {new}", old, new),
            Self::History(history) => history.to_string(),
            Self::Differs(difference) => difference.to_string(),
            Self::ReplacementNamed(name) => tr!("The replacement will be named “{name}”.", name),
            Self::TakenOverBy(name) => tr!(
                "A replacement, “{name}”, exists. Delete this client only after its consumer has \
                 switched.",
                name
            ),
            Self::MaybeTakenOverBy(name) => tr!(
                "Judging by the names, “{name}” may be a replacement. Delete this client only after \
                 its consumer has switched.",
                name
            ),
            Self::ReplacedAgain(name) => tr!(
                "This client already has the replacement “{name}”. Replace it again only if that secret is lost.",
                name
            ),
            Self::SecretTaken(name) => tr!(
                "“{name}” has the same Secret, in a cluster of the same name apart from letter case. \
                 Rotate only one of the two at a time.",
                name
            ),
            Self::Destination(error) => error.to_string(),
            Self::Ambiguous(ambiguity) => ambiguity.to_string(),
            Self::Unreadable(error) => error.to_string(),
            Self::Invalid(error) => error.to_string(),
            Self::Due => tr!("This client is older than the row's rotateAfter period.").into(),
            Self::Mentioned { line } => tr!(
                "No row matches this client, but its name or ID appears on line {line}, so it \
                 is not offered for deletion.",
                line
            ),
            Self::Chosen => tr!("You chose to replace this client.").into(),
            Self::SameSecret(other) => other.to_string(),
            Self::Certificate(error) => error.to_string(),
            Self::NeedsForm => {
                tr!("This client's settings cannot be copied to a replacement. Open the client, \
                 choose “Replace”, and enter new settings.")
                .into()
            }
        })
    }
}

/// Each `Position` identifies the other row in the conflict.
#[derive(Clone, Copy, Debug, PartialEq, Eq, thiserror::Error)]
pub enum Ambiguity {
    #[error("{}", tr!("{row} has the same name and client ID. Remove or rename one of the two rows.", row = _0))]
    SameId(Position),
    #[error("{}", tr!(
        "{row} has the same name. Add a client ID to each row, or use different names.",
        row = _0
    ))]
    SameName(Position),
    #[error("{}", tr!(
        "{count} client has this name. Add a clientId column to identify the right one."
            | "{count} clients have this name. Add a clientId column to identify the right one."
            % *_0
    ))]
    SeveralClients(usize),
    #[error("{}", tr!(
        "{row} has this name with a higher version number, as in “probe” and “probe-v2”. That row \
         could match this client's replacement. Remove one of the two rows.",
        row = _0
    ))]
    LaterVersion(Position),
    #[error("{}", tr!(
        "{row} has the same name, so either row could match this client's replacement. Use a \
         different name in each row.",
        row = _0
    ))]
    ReplacementOfEither(Position),
}

/// A warning that does not stop the row from being applied.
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
    OtherRole(OtherRole),
    /// Shown on a row. Contains the similar name of a client that no row matches.
    LikeClient(String),
    /// Shown on the unmatched client. Contains the position and name of the similar row.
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
            Self::OtherRole(roles) => roles.fmt(formatter),
            Self::OfFormat(objection) => objection.fmt(formatter),
            Self::SameSecret(other) => other.fmt(formatter),
            Self::MaybeSameSecret(SameSecret { row, name }) => formatter.write_str(&tr!(
                "{row}, “{name}”, has the same Secret name and namespace. If both are in the same \
                 cluster, one Secret will overwrite the other. Add a cluster to each row.",
                row,
                name
            )),
            Self::LaterVersion(row) => formatter.write_str(&tr!(
                "{row} has a name that looks like this client's replacement. If that row is for a \
                 different consumer, remove the version suffix from its name.",
                row
            )),
            Self::LikeClient(name) => formatter.write_str(&tr!(
                "The existing client “{name}” has a very similar name. If you meant that client, \
                 correct the name in this row.",
                name
            )),
            Self::LikeRow { row, name } => formatter.write_str(&tr!(
                "{row}, “{name}”, has a very similar name. If that row refers to this client, \
                 correct the row and do not delete the client.",
                row,
                name
            )),
            Self::UnknownAge => formatter.write_str(tr!(
                "The server reports no creation time for this client, so rotateAfter has no \
                 effect."
            )),
        }
    }
}
