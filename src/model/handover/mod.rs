//! Handing credentials over. Each consumer has one module, with its preset, its objections, its
//! formats and their next steps, and one line in `CONSUMERS`.

pub mod archive;
pub mod kubecost;
pub mod kubernetes;
pub mod probe;
mod quote;
pub mod script;
pub mod sealing;
mod snippet;
pub mod terraform;
#[cfg(test)]
mod tests;

pub use snippet::{Options, Snippet};

use super::client::{Client, Method};
use super::text::{file_stem, keyword};

pub static CONSUMERS: [&Consumer; 5] = [
    &probe::PROBE,
    &kubecost::KUBECOST,
    &terraform::TERRAFORM,
    &script::READ_ONLY,
    &script::AUTOMATION,
];

/// What a client is for.
#[derive(Debug)]
pub struct Consumer {
    pub label: &'static str,
    pub summary: &'static str,
    /// What a file may call it, besides its label.
    pub names: &'static [&'static str],
    /// The role, method and lifetime to start from.
    pub preset: (&'static str, Method, u64),
    pub role_objection: fn(&str) -> Option<String>,
    /// Its objection to a client that does not allow the request body.
    pub method_objection: Option<&'static str>,
    pub lifetime_objection: fn(u64) -> Option<&'static str>,
    /// The best first.
    pub formats: &'static [&'static Format],
}

impl PartialEq for Consumer {
    fn eq(&self, other: &Self) -> bool {
        self.label == other.label
    }
}

impl Consumer {
    /// The consumer that a role gives away.
    pub fn implied_by(role: &str) -> Option<&'static Self> {
        (role == probe::PROBE.preset.0).then_some(&probe::PROBE)
    }

    pub fn named(typed: &str) -> Option<&'static Self> {
        let typed = keyword(typed);
        CONSUMERS.into_iter().find(|consumer| {
            consumer.names.iter().chain([&consumer.label]).any(|name| keyword(name) == typed)
        })
    }
}

/// A choice that only some formats ask for.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Setting {
    Namespace,
    SecretName,
    SealingCertificate,
    CertificateCheck,
    ProviderDeclaration,
}

#[derive(Debug)]
pub struct Format {
    pub label: &'static str,
    pub file_ending: &'static str,
    /// What a file needs at its start, and a pasted snippet must not have.
    pub file_prefix: &'static str,
    /// The one consumer that reads it, whose objections then apply.
    pub reader: Option<&'static Consumer>,
    pub settings: &'static [Setting],
    pub render: fn(&Snippet) -> String,
    pub objection: fn(&Snippet) -> Option<String>,
    pub next_step: fn(&Snippet, file: &str) -> NextStep,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct NextStep {
    pub words: &'static str,
    /// Empty where there is nothing to run.
    pub command: String,
}

impl PartialEq for Format {
    fn eq(&self, other: &Self) -> bool {
        self.label == other.label
    }
}

impl Format {
    /// The consumer's own first, then those for any script, then the other consumers'.
    pub fn all_for(consumer: Option<&'static Consumer>) -> Vec<&'static Self> {
        let mut formats = Vec::new();
        let consumers = consumer.into_iter().chain([&script::READ_ONLY]).chain(CONSUMERS);
        for format in consumers.flat_map(|consumer| consumer.formats) {
            if !formats.contains(format) {
                formats.push(*format);
            }
        }
        formats
    }

    pub fn best_for(consumer: Option<&'static Consumer>) -> &'static Self {
        consumer
            .and_then(|consumer| consumer.formats.first().copied())
            .unwrap_or(&script::curl::CURL)
    }

    pub fn has(&self, setting: Setting) -> bool {
        self.settings.contains(&setting)
    }

    pub fn file_name(&self, client: &Client) -> String {
        self.numbered_file_name(client, 1)
    }

    fn numbered_file_name(&self, client: &Client, number: usize) -> String {
        let number = if number > 1 { format!("_{number}") } else { String::new() };
        // The prefix also keeps a client named "json" or "ssl" from shadowing Python's own modules.
        format!("turbonomic-{}{number}{}", file_stem(client.label()), self.file_ending)
    }

    pub fn file(&self, snippet: &Snippet) -> String {
        self.file_prefix.to_owned() + &(self.render)(snippet)
    }

    /// Whether the consumer that reads this format accepts the client's role and methods.
    pub fn suits(&self, client: &Client) -> bool {
        self.reader_objections(client).is_empty()
    }

    fn reader_objections(&self, client: &Client) -> Vec<String> {
        let Some(reader) = self.reader else { return Vec::new() };
        let role = client.role().and_then(|role| (reader.role_objection)(&role));
        let method = reader.method_objection.filter(|_| !client.allows(Method::Post));
        role.into_iter().chain(method.map(String::from)).collect()
    }

    /// Why this format cannot work here. Empty where it can.
    pub fn obstacles(&self, snippet: &Snippet) -> String {
        let (client, mut reasons) = (snippet.client, Vec::new());
        if client.role().is_none() {
            reasons.push(
                "The server lists no role for this client, and a token without one does not work."
                    .into(),
            );
        }
        if !client.methods.is_empty()
            && !Method::ALL.into_iter().any(|method| client.allows(method))
        {
            reasons.push("This client allows neither of the methods that send a secret.".into());
        }
        reasons.extend(self.reader_objections(client));
        reasons.extend((self.objection)(snippet));
        reasons.join(" ")
    }
}
