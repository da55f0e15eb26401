//! The released English wording of each finding, taken from `fleet::finding`.

use crate::model::fleet::basic_finding::BasicFinding;
pub use crate::model::fleet::basic_finding::BasicFinding as Finding;
use crate::model::fleet::finding as current;

pub struct Wording {
    pub key: &'static str,
    pub label: &'static str,
    pub why: &'static str,
    pub remedy: &'static str,
}

impl BasicFinding {
    pub fn from_key(key: &str) -> Option<Self> {
        Self::ALL.into_iter().find(|finding| finding.wording().key.eq_ignore_ascii_case(key))
    }

    pub fn wording(self) -> &'static Wording {
        match self {
            Self::HighPrivilege => const { &Self::HighPrivilege.released_wording() },
            Self::Old => const { &Self::Old.released_wording() },
            Self::LongLifetime => const { &Self::LongLifetime.released_wording() },
            Self::DuplicateName => const { &Self::DuplicateName.released_wording() },
            Self::ProbeMethod => const { &Self::ProbeMethod.released_wording() },
        }
    }

    const fn released_wording(self) -> Wording {
        let description = current::Finding::Basic(self).description();
        Wording {
            key: description.key,
            label: description.label.released(),
            why: description.why.released(),
            remedy: description.remedy.released(),
        }
    }
}
