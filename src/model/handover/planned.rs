use std::sync::Arc;

use crate::model::client::Client;
use crate::model::client::draft::NewClient;
use crate::model::handover::{Destination, Purpose};

/// A client to create, and where its credentials will go.
#[derive(Clone, Debug, PartialEq)]
pub struct PlannedClient {
    pub client: NewClient,
    pub purpose: Option<&'static Purpose>,
    pub destination: Destination,
    /// The old client that this one replaces.
    pub replaces: Option<Arc<Client>>,
}

impl PlannedClient {
    pub fn new(client: NewClient, purpose: Option<&'static Purpose>) -> Self {
        let destination = Destination::usual_for(purpose.or(Purpose::implied_by(&client.role)));
        Self { client, purpose, destination, replaces: None }
    }
}
