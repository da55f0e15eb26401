//! Builds the ZIP's `rollout.sh` from the static script beside this file. Only the table of clients
//! is generated, and it contains no secrets.

use super::quote;
use crate::model::client::Client;
use crate::model::text::one_line;

pub const FILE_NAME: &str = "rollout.sh";
pub const COMMAND: &str = "bash rollout.sh apply";
const BODY: &str = include_str!("rollout.sh");
const TABLE_PLACEHOLDER: &str = "# @CLIENTS@\n";
const MAX_NAME_CHARACTERS: usize = 200;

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
    pub replaces: Option<&'a Client>,
}

impl Row<'_> {
    pub fn line(&self) -> String {
        let name = |client: &Client| one_line(client.label(), MAX_NAME_CHARACTERS);
        let old_client = self
            .replaces
            .map(|old| format!("{} ({})", name(old), one_line(&old.id, MAX_NAME_CHARACTERS)));
        let words = [
            self.cluster.unwrap_or_default(),
            self.namespace.unwrap_or_default(),
            self.secret_name.unwrap_or_default(),
            self.format,
            self.file,
            &self.client.id,
            &name(self.client),
            &old_client.unwrap_or_default(),
        ];
        // Bash refuses a script that has a NUL.
        format!("client {}\n", words.map(|word| quote::shell(&word.replace('\0', ""))).join(" "))
    }
}

/// `table` is the `Row::line` of each client.
pub fn script(table: &str) -> String {
    BODY.replacen(TABLE_PLACEHOLDER, table, 1)
}

#[cfg(test)]
mod tests {
    use proptest::prelude::*;

    use super::*;
    use crate::model::testing::{awkward_text, client, seeded};

    proptest! {
        #![proptest_config(seeded())]

        #[test]
        fn each_value_in_a_row_is_one_shell_word(text in awkward_text()) {
            let client = client(&text, "name", "X");
            let row = Row { cluster: Some(&text), namespace: None, secret_name: None, format: "helm", file: &text, client: &client, replaces: None };
            prop_assert_eq!(shlex::split(&row.line()).unwrap(), ["client", &text, "", "", "helm", &text, &text, "name", ""]);
        }
    }
}
