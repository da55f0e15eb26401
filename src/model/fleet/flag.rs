//! All that the list points out of a client: a finding, or that another has taken its place.

use super::finding::{Finding, Wording};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Flag {
    Finding(Finding),
    HasSuccessor,
}

impl Flag {
    pub fn all() -> impl Iterator<Item = Self> {
        Finding::ALL.into_iter().map(Self::Finding).chain([Self::HasSuccessor])
    }

    pub fn from_key(key: &str) -> Option<Self> {
        Self::all().find(|flag| flag.wording().key.eq_ignore_ascii_case(key))
    }

    pub fn wording(self) -> &'static Wording {
        match self {
            Self::Finding(finding) => finding.wording(),
            Self::HasSuccessor => &Wording {
                key: "has-successor",
                label: "Has a successor",
                why: "Another client has a later version of its name, as probe-v2 has of probe. \
                    This goes by the name alone: the panel cannot see which one a consumer uses.",
                remedy: "Delete it once its consumer has switched.",
            },
        }
    }
}
