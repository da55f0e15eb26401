//! How names are compared, and how they identify a replacement: "probe-v2" replaces "probe".
//!
//! If two clients are both named "probe", then "probe-v2" could replace either. In that case the
//! replacement's name ends in a tag taken from the old client's ID: "probe-v2-of-1a2b3c4d".

use crate::model::platform::lower_nfkd;
use crate::model::text::tidy;

const TAG_MARK: &str = "-of-";
const SHORT_TAG_LENGTH: usize = 8;

/// The part of a name that stays the same from one version to the next.
#[derive(Clone, Debug, Default, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub struct Lineage {
    pub stem: String,
    pub tag: Option<String>,
}

/// Two names are equal if they differ only in letter case or in surrounding spaces.
#[derive(Clone, Debug, Default, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub struct Name {
    pub lineage: Lineage,
    /// A name without a version is older than every numbered version.
    pub version: Option<u64>,
}

impl Name {
    pub fn new(name: &str) -> Self {
        let name = tidy(name);
        let Parts { stem, version, tag } = Parts::of(&name);
        let stem = if stem.is_ascii() { stem.to_ascii_lowercase() } else { lower_nfkd(stem) };
        Self { lineage: Lineage { stem, tag: tag.map(str::to_ascii_lowercase) }, version }
    }

    pub fn is_empty(&self) -> bool {
        self.lineage.stem.is_empty()
    }

    /// Whether `other` is this name or a later version of it.
    pub fn leads_to(&self, other: &Self) -> bool {
        let own = &self.lineage;
        own.stem == other.lineage.stem
            && (own.tag.is_none() || own.tag == other.lineage.tag)
            && self.version <= other.version
    }
}

impl Lineage {
    pub fn tagged(&self, tag: &str) -> Self {
        Self { stem: self.stem.clone(), tag: Some(tag.into()) }
    }
}

/// The two tags that can stand for a client. The long tag is used when two IDs start alike.
pub struct Tags {
    pub short: String,
    pub long: String,
}

impl Tags {
    pub fn of(id: &str) -> Self {
        let mut long = id.to_ascii_lowercase();
        long.retain(char::is_alphanumeric);
        Self { short: long.chars().take(SHORT_TAG_LENGTH).collect(), long }
    }
}

struct Parts<'a> {
    stem: &'a str,
    version: Option<u64>,
    tag: Option<&'a str>,
}

impl<'a> Parts<'a> {
    fn of(name: &'a str) -> Self {
        if let Some(parts) = Self::versioned(name) {
            return parts;
        }
        if let Some((start, tag)) = name.rsplit_once(TAG_MARK)
            && tag.chars().all(char::is_alphanumeric)
            && let Some(parts) = Self::versioned(start)
        {
            return Self { tag: Some(tag), ..parts };
        }
        Self { stem: name, version: None, tag: None }
    }

    /// A number without "v" is not a version, because "probe-2" might name a cluster.
    fn versioned(name: &'a str) -> Option<Self> {
        let (stem, ending) = name.rsplit_once('-')?;
        let digits = ending.strip_prefix(['v', 'V'])?;
        if stem.is_empty() || digits.starts_with(['0', '+']) {
            return None;
        }
        Some(Self { stem, version: Some(digits.parse().ok()?), tag: None })
    }
}

/// `name` with the version after its own, or after `newest` if that is later.
pub fn next_version(name: &str, newest: Option<u64>, tag: Option<&str>) -> String {
    let name = tidy(name);
    let Parts { stem, version, .. } = Parts::of(&name);
    let next = version.max(newest).unwrap_or(1).saturating_add(1);
    match tag {
        Some(tag) => format!("{stem}-v{next}{TAG_MARK}{tag}"),
        None => format!("{stem}-v{next}"),
    }
}

#[cfg(test)]
mod tests {
    use proptest::prelude::*;

    use super::*;
    use crate::model::testing::{awkward_text, seeded};

    #[test]
    fn only_a_plain_v_and_number_is_a_version() {
        for (name, version) in [
            ("a-V12 ", Some(12)),
            ("a-v3-of-1f", Some(3)),
            ("a-12", None),
            ("a-v02", None),
            ("-v2", None),
            ("bill-of-sale", None),
        ] {
            assert_eq!(Name::new(name).version, version, "{name}");
        }
        assert_eq!(Name::new("ZÜRICH"), Name::new("zu\u{308}rich"));
        assert_ne!(Name::new("zürich"), Name::new("zurich"));
    }

    proptest! {
        #![proptest_config(seeded())]

        #[test]
        fn a_name_leads_to_its_next_version(text in awkward_text(), ending in "(-v[0-9]{1,3})?", tag in prop::option::of("[a-f0-9]{8}")) {
            let name = format!("x{text}{ending}");
            let old = Name::new(&name);
            let new = Name::new(&next_version(&name, None, tag.as_deref()));
            prop_assert!(old.leads_to(&new) && !new.leads_to(&old));
            prop_assert_eq!(new.lineage.tag, tag);
        }
    }
}
