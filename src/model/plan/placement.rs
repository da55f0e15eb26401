//! Completes each row's destination, using the other rows and the sealing certificates.

use super::file::Position;
use super::reason::{Caution, Reason, SameSecret};
use super::{Action, Context, Step};
use crate::model::client::warning::Warning;
use crate::model::handover::certificates::CertificateError;
use crate::model::handover::destination::clashes;
use crate::model::handover::zip::layout::{RowToPlace, lay_out};
use crate::model::handover::{Destination, FormatOptions, PlannedClient, Snippet};
use crate::model::text::short_name;

struct Placement {
    destination: Destination,
    certificate_error: Option<CertificateError>,
    same_secret: Option<SameSecret>,
}

pub struct Unplaced<'a> {
    pub step: Step,
    /// Names the file, together with `client_id`.
    pub name: &'a str,
    pub client_id: Option<&'a str>,
    pub position: Position,
    /// An unreadable row can still have one, because its client may already use that Secret.
    pub destination: Option<Destination>,
    pub is_readable: bool,
    /// Another row's client replaces this row's, so the two may name one Secret.
    pub is_replaced: bool,
}

pub fn place(mut rows: Vec<Unplaced>, context: &Context) -> Vec<Step> {
    let to_place = rows.iter_mut().filter_map(|row| {
        Some(RowToPlace {
            name: row.name,
            client_id: row.client_id,
            destination: row.destination.as_mut()?,
        })
    });
    lay_out(&mut to_place.collect::<Vec<_>>());
    let same_secrets = same_secrets(&rows);
    let placed = |(row, same_secret): (Unplaced, _)| match row.destination {
        Some(mut destination) if row.is_readable => {
            let certificate_error = attach_certificate(&mut destination, context).err();
            Placement { destination, certificate_error, same_secret }.apply_to(row.step, context)
        }
        _ => row.step,
    };
    rows.into_iter().zip(same_secrets).map(placed).collect()
}

/// Attaches the certificate even if the row's format needs none, because the user may choose
/// another format when downloading.
fn attach_certificate(
    destination: &mut Destination,
    context: &Context,
) -> Result<(), CertificateError> {
    let Some(cluster) = &destination.cluster else { return Ok(()) };
    match context.certificates.usable_for(cluster, context.now) {
        Ok(certificate) => destination.certificate = Some(certificate),
        Err(error) if destination.is_sealed() => return Err(error),
        Err(_) => {}
    }
    Ok(())
}

fn same_secrets(rows: &[Unplaced]) -> Vec<Option<SameSecret>> {
    let defaults = FormatOptions::default();
    let destinations = rows.iter().map(|row| row.destination.as_ref().filter(|_| !row.is_replaced));
    let addresses: Vec<_> =
        destinations.map(|own| own?.secret_address(own?.format, &defaults)).collect();
    let describe = |other: Option<usize>| {
        let other = rows.get(other?)?;
        Some(SameSecret { row: other.position, name: short_name(other.name) })
    };
    clashes(&addresses).into_iter().map(describe).collect()
}

impl Placement {
    /// Turns the step into an Error if its secret could not be delivered, so that no client is created.
    fn apply_to(self, mut step: Step, context: &Context) -> Step {
        let obstacles = self.obstacles();
        if step.planned.is_some() && !obstacles.is_empty() {
            step = Step {
                client: step.client,
                due_at: step.due_at,
                ..Step::new(Action::Error, &step.name, obstacles)
            };
        }
        if !matches!(step.action, Action::Error | Action::Ambiguous) {
            step.cautions.extend(self.caution(step.planned.is_some()));
        }
        if let Some(planned) = &mut step.planned {
            planned.destination = self.destination.clone();
            let objections = objections_of_format(planned, &step.cautions, context);
            step.cautions.extend(objections);
        }
        Step { destination: Some(Box::new(self.destination)), ..step }
    }

    /// The reasons why this row's client must not be created.
    fn obstacles(&self) -> Vec<Reason> {
        let mut obstacles = Vec::new();
        if self.destination.cluster.is_some() {
            obstacles.extend(self.same_secret.clone().map(Reason::SameSecret));
        }
        obstacles.extend(self.certificate_error.clone().map(Box::new).map(Reason::Certificate));
        obstacles
    }

    /// Call this only for a row that is not an Error. In a file without clusters, an existing
    /// client gets no warning, because its Secret is assumed to be deployed already.
    fn caution(&self, will_create: bool) -> Option<Caution> {
        let other = self.same_secret.clone()?;
        if self.destination.cluster.is_some() {
            return Some(Caution::SameSecret(other));
        }
        let file_has_clusters = self.destination.stable_file_name.is_some();
        (will_create || file_has_clusters).then_some(Caution::MaybeSameSecret(other))
    }
}

/// Returns the format's objections, except those that the row's purpose has already raised.
fn objections_of_format(
    planned: &PlannedClient,
    raised: &[Caution],
    context: &Context,
) -> Vec<Caution> {
    // A format with no purpose, such as a script, suits every client that a row can describe.
    if planned.destination.format.purpose.is_none() {
        return Vec::new();
    }
    let client = planned.client.preview();
    let options = FormatOptions::default();
    let snippet =
        Snippet { version: context.version, ..Snippet::new(context.instance, &client, &options) };
    let mut objections = planned.destination.format.objections(&snippet);
    for caution in raised {
        if let Caution::OfSettings(Warning::Unsuitable(_, earlier)) = caution {
            objections.retain(|objection| objection != earlier);
        }
    }
    objections.into_iter().map(Caution::OfFormat).collect()
}
