//! One wanted client. A file, the list's selection and the Probes screen all give these.

use std::sync::Arc;

use super::Note;
use super::file::{Position, Problem};
use super::settings::ClientSettings;
use crate::model::client::Client;
use crate::model::client::draft::NewClient;
use crate::model::handover::Purpose;
use crate::model::inventory::{Facts, InstanceSettings};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Source {
    File,
    /// A row with an ID in one of our own downloads, which is a record of the past.
    Export,
    /// The user has selected this client or probe for a rotation.
    Selection,
}

#[derive(Clone, Debug, PartialEq)]
pub struct Wanted {
    pub client: NewClient,
    pub purpose: Option<&'static Purpose>,
    pub states_methods: bool,
}

impl Wanted {
    /// If the row leaves the methods to its purpose, an existing client may have only one of those.
    pub fn settings_for(&self, existing: &Client) -> ClientSettings {
        let mut wanted = self.client.preview();
        if !self.states_methods
            && self.client.methods.len() > 1
            && !existing.usable_methods().is_empty()
        {
            wanted.methods.clone_from(&existing.methods);
        }
        ClientSettings::of(&wanted)
    }
}

#[derive(Clone, Debug, PartialEq)]
pub struct Row {
    pub source: Source,
    /// Where the row is in its file, and the line on which it starts.
    pub place: Option<(Position, usize)>,
    /// The existing client that the row is about.
    pub id: Option<String>,
    pub name: String,
    pub wanted: Result<Wanted, Vec<Note>>,
    /// Only what the row states, without defaults.
    pub facts: Arc<Facts>,
    pub instance: InstanceSettings,
    /// The owner of a selected probe's Secret.
    pub secret_owner: String,
}

impl Row {
    /// Whether the row's errors do not matter if its client exists: the row states no role, or it is an
    /// export of settings that the form would refuse.
    pub fn only_lacks_settings(&self) -> bool {
        self.wanted.as_ref().err().into_iter().flatten().all(|note| match note {
            Note::Unreadable(error) if self.source == Source::Export => error.is_about_settings,
            note => matches!(note, Note::Unreadable(error) if error.problem == Problem::NoRole),
        })
    }

    pub fn position(&self) -> Position {
        self.place.map_or(Position::Entry(1), |(position, _)| position)
    }
}
