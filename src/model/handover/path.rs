//! A file's path comes from where its secret goes, so one Secret has one path in every year. No part
//! of a path has a dot before its ending, so no folder or ending can imitate another file.

use crc::{CRC_64_XZ, Crc};

use super::Destination;
use crate::model::fleet::name::Name;
use crate::model::text::file_stem;

/// Git ignores this folder of the ZIP.
pub const UNENCRYPTED: &str = "unencrypted";

/// One part of a path. Different keys give different parts, also where letter case is ignored.
pub fn part(key: &str) -> String {
    let stem = file_stem(key).to_ascii_lowercase();
    let port = stem.strip_suffix(|last: char| last.is_ascii_digit());
    let is_reserved = matches!(&*stem, UNENCRYPTED | "con" | "prn" | "aux" | "nul")
        || matches!(port, Some("com" | "lpt"));
    if stem == key && !is_reserved {
        return stem;
    }
    format!("{stem}_{:012x}", Crc::<u64>::new(&CRC_64_XZ).checksum(key.as_bytes()) >> 16)
}

/// The name of a client's files, which its replacements inherit. The prefix stops a client named
/// "json" from shadowing a Python module.
pub fn consumer_stem(client_name: &str) -> String {
    let lineage = Name::new(client_name).lineage;
    let tag = lineage.tag.map(|tag| format!("_of_{}", part(&tag)));
    format!("turbonomic-{}{}", part(&lineage.stem), tag.unwrap_or_default())
}

/// A path in the ZIP, without the file's ending and without `UNENCRYPTED`.
pub fn stem_in_zip(destination: &Destination, client_name: &str) -> String {
    let Some(cluster) = &destination.cluster else { return consumer_stem(client_name) };
    match destination.known_names() {
        [Some(namespace), _] => {
            format!("{}/{}/{}", cluster.folder, part(namespace), part(destination.secret_name()))
        }
        _ => format!("{}/{}", cluster.folder, consumer_stem(client_name)),
    }
}

#[cfg(test)]
mod tests {
    use std::collections::HashMap;

    use proptest::prelude::*;

    use super::*;
    use crate::model::handover::certificates::Certificates;
    use crate::model::handover::{Cluster, Format, FormatOption};
    use crate::model::testing::seeded;

    const LONG: &str =
        "arn:aws:eks:ap-southeast-2:123456789012:cluster/production-of-the-main-shop";

    #[test]
    fn a_path_is_plain_wherever_that_is_safe() {
        assert_eq!(["east", "東京"].map(part), ["east", "東京"]);
        for key in ["../a", ".git", "aux", "com1", "unencrypted", "a.b", "", LONG] {
            assert!(part(key).contains('_') && !part(key).contains(['.', '/', ':']), "{key}");
        }
        assert_eq!(["Sizing", "sizing-v7"].map(consumer_stem), ["turbonomic-sizing"; 2]);
    }

    fn name() -> impl Strategy<Value = String> {
        prop_oneof![
            "[aAσς._ -]{1,2}",
            "vault(-store|\\.store)?",
            "[12]".prop_map(|end| format!("{LONG}{end}"))
        ]
    }

    proptest! {
        #![proptest_config(seeded())]

        #[test]
        fn no_two_destinations_share_a_path(
            rows in prop::collection::vec((name(), prop::option::of(name()), "[ab]", "a(\\.values|-values)?", 0..11usize), 2..40),
        ) {
            let mut seen = HashMap::new();
            for (name, cluster, namespace, secret, format) in rows {
                let format = Format::all_for(None)[format];
                let is_secret = cluster.is_some() && format.has(FormatOption::SecretName);
                let place = if is_secret { format!("{namespace} {secret}") } else { Name::new(&name).lineage.stem };
                let identity = (cluster.as_deref().map(Certificates::key), is_secret, place, format.key);
                let cluster = cluster.as_deref().map(Cluster::new);
                let destination = Destination { format, cluster, namespace: Some(namespace), secret_name: Some(secret), ..Destination::default() };
                let path = (stem_in_zip(&destination, &name) + format.file_ending).to_uppercase();
                prop_assert_eq!(seen.entry(path).or_insert(identity.clone()).clone(), identity);
            }
        }
    }
}
