//! Completes each row's destination, using the other rows and the sealing certificates.

use std::collections::HashMap;

use super::Context;
use super::file::Row;
use super::file_names::name_files;
use super::reason::{Caution, Reason, SameSecret};
use crate::model::handover::certificates::{CertificateError, Certificates};
use crate::model::handover::destination::clashes;
use crate::model::handover::{Destination, FormatOptions};
use crate::model::text::one_line;

pub struct Placement {
    pub destination: Destination,
    certificate_error: Option<CertificateError>,
    same_secret: Option<SameSecret>,
}

/// Returns one entry for each row, which is None if the row cannot be read.
pub fn place(rows: &[Row], context: &Context) -> Vec<Option<Placement>> {
    let mut destinations: Vec<_> = rows.iter().map(|row| row.destination().cloned()).collect();
    let names_clusters = destinations.iter().flatten().any(|own| own.cluster.is_some());
    if names_clusters {
        unify_folders(&mut destinations, context.certificates);
        separate_folders(&mut destinations);
        name_files(&mut destinations, rows);
    }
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

/// Gives one folder to all spellings of a cluster name that match the same certificate, however
/// their accents are encoded.
fn unify_folders(destinations: &mut [Option<Destination>], certificates: &Certificates) {
    let mut spellings_by_key: HashMap<_, Vec<_>> = HashMap::new();
    for cluster in destinations.iter_mut().flatten().filter_map(|own| own.cluster.as_mut()) {
        spellings_by_key.entry(certificates.key(&cluster.name)).or_default().push(cluster);
    }
    for spellings in spellings_by_key.into_values() {
        // Use the folder that sorts first, so that the order of the rows does not matter.
        let least = spellings.iter().map(|cluster| &cluster.folder).min();
        let folder = least.cloned().unwrap_or_default();
        for cluster in spellings {
            cluster.folder.clone_from(&folder);
        }
    }
}

/// Some file systems ignore letter case. If folders would collide there, escapes all but the first.
fn separate_folders(destinations: &mut [Option<Destination>]) {
    let clusters = destinations.iter_mut().flatten().filter_map(|own| own.cluster.as_mut());
    let mut clusters: Vec<_> = clusters.collect();
    clusters.sort_by(|first, second| first.folder.cmp(&second.folder));
    let mut first_folders = HashMap::new();
    for cluster in clusters {
        let first = first_folders
            .entry(cluster.folder.to_uppercase())
            .or_insert_with(|| cluster.folder.clone());
        if *first != cluster.folder {
            cluster.escape_folder();
        }
    }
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
        Some(SameSecret { row: other.position, name: one_line(&other.name, 60) })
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
