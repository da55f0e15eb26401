//! Gives each row of a clients file a stable path in the ZIP. The path does not change when the
//! file is sorted, when only some rows are rotated, or when rows are added to other clusters.

use std::collections::HashMap;

use super::archive::CHECKSUM;
use crate::model::handover::certificates::Certificates;
use crate::model::handover::destination::StableFileName;
use crate::model::handover::{Cluster, Destination};
use crate::model::order::OrderBy;
use crate::model::text::file_stem;

pub struct RowToPlace<'a> {
    pub name: &'a str,
    pub client_id: Option<&'a str>,
    pub destination: &'a mut Destination,
}

/// Does nothing unless a row names a cluster. Each file is then named after its new client.
pub fn lay_out(rows: &mut [RowToPlace]) {
    if clusters(rows).next().is_some() {
        unify_folders(rows);
        separate_folders(rows);
        name_files(rows);
    }
}

fn clusters<'a>(rows: &'a mut [RowToPlace]) -> impl Iterator<Item = &'a mut Cluster> {
    rows.iter_mut().filter_map(|row| row.destination.cluster.as_mut())
}

/// Gives one folder to all spellings of a cluster name that match the same certificate, however
/// their accents are encoded.
fn unify_folders(rows: &mut [RowToPlace]) {
    let mut spellings_by_key: HashMap<_, Vec<_>> = HashMap::new();
    for cluster in clusters(rows) {
        spellings_by_key.entry(Certificates::key(&cluster.name)).or_default().push(cluster);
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
fn separate_folders(rows: &mut [RowToPlace]) {
    let mut clusters: Vec<_> = clusters(rows).collect();
    clusters.order_by(|cluster| cluster.folder.clone());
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

fn name_files(rows: &mut [RowToPlace]) {
    let mut rows_by_stem = Counts::default();
    let mut rows_by_name = Counts::default();
    for row in rows.iter() {
        rows_by_stem.add(row.destination, &file_stem(row.name));
        rows_by_name.add(row.destination, row.name);
    }
    for RowToPlace { name, client_id, destination } in rows {
        let suffix = if rows_by_name.is_shared(destination, name) {
            checksum(&format!("{name}{}", client_id.unwrap_or_default()))
        } else if rows_by_stem.is_shared(destination, &file_stem(name)) {
            checksum(name)
        } else {
            String::new()
        };
        destination.stable_file_name = Some(StableFileName { row_name: (*name).into(), suffix });
    }
}

fn checksum(identity: &str) -> String {
    format!("_{:08x}", CHECKSUM.checksum(identity.as_bytes()))
}

/// How often each name occurs in each folder.
#[derive(Default)]
struct Counts(HashMap<String, usize>);

impl Counts {
    /// The name is put in lower case, because some file systems ignore letter case.
    fn path(destination: &Destination, name: &str) -> String {
        let folder = destination.cluster.as_ref().map_or("", |cluster| &cluster.folder);
        format!("{folder}/{}", name.to_lowercase())
    }

    fn add(&mut self, destination: &Destination, name: &str) {
        *self.0.entry(Self::path(destination, name)).or_default() += 1;
    }

    fn is_shared(&self, destination: &Destination, name: &str) -> bool {
        self.0.get(&Self::path(destination, name)) > Some(&1)
    }
}
