//! "Download all": a file for each client of a run, and an index without secrets. The index's
//! columns are a public interface: see docs/reference.md.

pub mod archive;

use std::collections::HashSet;

use self::archive::File;
use super::path::{UNENCRYPTED, part, stem_in_zip};
use super::{ENV, Format, PlannedClient, Snippet, rollout};
use crate::model::text::csv::Sheet;

#[derive(Default)]
pub struct Bundle {
    files: Vec<File>,
    index: Sheet,
    stems: HashSet<String>,
    rollout_table: rollout::Table,
}

impl Bundle {
    /// A row whose snippet has no secret appears only in the index.
    pub fn add(&mut self, planned: &PlannedClient, snippet: &Snippet, result: &str, error: &str) {
        let (mut file, mut code, mut protection) = (String::new(), String::new(), "");
        if snippet.secret.is_some() {
            let (stem, format) = (self.unused_stem(snippet), snippet.destination.format);
            file = self.add_file(&stem, if format.is_code { &ENV } else { format }, snippet);
            if format.is_code {
                code = self.add_file(&stem, format, snippet);
            }
            protection = if snippet.sealed.is_some() { "sealed" } else { "in the clear" };
            self.rollout_table.add(planned, snippet, &file);
        }
        let [cluster, namespace, secret_name, format] = snippet.destination.cells();
        self.index.add(&[
            ("clientName", &planned.client.name),
            ("clientId", &snippet.client.id),
            ("role", &planned.client.role),
            ("file", &file),
            ("result", result),
            ("replaces", planned.old_id()),
            ("cluster", cluster),
            ("namespace", namespace),
            ("secretName", secret_name),
            ("format", format),
            ("protection", protection),
            ("owner", &planned.facts.owner),
            ("note", &planned.facts.note),
            ("instance", snippet.instance.host()),
            ("error", error),
            ("code", &code),
        ]);
    }

    /// "api" and "api-v2" have one stem, and a plan can create both.
    fn unused_stem(&mut self, Snippet { destination, client, .. }: &Snippet) -> String {
        let mut stem = stem_in_zip(destination, client.label());
        while !self.stems.insert(stem.clone()) {
            stem = format!("{stem}_{}", part(&client.id));
        }
        stem
    }

    /// Returns the file's path.
    fn add_file(&mut self, stem: &str, format: &Format, snippet: &Snippet) -> String {
        let mut path = format!("{stem}{}", format.file_ending);
        if !format.is_code && !format.is_sealed() {
            path = format!("{UNENCRYPTED}/{path}");
        }
        self.files.extend(format.file(snippet).map(|text| File { path: path.clone(), text }));
        path
    }

    pub fn into_files(mut self, source: &rollout::Source) -> Vec<File> {
        let script = self.rollout_table.into_script(source);
        self.files.extend(script.map(|text| File { path: rollout::FILE_NAME.into(), text }));
        self.files.push(File { path: format!("{UNENCRYPTED}/.gitignore"), text: "*\n".into() });
        self.files.push(File { path: "index.csv".into(), text: self.index.text });
        self.files
    }
}
