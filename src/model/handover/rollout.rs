//! Fills in the table at the top of the ZIP's `rollout.sh`. The table contains no secrets.

use std::collections::{HashMap, HashSet};

use super::{PlannedClient, quote};
use crate::i18n::join;
use crate::model::client::Client;
use crate::model::shell;
use crate::model::text::one_line;
use crate::model::text::url::escape;

pub const FILE_NAME: &str = "rollout.sh";
pub const APPLY: &str = "bash rollout.sh apply";
pub const RESTART: &str = "bash rollout.sh restart";

const TABLE_PLACEHOLDER: &str = "# @CLIENTS@\n";
const MAX_NAME_CHARACTERS: usize = 200;

/// Where the script's clients were created.
pub struct Source {
    /// The page's URL without its hash, for the link to the old clients.
    pub panel_address: String,
    pub host: String,
    /// The hosts by which probes are known to reach the instance.
    pub aliases: HashSet<String>,
    /// The clusters that the newest scan did not search in full.
    pub unchecked_clusters: Vec<String>,
    /// Clients that are known not to exist, although a Secret may still hold their ID.
    pub deleted_ids: HashSet<String>,
}

pub struct Row<'a> {
    pub cluster: Option<&'a str>,
    /// For Helm values, the namespace and the Secret's name are None unless the user gave them,
    /// because the release decides them.
    pub namespace: Option<&'a str>,
    pub secret_name: Option<&'a str>,
    /// The script's name for the format: see `Format::rollout_word`.
    pub format: &'static str,
    pub file: &'a str,
    pub client: &'a Client,
    pub planned: &'a PlannedClient,
}

#[derive(Default)]
pub struct Table {
    lines: String,
    /// For each old client's ID, its number of rows in the table, and of consumers in the plan.
    old_clients: HashMap<String, (usize, usize)>,
}

impl Table {
    pub fn add(&mut self, row: &Row) {
        let name = |client: &Client| one_line(client.label(), MAX_NAME_CHARACTERS);
        let old = row.planned.replaces.as_deref();
        let old_id = old.map_or("", |old| &old.id);
        self.lines += &command(
            "client",
            &[
                row.cluster.unwrap_or_default(),
                row.namespace.unwrap_or_default(),
                row.secret_name.unwrap_or_default(),
                row.format,
                row.file,
                &row.client.id,
                &name(row.client),
                &escape(&row.client.id),
                old_id,
                &old.map(name).unwrap_or_default(),
                &escape(old_id),
                &row.planned.earlier_ids.join("\n"),
            ],
        );
        self.old_clients.entry(old_id.into()).or_insert((0, row.planned.old_consumers)).0 += 1;
    }

    /// None if the table has no rows.
    pub fn into_script(self, source: &Source) -> Option<String> {
        let mut table = Some(self.lines).filter(|lines| !lines.is_empty())?;
        for (id, (rows, consumers)) in self.old_clients {
            if rows < consumers {
                table += &command("shared", &[&id]);
            }
        }
        table.extend(source.deleted_ids.iter().map(|id| command("deleted", &[id])));
        table.extend(
            source.unchecked_clusters.iter().map(|cluster| command("unchecked", &[cluster])),
        );
        let aliases = join(&source.aliases, " ");
        table += &command("instance", &[&source.panel_address, &source.host, &aliases]);
        Some(shell::ROLLOUT.replacen(TABLE_PLACEHOLDER, &table, 1))
    }
}

fn command(name: &str, arguments: &[&str]) -> String {
    // Bash refuses a script that has a NUL.
    let words: Vec<_> =
        arguments.iter().map(|word| quote::shell(&word.replace('\0', ""))).collect();
    format!("{name} {}\n", words.join(" "))
}

#[cfg(test)]
mod tests {
    use proptest::prelude::*;

    use super::*;
    use crate::model::testing::{awkward_text, seeded};

    proptest! {
        #![proptest_config(seeded())]

        #[test]
        fn each_argument_is_one_shell_word(text in awkward_text()) {
            let line = command("client", &[&text, "", &text]);
            prop_assert_eq!(shlex::split(&line).unwrap(), ["client", &text, "", &text]);
        }
    }
}
