//! Fills in the table at the top of the ZIP's `rollout.sh`. The table contains no secrets.

use std::collections::{HashMap, HashSet};

use super::{Cluster, PlannedClient, Snippet, quote};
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

#[derive(Default)]
pub struct Table {
    lines: String,
    /// For each old client's ID, its number of rows in the table, and of consumers in the plan.
    old_clients: HashMap<String, (usize, usize)>,
    /// The first spelling of each cluster's name, by folder. It is used as the kubectl context.
    cluster_names: HashMap<String, String>,
}

impl Table {
    /// Leaves out a client whose format the script cannot deliver.
    pub fn add(&mut self, planned: &PlannedClient, snippet: &Snippet, file: &str) {
        let Snippet { client, destination, .. } = snippet;
        let PlannedClient { replaces: old, earlier_ids, old_consumers, .. } = planned;
        let Some(format) = destination.format.rollout_word() else { return };
        let cluster = destination.cluster.clone().map_or("", |Cluster { name, folder }| {
            self.cluster_names.entry(folder).or_insert(name)
        });
        let [namespace, secret_name] = destination.known_names().map(Option::unwrap_or_default);
        let name = |client: &Client| one_line(client.label(), MAX_NAME_CHARACTERS);
        let old_id = old.as_ref().map_or("", |old| &old.id);
        let place = [cluster, namespace, secret_name, format, file];
        let new = [&*client.id, &name(client), &escape(&client.id)];
        let old = [old_id, &old.as_deref().map(name).unwrap_or_default(), &escape(old_id)];
        self.lines +=
            &command("client", &[&place[..], &new, &old, &[&earlier_ids.join("\n")]].concat());
        self.lines.extend(planned.revoked_id.iter().map(|id| command("deleted", &[id])));
        self.old_clients.entry(old_id.into()).or_insert((0, *old_consumers)).0 += 1;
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
