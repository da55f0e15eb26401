//! Gives each row a stable path in the ZIP. The path does not change when the file is sorted, when
//! only some rows are rotated, or when rows are added to other clusters.

use std::collections::HashMap;

use super::file::Row;
use crate::model::handover::Destination;
use crate::model::handover::archive::CHECKSUM;
use crate::model::handover::destination::StableFileName;
use crate::model::text::file_stem;

/// `destinations` has one entry for each of `rows`, in the same order.
pub fn name_files(destinations: &mut [Option<Destination>], rows: &[Row]) {
    let mut rows_by_stem = Counts::default();
    let mut rows_by_name = Counts::default();
    for (destination, row) in destinations.iter().zip(rows) {
        if let Some(destination) = destination {
            rows_by_stem.add(destination, &file_stem(&row.name));
            rows_by_name.add(destination, &row.name);
        }
    }
    for (destination, row) in destinations.iter_mut().zip(rows) {
        let Some(destination) = destination else { continue };

        let suffix = if rows_by_name.is_shared(destination, &row.name) {
            checksum(&format!("{}{}", row.name, row.id.as_deref().unwrap_or_default()))
        } else if rows_by_stem.is_shared(destination, &file_stem(&row.name)) {
            checksum(&row.name)
        } else {
            String::new()
        };
        destination.stable_file_name = Some(StableFileName { row_name: row.name.clone(), suffix });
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
