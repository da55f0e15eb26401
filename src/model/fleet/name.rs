//! Names as they are compared, and the succession that they spell: "probe-v2" succeeds "probe".

use crate::model::text::{LowerNfkd, tidy};

/// Names that differ only in letter case or untidy ends are one name.
#[derive(Clone, Debug, Default, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub struct Name {
    pub stem: String,
    /// None comes before every number.
    pub version: Option<u64>,
}

impl Name {
    pub fn new(name: &str, lower_nfkd: LowerNfkd) -> Self {
        let name = tidy(name);
        let (stem, version) = split(&name);
        Self {
            stem: if stem.is_ascii() { stem.to_ascii_lowercase() } else { lower_nfkd(stem) },
            version,
        }
    }

    pub fn is_empty(&self) -> bool {
        self.stem.is_empty()
    }
}

/// A bare number is no version: it might name a cluster.
fn split(name: &str) -> (&str, Option<u64>) {
    let numbered = name.rsplit_once('-').and_then(|(stem, ending)| {
        let digits =
            ending.strip_prefix(['v', 'V']).filter(|rest| !rest.starts_with(['0', '+']))?;
        Some((stem, Some(digits.parse().ok()?))).filter(|_| !stem.is_empty())
    });
    numbered.unwrap_or((name, None))
}

/// `name` with the version after its own, or after `newest` if that is later.
pub fn successor(name: &str, newest: Option<u64>) -> String {
    let name = tidy(name);
    let (stem, version) = split(&name);
    format!("{stem}-v{}", version.max(newest).unwrap_or(1).saturating_add(1))
}

#[cfg(test)]
mod tests {
    use proptest::prelude::*;

    use super::*;
    use crate::model::testing::{awkward_text, lower_nfkd, seeded};

    #[test]
    fn only_a_plain_v_and_number_is_a_version() {
        for (name, version) in
            [("a-V12 ", Some(12)), ("a-12", None), ("a-v02", None), ("-v2", None)]
        {
            assert_eq!(Name::new(name, lower_nfkd).version, version, "{name}");
        }
        assert_eq!(Name::new("ZÜRICH", lower_nfkd), Name::new("zu\u{308}rich", lower_nfkd));
        assert_ne!(Name::new("zürich", lower_nfkd), Name::new("zurich", lower_nfkd));
    }

    proptest! {
        #![proptest_config(seeded())]

        #[test]
        fn a_successor_has_the_stem_and_a_later_version(text in awkward_text(), ending in "(-v[0-9]{1,3})?") {
            let name = format!("x{text}{ending}");
            let [old, new] = [&name, &successor(&name, None)].map(|name| Name::new(name, lower_nfkd));
            prop_assert!(old.stem == new.stem && old.version < new.version);
        }
    }
}
