use std::sync::Arc;

use crate::model::client::Client;
use crate::model::client::draft::NewClient;
use crate::model::fleet::Fleet;
use crate::model::handover::{Destination, Purpose};

/// Who is responsible for a client, and why it exists. These stay in files, and never go to the server.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct Remarks {
    pub owner: String,
    pub note: String,
}

/// A client to create, and where its credentials will go.
#[derive(Clone, Debug, PartialEq)]
pub struct PlannedClient {
    pub client: NewClient,
    pub purpose: Option<&'static Purpose>,
    pub destination: Destination,
    pub remarks: Arc<Remarks>,
    /// The old client that this one replaces.
    pub replaces: Option<Arc<Client>>,
    /// The clients that the old client itself replaced. A Secret may still hold one of them.
    pub earlier_ids: Vec<String>,
    /// How many consumers are known to use the old client, this one included.
    pub old_consumers: usize,
}

impl PlannedClient {
    pub fn new(client: NewClient, purpose: Option<&'static Purpose>) -> Self {
        let destination = Destination::usual_for(purpose.or(Purpose::implied_by(&client.role)));
        Self {
            client,
            purpose,
            destination,
            remarks: Arc::default(),
            replaces: None,
            earlier_ids: Vec::new(),
            old_consumers: 0,
        }
    }

    pub fn replacing(self, old: &Arc<Client>, fleet: &Fleet) -> Self {
        let earlier_ids = fleet.ids_replaced_by(&old.id);
        Self { replaces: Some(old.clone()), earlier_ids, old_consumers: 1, ..self }
    }
}
