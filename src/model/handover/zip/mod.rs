//! "Download all": a file for each client of a run, and an index without secrets. The index's
//! columns are a public interface: see docs/reference.md.

pub mod archive;
pub mod layout;

use std::collections::HashMap;

use super::PlannedClient;
use crate::model::client::NewCredentials;
use crate::model::handover::destination::{DestinationCells, StableFileName};
use crate::model::handover::sealing::Sealed;
use crate::model::handover::zip::archive::File;
use crate::model::handover::{Destination, Format, FormatOption, FormatOptions, Snippet, rollout};
use crate::model::instance::Instance;
use crate::model::text::csv::sheet;

const INDEX_COLUMNS: [&str; 15] = [
    "clientName",
    "clientId",
    "role",
    "file",
    "result",
    "replaces",
    "cluster",
    "namespace",
    "secretName",
    "format",
    "protection",
    "owner",
    "note",
    "instance",
    "error",
];

/// One client's credentials, and how they are written.
pub struct Delivery<'a> {
    pub credentials: &'a NewCredentials,
    pub format: &'static Format,
    pub options: FormatOptions,
    pub sealed: Option<Sealed>,
}

impl Delivery<'_> {
    fn protection(&self) -> &'static str {
        if self.sealed.is_some() { "sealed" } else { "in the clear" }
    }

    pub fn snippet<'a>(&'a self, instance: &'a Instance) -> Snippet<'a> {
        Snippet {
            secret: Some(&self.credentials.secret),
            sealed: self.sealed.as_ref(),
            ..Snippet::new(instance, &self.credentials.client, &self.options)
        }
    }
}

#[derive(Default)]
pub struct Bundle {
    files: Vec<File>,
    index: Vec<[String; INDEX_COLUMNS.len()]>,
    /// How often each path was requested. The keys are in lower case, because some file systems
    /// ignore letter case.
    path_uses: HashMap<String, usize>,
    rollout_table: rollout::Table,
    /// The first spelling of each cluster's name, by folder. It is used as the kubectl context.
    cluster_names: HashMap<String, String>,
}

impl Bundle {
    /// A row that produced no secret has no `delivery`, and appears only in the index.
    pub fn add(
        &mut self,
        planned: &PlannedClient,
        result: &str,
        error: Option<String>,
        delivery: Option<&Delivery>,
        instance: &Instance,
    ) {
        let destination = &planned.destination;
        let cells = match delivery {
            Some(delivery) => DestinationCells::of(destination, delivery.format, &delivery.options),
            None => {
                DestinationCells::of(destination, destination.format, &FormatOptions::default())
            }
        };
        let path = delivery.map(|delivery| self.add_file(destination, delivery, instance));
        if let (Some(delivery), Some(path)) = (delivery, &path) {
            self.add_to_rollout(planned, delivery, path);
        }
        self.index.push([
            planned.client.name.clone(),
            delivery.map(|delivery| delivery.credentials.client.id.clone()).unwrap_or_default(),
            planned.client.role.clone(),
            path.unwrap_or_default(),
            result.into(),
            planned.replaces.as_ref().map(|old| old.id.clone()).unwrap_or_default(),
            cells.cluster,
            cells.namespace,
            cells.secret_name,
            cells.format,
            delivery.map_or("", Delivery::protection).into(),
            planned.facts.owner.clone(),
            planned.facts.note.clone(),
            instance.host().into(),
            error.unwrap_or_default(),
        ]);
    }

    fn add_to_rollout(&mut self, planned: &PlannedClient, delivery: &Delivery, file: &str) {
        let Some(format) = delivery.format.rollout_word() else { return };
        let Delivery { options, credentials, .. } = delivery;
        let destination = &planned.destination;
        let cluster = destination.cluster.as_ref().map(|cluster| {
            self.cluster_names
                .entry(cluster.folder.clone())
                .or_insert_with(|| cluster.name.clone())
                .as_str()
        });
        let knows_name =
            options.is_secret_name_given || delivery.format.has(FormatOption::Namespace);
        let row = rollout::Row {
            cluster,
            namespace: destination.knows_namespace(delivery.format).then_some(&options.namespace),
            secret_name: knows_name.then_some(&options.secret_name),
            format,
            file,
            client: &credentials.client,
            planned,
        };
        self.rollout_table.add(&row);
    }

    /// Adds the client's file to the ZIP, and returns the file's path.
    fn add_file(
        &mut self,
        destination: &Destination,
        delivery: &Delivery,
        instance: &Instance,
    ) -> String {
        let path = self.path(destination, delivery);
        let text = delivery.format.file(&delivery.snippet(instance));
        self.files.push(File { path: path.clone(), text });
        path
    }

    fn path(&mut self, destination: &Destination, delivery: &Delivery) -> String {
        let format = delivery.format;
        let Some(StableFileName { row_name, suffix }) = &destination.stable_file_name else {
            return self.free_path(format, delivery.credentials.client.label());
        };
        let file = format.file_name_with_suffix(row_name, suffix);
        match &destination.cluster {
            Some(cluster) => format!("{}/{file}", cluster.folder),
            None => file,
        }
    }

    fn free_path(&mut self, format: &Format, name: &str) -> String {
        let uses = self.path_uses.entry(format.file_name(name).to_lowercase()).or_default();
        *uses += 1;
        let suffix = if *uses > 1 { format!("_{uses}") } else { String::new() };
        format.file_name_with_suffix(name, &suffix)
    }

    pub fn into_files(mut self, source: &rollout::Source) -> Vec<File> {
        let script = self.rollout_table.into_script(source);
        self.files.extend(script.map(|text| File { path: rollout::FILE_NAME.into(), text }));
        self.files.push(File { path: "index.csv".into(), text: sheet(&INDEX_COLUMNS, self.index) });
        self.files
    }
}

#[cfg(test)]
mod tests {
    use std::collections::HashSet;

    use proptest::prelude::*;

    use super::*;
    use crate::model::handover::probe::SECRET;
    use crate::model::testing::seeded;

    proptest! {
        #![proptest_config(seeded())]

        #[test]
        fn file_names_are_safe_and_distinct(names in prop::collection::vec("[aA2_./\\\\é -]{0,4}", 0..40)) {
            let mut bundle = Bundle::default();
            let files: HashSet<_> = names.iter().map(|name| bundle.free_path(&SECRET, name).to_lowercase()).collect();
            prop_assert_eq!(files.len(), names.len());
            prop_assert!(files.iter().all(|file| !file.contains(['/', '\\', ' '])));
        }
    }
}
