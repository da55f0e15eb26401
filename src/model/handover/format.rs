//! A format that credentials can be handed over in, and the steps to take with the saved file.

use super::{Objection, Purpose, Snippet};
use crate::i18n::Message;
use crate::model::client::{Client, Method};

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

pub struct Format {
    /// The format's name in files and on screen. It is a product name, so it is not translated.
    pub key: &'static str,
    pub other_names: &'static [&'static str],
    pub file_ending: &'static str,
    /// Code never contains a secret, and reads it from the environment. Data always contains one.
    pub is_code: bool,
    /// Text that a downloaded file must start with, but a pasted snippet must not.
    pub file_prefix: &'static str,
    /// Set if only one kind of consumer reads this format. That purpose's objections then apply.
    pub purpose: Option<&'static Purpose>,
    pub options: &'static [FormatOption],
    pub(super) render: fn(&Snippet) -> String,
    pub objection: fn(&Snippet) -> Option<Message>,
    /// `stem` is the file's name without its ending. The `.env` that comes with code has the same.
    pub next_steps: fn(&Snippet, stem: &str) -> Vec<Instruction>,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Instruction {
    pub advice: Message,
    pub command: Option<String>,
}

impl Instruction {
    pub fn new(advice: Message, command: String) -> Self {
        Self { advice, command: Some(command) }
    }
}

/// A format and its purpose refer to each other, so a derived implementation would never end.
impl std::fmt::Debug for Format {
    fn fmt(&self, formatter: &mut std::fmt::Formatter) -> std::fmt::Result {
        formatter.write_str(self.key)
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

    pub fn is_sealed(&self) -> bool {
        self.has(FormatOption::SealingCertificate)
    }

    /// None for data whose secret is not at hand, or is not yet sealed.
    pub fn text(&self, snippet: &Snippet) -> Option<String> {
        let is_ready = snippet.secret.is_some() && (!self.is_sealed() || snippet.sealed.is_some());
        let secret = snippet.secret.filter(|_| !self.is_code);
        (self.is_code || is_ready).then(|| (self.render)(&Snippet { secret, ..*snippet }))
    }

    pub fn file(&self, snippet: &Snippet) -> Option<String> {
        Some(self.file_prefix.to_owned() + &self.text(snippet)?)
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
