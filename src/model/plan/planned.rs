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
    /// The client whose twin it is.
    pub replaces: Option<Arc<Client>>,
}

impl PlannedClient {
    pub fn new(client: NewClient) -> Self {
        Self { client, purpose: None, destination: Destination::default(), replaces: None }
    }
}
