//! One line of a plan.

use std::sync::Arc;

use super::Note;
use super::settings::ClientSettings;
use crate::model::Timestamp;
use crate::model::fleet::Entry;
use crate::model::handover::{Destination, PlannedClient};
use crate::model::inventory::Facts;

enum_table! {
    #[derive(Default)]
    pub enum Action;
    /// Its English text is also the value in the downloaded plan, so that never changes.
    pub fn label() -> &'static str;
    Create => tr!("Create"),
    Replace => tr!("Replace"),
    #[default]
    Unchanged => tr!("Unchanged"),
    Deleted => tr!("Deleted"),
    Ambiguous => tr!("Ambiguous"),
    Error => tr!("Error"),
    Superseded => tr!("Superseded"),
    NotInFile => tr!("Not in file"),
}

#[derive(Clone, Debug, Default, PartialEq)]
pub struct Step {
    /// The step's position in the plan.
    pub number: usize,
    pub action: Action,
    /// The action before any choice of the user's.
    pub proposed: Action,
    /// None for a row that cannot get a new client.
    pub is_selected: Option<bool>,
    pub name: String,
    /// The row's line number in the file.
    pub line: Option<usize>,
    pub row_id: Option<String>,
    pub wanted: Option<ClientSettings>,
    /// The existing client that this step is about.
    pub client: Option<Arc<Entry>>,
    /// The client that applying this step creates.
    pub planned: Option<Box<PlannedClient>>,
    pub destination: Option<Box<Destination>>,
    /// A selected row's destination as text, which may not be valid.
    pub typed: Option<Box<Facts>>,
    /// When the client is, or was, due for rotation.
    pub due_at: Option<Timestamp>,
    /// The owner and the note, from the row or else from the inventory.
    pub facts: Arc<Facts>,
    pub notes: Vec<Note>,
}

impl Step {
    pub(super) fn new(number: usize, name: &str, client: Option<&Arc<Entry>>) -> Self {
        // A secret that this page has received is on screen.
        let may_be_lost = client.is_some_and(|entry| entry.unsaved.is_some() && !entry.is_new);
        let notes = Vec::from_iter(may_be_lost.then_some(Note::SecretMayBeLost));
        Self { number, name: name.into(), client: client.cloned(), notes, ..Self::default() }
    }

    pub(super) fn refused(self, action: Action, notes: Vec<Note>) -> Self {
        Self { action, proposed: action, notes, ..self }
    }

    /// The row's settings, or else the existing client's.
    pub fn settings(&self) -> Option<ClientSettings> {
        self.wanted.clone().or_else(|| Some(ClientSettings::of(&self.client.as_ref()?.client)))
    }

    /// Whether the row's ID has led to another client.
    pub fn has_other_client(&self) -> bool {
        let id = self.client.as_ref().map(|entry| &entry.client.id);
        self.row_id.as_ref().zip(id).is_some_and(|(stated, own)| stated != own)
    }

    /// Whether applying either step would do the same.
    pub fn acts_as(&self, other: &Self) -> bool {
        let effect = |step: &Self| {
            let PlannedClient { client, destination, replaces, .. } = *step.planned.clone()?;
            Some((client, destination, replaces.map(|old| old.id.clone())))
        };
        effect(self) == effect(other)
    }
}
