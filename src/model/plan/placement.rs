//! Completes each row's destination, using the other rows and the sealing certificates.

use super::Context;
use super::file::Row;
use super::reason::{Caution, Reason, SameSecret};
use crate::model::handover::certificates::CertificateError;
use crate::model::handover::destination::clashes;
use crate::model::handover::zip::layout::{RowToPlace, lay_out};
use crate::model::handover::{Destination, FormatOptions};
use crate::model::text::short_name;

pub struct Placement {
    pub destination: Destination,
    certificate_error: Option<CertificateError>,
    same_secret: Option<SameSecret>,
}

/// Returns one entry for each row, which is None if the row cannot be read.
pub fn place(rows: &[Row], context: &Context) -> Vec<Option<Placement>> {
    let mut destinations: Vec<_> = rows.iter().map(|row| row.destination().cloned()).collect();
    let to_place = destinations.iter_mut().zip(rows).filter_map(|(destination, row)| {
        let destination = destination.as_mut()?;
        Some(RowToPlace { name: &row.name, client_id: row.id.as_deref(), destination })
    });
    lay_out(&mut to_place.collect::<Vec<_>>());
    let same_secrets = same_secrets(&destinations, rows);
    let mut placements = Vec::new();
    for ((row, destination), same_secret) in rows.iter().zip(destinations).zip(same_secrets) {
        placements.push(match destination {
            Some(mut destination) if row.wanted.is_ok() => {
                let certificate_error = attach_certificate(&mut destination, context).err();
                Some(Placement { destination, certificate_error, same_secret })
            }
            _ => None,
        });
    }
    placements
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

fn same_secrets(destinations: &[Option<Destination>], rows: &[Row]) -> Vec<Option<SameSecret>> {
    let defaults = FormatOptions::default();
    let addresses: Vec<_> = destinations
        .iter()
        .map(|own| own.as_ref().and_then(|own| own.secret_address(own.format, &defaults)))
        .collect();
    let describe = |other: Option<usize>| {
        let other = rows.get(other?)?;
        Some(SameSecret { row: other.position, name: short_name(&other.name) })
    };
    clashes(&addresses).into_iter().map(describe).collect()
}

impl Placement {
    /// The reasons why this row's client must not be created.
    pub fn obstacles(&self) -> Vec<Reason> {
        let mut obstacles = Vec::new();
        if self.destination.cluster.is_some() {
            obstacles.extend(self.same_secret.clone().map(Reason::SameSecret));
        }
        obstacles.extend(self.certificate_error.clone().map(Box::new).map(Reason::Certificate));
        obstacles
    }

    /// Call this only for a row that is not an Error. In a file without clusters, an existing
    /// client gets no warning, because its Secret is assumed to be deployed already.
    pub fn caution(&self, will_create: bool) -> Option<Caution> {
        let other = self.same_secret.clone()?;
        if self.destination.cluster.is_some() {
            return Some(Caution::SameSecret(other));
        }
        let file_has_clusters = self.destination.stable_file_name.is_some();
        (will_create || file_has_clusters).then_some(Caution::MaybeSameSecret(other))
    }
}
