use std::sync::Arc;

use super::Fleet;
use super::replacement::Replacement;
use crate::model::client::Client;

/// A client that the user wants to delete, with the replacements that the screen showed for it.
#[derive(Clone, Debug, PartialEq)]
pub struct ToDelete {
    pub client: Arc<Client>,
    pub replacements: Vec<Replacement>,
    /// Whether the deletion waits for a replacement whose secret is not saved.
    pub is_guarded: bool,
}

impl ToDelete {
    pub fn new(client: &Arc<Client>, replacements: Vec<Replacement>) -> Self {
        Self { client: client.clone(), replacements, is_guarded: true }
    }

    /// For a client that must go whatever else exists, because a leak cannot wait.
    pub fn at_once(client: &Arc<Client>) -> Self {
        Self { is_guarded: false, ..Self::new(client, Vec::new()) }
    }

    pub fn in_fleet(client: &Arc<Client>, fleet: &Fleet) -> Self {
        let replacements = fleet.get(&client.id).map(|entry| entry.replacements.clone());
        Self::new(client, replacements.unwrap_or_default())
    }
}
