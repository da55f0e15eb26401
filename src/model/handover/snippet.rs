//! The inputs that a format needs to render a snippet.

use super::sealing::Sealed;
use super::{Destination, quote};
use crate::model::client::Client;
use crate::model::client::secret::{MASK, Secret};
use crate::model::instance::Instance;
use crate::model::instance::version::Version;
use crate::model::text::one_line;

/// The Terraform provider reads this variable, so every format uses the same name.
pub const SECRET_VARIABLE: &str = "TURBO_CLIENT_SECRET";
pub const ID_VARIABLE: &str = "TURBO_CLIENT_ID";
const ROLE_PLACEHOLDER: &str = "THE_CLIENT_ROLE";

#[derive(Clone, Copy, Debug)]
pub struct Snippet<'a> {
    pub instance: &'a Instance,
    pub version: Option<&'a Version>,
    pub client: &'a Client,
    /// Without it, only code can be written.
    pub secret: Option<&'a Secret>,
    /// Replaces the secret's literal with the mask. `secret::unmask` relies on nothing else
    /// changing.
    pub is_masked: bool,
    pub destination: &'a Destination,
    pub sealed: Option<&'a Sealed>,
}

impl<'a> Snippet<'a> {
    pub fn new(instance: &'a Instance, client: &'a Client, destination: &'a Destination) -> Self {
        Self {
            instance,
            version: None,
            client,
            secret: None,
            is_masked: false,
            destination,
            sealed: None,
        }
    }

    /// The secret as `write` quotes it.
    pub(super) fn secret_as(&self, write: fn(&str) -> String) -> String {
        let secret = self.secret.filter(|_| !self.is_masked);
        secret.map_or_else(|| format!("\"{MASK}\""), |secret| write(secret.expose()))
    }

    /// One line, with the name quoted for a shell.
    pub(super) fn title(&self) -> String {
        format!("Turbonomic client {}", quote::shell(&one_line(self.client.label(), 80)))
    }

    pub fn role(&self) -> String {
        self.client.role().unwrap_or_else(|| ROLE_PLACEHOLDER.into())
    }

    pub fn token_url(&self) -> String {
        self.instance.url_of(&self.instance.token_path)
    }
}
