//! Hands credentials over to consumers. Each kind of consumer has one line in `PURPOSES`, and one
//! module that defines its purpose, its formats and their next steps.

pub mod certificates;
pub mod destination;
mod format;
mod kubecost;
pub mod kubernetes;
pub mod path;
pub mod planned;
pub mod probe;
pub mod public_keys;
mod purpose;
pub mod quote;
pub mod rollout;
mod script;
pub mod sealing;
mod snippet;
mod terraform;
#[cfg(test)]
mod tests;
pub mod zip;

pub use destination::{Cluster, Destination};
pub use format::{Format, FormatOption, Instruction};
pub use planned::PlannedClient;
pub use purpose::{Objection, Purpose};
pub use script::settings::ENV;
pub use snippet::Snippet;

use super::client::Client;
use super::text::{keyword, spells};

pub static PURPOSES: [&Purpose; 5] = [
    &probe::PROBE,
    &kubecost::KUBECOST,
    &terraform::TERRAFORM,
    &script::READ_ONLY,
    &script::AUTOMATION,
];

impl Purpose {
    /// The purpose that a role implies. Only PROBE_ADMIN implies one.
    pub fn implied_by(role: &str) -> Option<&'static Self> {
        (role == probe::PROBE.role).then_some(&probe::PROBE)
    }

    /// The chosen purpose, or else the purpose that the client's role implies.
    pub fn of(client: &Client, chosen: Option<&'static Self>) -> Option<&'static Self> {
        chosen.or_else(|| Self::implied_by(&client.role()?))
    }

    pub fn named(typed: &str) -> Option<&'static Self> {
        let typed = keyword(typed);
        let is_named = |purpose: &&Self| {
            let labels = [purpose.key, purpose.label.english()];
            labels.iter().chain(purpose.other_names).any(|name| spells(name, &typed))
        };
        PURPOSES.into_iter().find(is_named)
    }
}

impl Format {
    pub fn named(typed: &str) -> Option<&'static Self> {
        let typed = keyword(typed);
        let is_named = |format: &&Self| {
            [format.key].iter().chain(format.other_names).any(|name| spells(name, &typed))
        };
        PURPOSES.iter().flat_map(|purpose| purpose.formats).copied().find(is_named)
    }

    /// What `rollout.sh` calls this format, if the script can deliver it.
    pub fn rollout_word(&self) -> Option<&'static str> {
        let words = [
            (&probe::SECRET, "secret"),
            (&probe::SEALED_SECRET, "sealed"),
            (&probe::HELM_VALUES, "helm"),
            (&probe::SECRET_STORE, "store"),
        ];
        words.into_iter().find(|(format, _)| *format == self).map(|(_, word)| word)
    }

    /// Every format: first those of `purpose`, then the script formats, then the rest.
    pub fn all_for(purpose: Option<&'static Purpose>) -> Vec<&'static Self> {
        let mut formats = Vec::new();
        let purposes = purpose.into_iter().chain([&script::READ_ONLY]).chain(PURPOSES);
        for format in purposes.flat_map(|purpose| purpose.formats) {
            if !formats.contains(format) {
                formats.push(*format);
            }
        }
        formats
    }

    pub fn best_for(purpose: Option<&'static Purpose>) -> &'static Self {
        purpose.and_then(|purpose| purpose.formats.first().copied()).unwrap_or_default()
    }
}

impl Default for &Format {
    fn default() -> Self {
        &script::curl::CURL
    }
}
