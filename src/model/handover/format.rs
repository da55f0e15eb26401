//! One way to write credentials down.

use super::{Objection, Purpose, Snippet};
use crate::i18n::Message;
use crate::model::client::{Client, Method};
use crate::model::text::file_stem;

/// This also keeps a client named "json" or "ssl" from shadowing Python's own modules.
pub(super) const FILE_NAME_START: &str = "turbonomic-";
const NO_ROLE: Message =
    message!("The server lists no role for this client, and a token without one does not work.");
const NO_METHOD: Message =
    message!("This client allows neither of the methods that send a secret.");

/// A choice that only some formats ask for.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum FormatOption {
    Namespace,
    SecretName,
    SealingCertificate,
    CertificateCheck,
    ProviderDeclaration,
}

#[derive(Debug)]
pub struct Format {
    /// What files and the screen call it. It is a product's name, so it is not translated.
    pub key: &'static str,
    pub other_names: &'static [&'static str],
    pub file_ending: &'static str,
    /// What a file needs at its start, and a pasted snippet must not have.
    pub file_prefix: &'static str,
    /// Set where only one kind of consumer reads it, whose objections then apply.
    pub purpose: Option<&'static Purpose>,
    pub options: &'static [FormatOption],
    pub render: fn(&Snippet) -> String,
    pub objection: fn(&Snippet) -> Option<Message>,
    pub next_step: fn(&Snippet, file: &str) -> NextStep,
}

/// What to do with a file once it is saved, in this order.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct NextStep {
    pub preparation: Option<Instruction>,
    pub advice: Message,
    pub command: Option<String>,
    pub verification: Option<Instruction>,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Instruction {
    pub advice: Message,
    pub command: String,
}

impl NextStep {
    pub fn without_command(advice: Message) -> Self {
        Self { preparation: None, advice, command: None, verification: None }
    }

    pub fn new(advice: Message, command: String) -> Self {
        Self { command: Some(command), ..Self::without_command(advice) }
    }

    pub fn after(self, advice: Message, command: String) -> Self {
        Self { preparation: Some(Instruction { advice, command }), ..self }
    }

    pub fn verified_by(self, advice: Message, command: String) -> Self {
        Self { verification: Some(Instruction { advice, command }), ..self }
    }
}

impl PartialEq for Format {
    fn eq(&self, other: &Self) -> bool {
        self.key == other.key
    }
}

impl Format {
    /// The option beside the formats, where there are many clients.
    pub const EACH_OWN: Message = message!("Each client's own");

    pub fn has(&self, option: FormatOption) -> bool {
        self.options.contains(&option)
    }

    pub fn file_name(&self, client_name: &str) -> String {
        self.file_name_with_suffix(client_name, "")
    }

    pub fn file_name_with_suffix(&self, client_name: &str, suffix: &str) -> String {
        format!("{FILE_NAME_START}{}{suffix}{}", file_stem(client_name), self.file_ending)
    }

    pub fn file(&self, snippet: &Snippet) -> String {
        self.file_prefix.to_owned() + &(self.render)(snippet)
    }

    /// What the consumer that reads this format has against the client's role and methods.
    pub fn objections_to_client(&self, client: &Client) -> Vec<Objection> {
        let Some(purpose) = self.purpose else { return Vec::new() };
        let to_role = client.role().and_then(|role| purpose.objection_to_role(&role));
        let to_methods = purpose.objection_to_methods(&client.usable_methods());
        to_role.into_iter().chain(to_methods.map(Objection::from)).collect()
    }

    /// Why this format cannot work here.
    pub fn objections(&self, snippet: &Snippet) -> Vec<Objection> {
        let client = snippet.client;
        let mut objections = Vec::new();
        if client.role().is_none() {
            objections.push(NO_ROLE.into());
        }
        let sends_secret = Method::ALL.into_iter().any(|method| client.allows(method));
        if !client.methods.is_empty() && !sends_secret {
            objections.push(NO_METHOD.into());
        }
        objections.extend(self.objections_to_client(client));
        objections.extend((self.objection)(snippet).map(Objection::from));
        objections
    }
}
