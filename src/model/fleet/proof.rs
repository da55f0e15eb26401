//! What the link from `rollout.sh` says. Anyone can write a link, so it is never stored.

use crate::i18n::join;
use crate::model::Timestamp;
use crate::model::text::time::{iso_time, parse_iso_time};

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Proof {
    /// For each Secret whose probes have connected, the IDs of its old client and its replacement.
    pub pairs: Vec<(String, String)>,
    /// By the clock of the computer that ran the script.
    pub time: Timestamp,
}

impl Proof {
    pub fn parse(replacements: &str, proved: &str) -> Option<Self> {
        let pair = |text: &str| text.split_once(':').map(|(old, new)| (old.into(), new.into()));
        Some(Self {
            time: parse_iso_time(proved)?,
            pairs: replacements.split(',').filter_map(pair).collect(),
        })
    }

    /// The arguments of `parse`.
    pub fn parameters(&self) -> (String, String) {
        (join(self.pairs.iter().map(|(old, new)| format!("{old}:{new}")), ","), iso_time(self.time))
    }
}
