use std::sync::Arc;

use super::Fleet;
use super::replacement::Replacement;
use crate::model::client::Client;

/// A client that the user wants to delete, with the replacements that the screen showed for it.
#[derive(Clone, Debug, PartialEq)]
pub struct ToDelete {
    pub client: Arc<Client>,
    pub replacements: Vec<Replacement>,
}

impl ToDelete {
    pub fn in_fleet(client: &Arc<Client>, fleet: &Fleet) -> Self {
        let replacements = fleet.get(&client.id).map(|entry| entry.replacements.clone());
        Self { client: client.clone(), replacements: replacements.unwrap_or_default() }
    }
}
