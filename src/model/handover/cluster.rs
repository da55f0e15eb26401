//! The user's name for the cluster where a probe runs, and that cluster's folder in the ZIP.

use super::{Format, rollout};
use crate::model::text::is_invisible;
use crate::model::text::url::escape_all;

/// File systems allow at most 255 bytes in a name.
const MAX_FOLDER_BYTES: usize = 200;

#[derive(Clone, Debug, PartialEq)]
pub struct Cluster {
    pub name: String,
    /// The cluster's folder in the ZIP. It ignores letter case, and a plan gives every spelling of
    /// a cluster's name the same folder.
    pub folder: String,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, thiserror::Error)]
#[error("{}", tr!("The cluster name is too long to use as a folder name. Shorten it."))]
pub struct ClusterTooLong;

impl Cluster {
    pub fn parse(name: &str) -> Result<Self, ClusterTooLong> {
        let folder = folder_for(&name.to_lowercase());
        if folder.len() > MAX_FOLDER_BYTES {
            return Err(ClusterTooLong);
        }
        Ok(Self { name: name.into(), folder })
    }

    /// Percent-encodes the folder's non-ASCII characters. Use this when a file system could confuse
    /// the folders of two clusters, as some treat "ς" and "σ" as the same letter.
    pub fn escape_folder(&mut self) {
        let escape = |character: char| {
            if character.is_ascii() { character.into() } else { escape_all(&character.to_string()) }
        };
        self.folder = self.folder.chars().map(escape).collect();
    }
}

/// Percent-encodes each character that a file system would refuse, or would read as part of a path
/// to somewhere else.
fn folder_for(name: &str) -> String {
    let mut folder = String::new();
    for (index, character) in name.char_indices() {
        let is_unsafe = match character {
            '/' | '\\' | ':' | '*' | '?' | '"' | '<' | '>' | '|' | '%' => true,
            '.' | ' ' => index == 0 || index + 1 == name.len(),
            _ => is_invisible(character) || (index == 0 && is_reserved(name)),
        };
        if is_unsafe {
            folder += &escape_all(&character.to_string());
        } else {
            folder.push(character);
        }
    }
    folder
}

/// Whether a file at the ZIP's root, or one of Windows' devices, could have this name.
fn is_reserved(name: &str) -> bool {
    let stem = name.split('.').next().unwrap_or_default().trim_end();
    let port = stem.strip_suffix(|last: char| last.is_ascii_digit() || "¹²³".contains(last));
    matches!(name, "index.csv" | rollout::FILE_NAME)
        || Format::could_name_a_file(name)
        || matches!(stem, "con" | "prn" | "aux" | "nul" | "conin$" | "conout$")
        || matches!(port, Some("com" | "lpt"))
}

#[cfg(test)]
mod tests {
    use percent_encoding::percent_decode_str;
    use proptest::prelude::*;

    use super::*;
    use crate::model::testing::{awkward_text, seeded};

    #[test]
    fn a_folder_is_the_name_in_lower_case_wherever_that_is_safe() {
        for (name, folder) in [
            ("EU West.1", "eu west.1"),
            ("東京", "東京"),
            ("../a", "%2E.%2Fa"),
            (".git", "%2Egit"),
            ("AUX", "%61ux"),
            ("com¹", "%63om¹"),
            ("conin$", "%63onin$"),
            ("con .x", "%63on .x"),
            ("turbonomic-prod", "turbonomic-prod"),
            ("Turbonomic-a-secret.yaml", "%74urbonomic-a-secret.yaml"),
        ] {
            assert_eq!(Cluster::parse(name).unwrap().folder, folder);
        }
    }

    proptest! {
        #![proptest_config(seeded())]

        #[test]
        fn a_folder_cannot_escape_the_zip_and_decodes_to_the_cluster_name(name in awkward_text()) {
            let folder = folder_for(&name);
            prop_assert!(!folder.contains(['/', '\\', ':']) && !folder.starts_with('.'));
            prop_assert_eq!(percent_decode_str(&folder).decode_utf8().unwrap(), name);
        }
    }
}
