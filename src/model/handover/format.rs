//! A format that credentials can be handed over in, and the steps to take with the saved file.

use super::{Objection, Purpose, Snippet};
use crate::i18n::Message;
use crate::model::client::{Client, Method};
use crate::model::text::file_stem;

/// The prefix also stops the file of a client named "json" or "ssl" from shadowing a Python module.
pub(super) const FILE_NAME_START: &str = "turbonomic-";
const NO_ROLE: Message = message!(
    "The server lists no role for this client, and a token without a role does not work. Replace \
     the client, and choose a role."
);
const NO_METHOD: Message = message!(
    "This client cannot get a token with a secret, because it allows neither “Basic auth header” \
     nor “Request body”. Replace the client, and select one of them."
);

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
    /// The format's name in files and on screen. It is a product name, so it is not translated.
    pub key: &'static str,
    pub other_names: &'static [&'static str],
    pub file_ending: &'static str,
    /// Text that a downloaded file must start with, but a pasted snippet must not.
    pub file_prefix: &'static str,
    /// Set if only one kind of consumer reads this format. That purpose's objections then apply.
    pub purpose: Option<&'static Purpose>,
    pub options: &'static [FormatOption],
    pub render: fn(&Snippet) -> String,
    pub objection: fn(&Snippet) -> Option<Message>,
    pub next_step: fn(&Snippet, file: &str) -> NextStep,
}

/// What to do with a saved file. The user follows the fields in order.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct NextStep {
    /// One command for each kind of secret store, of which the user runs one.
    pub stores: Vec<Instruction>,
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
        Self { stores: Vec::new(), preparation: None, advice, command: None, verification: None }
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
    /// The extra option in the “Format” select when there are several clients.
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

    /// Why the consumer that reads this format would not work with the client's role or methods.
    pub fn objections_to_client(&self, client: &Client) -> Vec<Objection> {
        let Some(purpose) = self.purpose else { return Vec::new() };
        let to_role = client.role().and_then(|role| purpose.objection_to_role(&role));
        let to_methods = purpose.objection_to_methods(&client.usable_methods());
        to_role.into_iter().chain(to_methods.map(Objection::from)).collect()
    }

    /// Every reason why this format would not work for the snippet's client and instance.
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
