//! What a plan says about a row. The names in a note are already shortened to fit a sentence.

use super::file::{Position, RowError};
use super::settings::Difference;
use crate::model::client::draft::DraftError;
use crate::model::fleet::replacement::{OtherRole, Replacement};
use crate::model::handover::Objection;
use crate::model::handover::certificates::CertificateError;
use crate::model::handover::kubernetes::NameError;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Severity {
    Detail,
    /// The row can still be applied.
    Warning,
    /// The row is not applied.
    Obstacle,
}

#[derive(Clone, Debug, PartialEq, thiserror::Error)]
pub enum Note {
    #[error("{}", tr!("This row now matches the newer client “{name}”.", name = _0))]
    NowNamed(String),
    #[error("{}", tr!("Only the names link this row to that client."))]
    OnlyByName,
    #[error("{}", tr!("No client here has the ID {id}. Select this row to create the client again.", id = _0))]
    Deleted(String),
    #[error("{}", tr!("No client here has the ID {old}. The client with this name has the ID {new}.", old, new))]
    CreatedAgain { old: String, new: String },
    #[error("{}", tr!("The client with the ID {old} was replaced by the client with the ID {new}.", old, new))]
    Replaced { old: String, new: String },
    #[error("{}", tr!("The old client is “{name}”.", name = _0))]
    OldClient(String),
    #[error("{}", tr!("Name: {old} → {new}", old, new))]
    Renamed { old: String, new: String },
    #[error("{0}")]
    Differs(Box<Difference>),
    #[error("{}", tr!("This client is older than the row's rotateAfter period."))]
    Due,
    #[error("{}", tr!("The new client will be named “{name}”.", name = _0))]
    Named(String),
    #[error("{}", tr!("A replacement, “{name}”, exists. Delete this client only after its consumer has switched.", name = _0))]
    TakenOverBy(String),
    #[error("{}", tr!(
        "Judging by the names, “{name}” may be a replacement. Delete this client only after its consumer has switched.",
        name = _0
    ))]
    MaybeTakenOverBy(String),
    #[error("{}", tr!("This client already has the replacement “{name}”. Select this row only if that secret is lost.", name = _0))]
    Waiting(String),
    #[error("{}", tr!(
        "{owner} manages this Secret, so rollout.sh cannot change it. Deliver the file yourself, then run “bash rollout.sh restart”.",
        owner = _0
    ))]
    DeliveredBy(String),
    #[error("{}", tr!("Put this file in your secret store yourself, then run “bash rollout.sh restart”."))]
    DeliveredByStore,

    #[error("{}", tr!("This has changed since the export. {difference}", difference = _0))]
    HasChanged(Box<Difference>),
    #[error("{}", tr!("This client's secret went to {place}, which is not the row's destination.", place = _0))]
    OtherPlace(String),
    #[error("{}", tr!("The secret of the replacement “{name}” was never confirmed as saved. If you do not have it, select this row.", name = _0))]
    WaitingUnsaved(String),
    #[error("{0}")]
    Objection(Objection),
    #[error("{0}")]
    OtherRole(OtherRole),
    #[error("{}", tr!("The server reports no creation time for this client, so rotateAfter has no effect."))]
    UnknownAge,
    #[error("{}", tr!("This client's secret may be lost. If you do not have the secret, replace the client."))]
    SecretMayBeLost,
    #[error("{}", tr!(
        "The existing client “{name}” has a very similar name. If you meant that client, correct the name in this row.",
        name = _0
    ))]
    LikeClient(String),

    #[error("{0}")]
    Unreadable(RowError),
    #[error("{0}")]
    Invalid(DraftError),
    #[error("{}", tr!("This client's settings cannot be copied to a replacement. Open the client, choose “Replace”, and enter new settings."))]
    NeedsForm,
    #[error("{}", tr!("{row} has the same name. Add a client ID to each row, or use different names.", row = _0))]
    SameName(Position),
    #[error("{}", tr!("{row} refers to the same client. Remove one of the two rows, or correct its ID.", row = _0))]
    SameClient(Position),
    #[error("{}", tr!(
        "{count} client has this name. Add a clientId column to identify the right one."
            | "{count} clients have this name. Add a clientId column to identify the right one." % *_0
    ))]
    SeveralClients(usize),
    #[error("{}", tr!(
        "{row} has this name with a higher version number, as in “probe” and “probe-v2”. That row \
         could match this client's replacement. Remove one of the two rows.",
        row = _0
    ))]
    LaterVersion(Position),
    #[error("{}", tr!("The list of clients is incomplete, and lacks the ID {id}.", id = _0))]
    NotInPartialList(String),
    #[error("{}", tr!("“{name}” has the same Secret. Give each row its own cluster, namespace or Secret name.", name = _0))]
    SameSecret(String),
    #[error("{0}")]
    Destination(NameError),
    #[error("{0}")]
    Certificate(Box<CertificateError>),
}

impl Note {
    pub fn of_replacement(new: &Replacement) -> Self {
        let name = new.client.short_label();
        if new.is_by_name { Self::MaybeTakenOverBy(name) } else { Self::TakenOverBy(name) }
    }

    pub fn severity(&self) -> Severity {
        use Note::*;
        match self {
            HasChanged(_) | OtherPlace(_) | WaitingUnsaved(_) | Objection(_) | OtherRole(_)
            | UnknownAge | SecretMayBeLost | LikeClient(_) => Severity::Warning,
            Unreadable(_) | Invalid(_) | NeedsForm | SameName(_) | SameClient(_)
            | SeveralClients(_) | LaterVersion(_) | NotInPartialList(_) | SameSecret(_)
            | Destination(_) | Certificate(_) => Severity::Obstacle,
            _ => Severity::Detail,
        }
    }
}
