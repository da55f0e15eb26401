//! Where a client's credentials go, as far as its row in a file says.

use super::Options;

#[derive(Clone, Debug, Default, PartialEq)]
pub struct Destination {
    pub namespace: Option<String>,
    pub secret_name: Option<String>,
}

impl Destination {
    /// `chosen` fills in what the row leaves open.
    pub fn options(&self, chosen: &Options) -> Options {
        Options {
            namespace: self.namespace.as_ref().unwrap_or(&chosen.namespace).clone(),
            secret_name: self.secret_name.as_ref().unwrap_or(&chosen.secret_name).clone(),
            ..chosen.clone()
        }
    }
}
