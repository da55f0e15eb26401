use std::sync::Arc;

use super::Fleet;
use crate::model::client::Client;

/// A client that the user wants to delete, with the replacement that the screen showed for it.
#[derive(Clone, Debug, PartialEq)]
pub struct ToDelete {
    pub client: Arc<Client>,
    pub replacement: Option<Arc<Client>>,
}

impl ToDelete {
    pub fn in_fleet(client: &Arc<Client>, fleet: &Fleet) -> Self {
        let replacement = fleet.get(&client.id).and_then(|entry| entry.replacement.clone());
        Self { client: client.clone(), replacement }
    }
}
