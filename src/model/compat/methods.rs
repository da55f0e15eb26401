//! Released methods that Turbokeys no longer calls, on types that it still uses.

use std::sync::Arc;

use crate::model::Timestamp;
use crate::model::client::Client;
use crate::model::fleet::Fleet;
use crate::model::fleet::basic_finding::BasicFinding;
use crate::model::fleet::finding::Finding;
use crate::model::fleet::query::{Sort, Subset};
use crate::model::fleet::replacement::CreatedHere;
use crate::model::instance::Instance;
use crate::model::instance::settings::{self, SettingsError};
use crate::model::text::LowerNfkd;
use crate::model::token::cause::Cause;

impl Fleet {
    pub fn new(
        clients: Vec<impl Into<Arc<Client>>>,
        now: Timestamp,
        lower_nfkd: LowerNfkd,
    ) -> Self {
        let clients = clients.into_iter().map(Into::into).collect();
        Self::knowing(&CreatedHere::new(), clients, now, lower_nfkd)
    }

    pub fn next_free_name(&self, name: &str) -> String {
        self.name_after(name, None)
    }

    pub fn count_with(&self, finding: BasicFinding) -> usize {
        self.entries().iter().filter(|entry| entry.has(Finding::Basic(finding))).count()
    }
}

impl Sort {
    pub fn apply(self, fleet: Arc<Fleet>) -> Subset {
        self.of(&fleet)
    }
}

impl Cause {
    /// The cause, then the remedy.
    pub fn wording(&self) -> (String, String) {
        (self.statement(), self.remedy())
    }
}

impl Instance {
    pub fn from_settings(json: &str, origin: &str) -> Result<Self, String> {
        settings::read(json, origin).map_err(|error| match error {
            SettingsError::NotAnObject => "it is not a JSON object".into(),
            SettingsError::NotText { key } => format!("{key} must be text"),
            SettingsError::BadPath { key, example } => {
                format!("{key} must be a path on this origin, such as {example}")
            }
            SettingsError::BadOrigin => {
                "instanceUrl must be a scheme and a host, such as https://turbonomic.example.com"
                    .into()
            }
        })
    }
}
