//! "Download all": a file for each client of a run, and an index without secrets. The index's
//! columns are a public interface: see docs/reference.md.

pub mod archive;

use std::collections::{HashMap, HashSet};

use super::PlannedClient;
use crate::model::client::NewCredentials;
use crate::model::handover::destination::DestinationCells;
use crate::model::handover::path::{UNENCRYPTED, part, stem_in_zip};
use crate::model::handover::sealing::Sealed;
use crate::model::handover::zip::archive::File;
use crate::model::handover::{Destination, ENV, FormatOptions, Snippet, rollout};
use crate::model::instance::Instance;
use crate::model::text::csv::sheet;

const INDEX_COLUMNS: [&str; 16] = [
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
    "code",
];

/// One client's credentials, and how they are written.
pub struct Delivery<'a> {
    pub credentials: &'a NewCredentials,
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
    stems: HashSet<String>,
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
        let defaults = FormatOptions::default();
        let cells =
            DestinationCells::of(destination, delivery.map_or(&defaults, |own| &own.options));
        let paths = delivery.map(|delivery| self.add_files(destination, delivery, instance));
        let [path, code_path] = paths.unwrap_or_default();
        if let Some(delivery) = delivery {
            self.add_to_rollout(planned, delivery, &path);
        }
        self.index.push([
            planned.client.name.clone(),
            delivery.map(|delivery| delivery.credentials.client.id.clone()).unwrap_or_default(),
            planned.client.role.clone(),
            path,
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
            code_path,
        ]);
    }

    fn add_to_rollout(&mut self, planned: &PlannedClient, delivery: &Delivery, file: &str) {
        let Some(format) = planned.destination.format.rollout_word() else { return };
        let Delivery { options, credentials, .. } = delivery;
        let destination = &planned.destination;
        let cluster = destination.cluster.as_ref().map(|cluster| {
            self.cluster_names
                .entry(cluster.folder.clone())
                .or_insert_with(|| cluster.name.clone())
                .as_str()
        });
        let row = rollout::Row {
            cluster,
            namespace: destination.knows_namespace().then_some(&options.namespace),
            secret_name: destination.knows_secret_name(options).then_some(&options.secret_name),
            format,
            file,
            client: &credentials.client,
            planned,
        };
        self.rollout_table.add(&row);
    }

    /// Returns the path of the file with the secret, and that of the code which reads it.
    fn add_files(
        &mut self,
        destination: &Destination,
        delivery: &Delivery,
        instance: &Instance,
    ) -> [String; 2] {
        let (client, format) = (&delivery.credentials.client, destination.format);
        let mut stem = stem_in_zip(destination, client.label());
        // "api" and "api-v2" have one stem, and a plan can create both.
        while !self.stems.insert(stem.clone()) {
            stem = format!("{stem}_{}", part(&client.id));
        }
        let formats =
            if format.is_code { [Some(&ENV), Some(format)] } else { [Some(format), None] };
        formats.map(|format| {
            let Some(format) = format else { return String::new() };
            let folder = if format.is_code || format.is_sealed() {
                String::new()
            } else {
                format!("{UNENCRYPTED}/")
            };
            let path = format!("{folder}{stem}{}", format.file_ending);
            let text = format.file(&delivery.snippet(instance));
            self.files.extend(text.map(|text| File { path: path.clone(), text }));
            path
        })
    }

    pub fn into_files(mut self, source: &rollout::Source) -> Vec<File> {
        let script = self.rollout_table.into_script(source);
        self.files.extend(script.map(|text| File { path: rollout::FILE_NAME.into(), text }));
        self.files.push(File { path: format!("{UNENCRYPTED}/.gitignore"), text: "*\n".into() });
        self.files.push(File { path: "index.csv".into(), text: sheet(&INDEX_COLUMNS, self.index) });
        self.files
    }
}
