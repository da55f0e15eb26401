//! The ZIP's `rollout.sh`. Its body is the static file beside this one, and only its table of
//! clients is generated. The table has no secret.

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
    /// Helm values leave the namespace and the Secret's name to their release, unless they are given.
    pub namespace: Option<&'a str>,
    pub secret_name: Option<&'a str>,
    /// The script's word for the format.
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
        fn every_name_is_one_word_of_the_table(text in awkward_text()) {
            let client = client(&text, "name", "X");
            let row = Row { cluster: Some(&text), namespace: None, secret_name: None, format: "helm", file: &text, client: &client, replaces: None };
            prop_assert_eq!(shlex::split(&row.line()).unwrap(), ["client", &text, "", "", "helm", &text, &text, "name", ""]);
        }
    }
}
