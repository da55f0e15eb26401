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
            Self::HighPrivilege => const { &Self::HighPrivilege.english() },
            Self::Old => const { &Self::Old.english() },
            Self::LongLifetime => const { &Self::LongLifetime.english() },
            Self::DuplicateName => const { &Self::DuplicateName.english() },
            Self::ProbeMethod => const { &Self::ProbeMethod.english() },
        }
    }

    const fn english(self) -> Wording {
        let description = current::Finding::Basic(self).description();
        Wording {
            key: description.key,
            label: description.label.english(),
            why: description.why.english(),
            remedy: description.remedy.english(),
        }
    }
}
