//! One line of a plan.

use std::sync::Arc;

use super::reason::{Caution, Reason};
use super::settings::ClientSettings;
use crate::model::Timestamp;
use crate::model::client::{Client, role};
use crate::model::fleet::Fleet;
use crate::model::fleet::replacement::Replacement;
use crate::model::fleet::to_delete::ToDelete;
use crate::model::handover::{Destination, PlannedClient};
use crate::model::inventory::Facts;
use crate::model::text::short_name;

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Action {
    Create,
    Replace,
    Unchanged,
    Ambiguous,
    Error,
    Superseded,
    NotInFile,
}

impl Action {
    pub const ALL: [Self; 7] = [
        Self::Create,
        Self::Replace,
        Self::Unchanged,
        Self::Ambiguous,
        Self::Error,
        Self::Superseded,
        Self::NotInFile,
    ];

    /// The value in the downloaded plan. Programs read it, so it never changes.
    pub fn key(self) -> &'static str {
        match self {
            Self::Create => "Create",
            Self::Replace => "Replace",
            Self::Unchanged => "Unchanged",
            Self::Ambiguous => "Ambiguous",
            Self::Error => "Error",
            Self::Superseded => "Superseded",
            Self::NotInFile => "Not in file",
        }
    }

    pub fn label(self) -> &'static str {
        match self {
            Self::Create => tr!("Create"),
            Self::Replace => tr!("Replace"),
            Self::Unchanged => tr!("Unchanged"),
            Self::Ambiguous => tr!("Ambiguous"),
            Self::Error => tr!("Error"),
            Self::Superseded => tr!("Superseded"),
            Self::NotInFile => tr!("Not in file"),
        }
    }
}

#[derive(Clone, Debug, PartialEq)]
pub struct Step {
    pub action: Action,
    pub name: String,
    /// The row's line number in the file.
    pub line: Option<usize>,
    /// The existing client that this step is about.
    pub client: Option<Arc<Client>>,
    /// The replacements of a Superseded client.
    pub replacements: Vec<Replacement>,
    /// The client that applying the plan will create.
    pub planned: Option<Box<PlannedClient>>,
    /// Set if the row could be read.
    pub destination: Option<Box<Destination>>,
    /// When the client is, or was, due for rotation.
    pub due_at: Option<Timestamp>,
    /// The owner and the note, from the row or else from the inventory.
    pub facts: Arc<Facts>,
    pub reasons: Vec<Reason>,
    pub cautions: Vec<Caution>,
}

impl Step {
    pub(super) fn new(action: Action, name: &str, reasons: Vec<Reason>) -> Self {
        Self {
            action,
            name: name.into(),
            line: None,
            client: None,
            replacements: Vec::new(),
            planned: None,
            destination: None,
            due_at: None,
            facts: Arc::default(),
            reasons,
            cautions: Vec::new(),
        }
    }

    /// Builds the step for a client that no row matches.
    pub(super) fn left_over(client: &Arc<Client>, replacements: Vec<Replacement>) -> Self {
        let action = if replacements.is_empty() { Action::NotInFile } else { Action::Superseded };
        let reasons = replacements.iter().map(Reason::of_replacement).collect();
        let other_roles = replacements.iter().filter_map(|new| new.other_role_than(client));
        Self {
            client: Some(client.clone()),
            cautions: other_roles.map(Caution::OtherRole).collect(),
            replacements,
            ..Self::new(action, client.label(), reasons)
        }
    }

    /// `reasons` are listed before the differences from the old client.
    pub(super) fn creating(
        planned: PlannedClient,
        name: &str,
        mut reasons: Vec<Reason>,
        fleet: &Fleet,
    ) -> Self {
        let new = &planned.client;
        if let Some(old) = &planned.replaces {
            let differences =
                ClientSettings::of(old).differences_to(&ClientSettings::of(&new.preview()));
            reasons.extend(differences.into_iter().map(Box::new).map(Reason::Differs));
            reasons.push(Reason::ReplacementNamed(short_name(&new.name)));
        }
        let warnings = new.warnings(planned.purpose, fleet);
        let mut cautions: Vec<_> = warnings.into_iter().map(Caution::OfSettings).collect();
        if !role::is_known(&new.role) {
            cautions.push(Caution::UnknownRole);
        }
        let action = if planned.replaces.is_some() { Action::Replace } else { Action::Create };
        Self {
            client: planned.replaces.clone(),
            facts: planned.facts.clone(),
            planned: Some(Box::new(planned)),
            cautions,
            ..Self::new(action, name, reasons)
        }
    }

    /// The planned client's settings, or else the existing client's.
    pub fn settings(&self) -> Option<ClientSettings> {
        match &self.planned {
            Some(planned) => Some(ClientSettings::of(&planned.client.preview())),
            None => self.client.as_deref().map(ClientSettings::of),
        }
    }

    pub fn needs_attention(&self) -> bool {
        self.action != Action::Unchanged
            || !self.cautions.is_empty()
            || self.reasons.iter().any(|reason| matches!(reason, Reason::History(_)))
    }

    /// Returns the step's client if the user may choose to replace it.
    pub fn replaceable(&self) -> Option<&Arc<Client>> {
        let is_as_its_row_says = self.action == Action::Unchanged && self.destination.is_some();
        if is_as_its_row_says { self.client.as_ref() } else { None }
    }

    /// Returns the step's client if no row matches or mentions it.
    pub(super) fn to_delete(&self) -> Option<ToDelete> {
        let is_mentioned =
            self.reasons.iter().any(|reason| matches!(reason, Reason::Mentioned { .. }));
        if is_mentioned || !matches!(self.action, Action::Superseded | Action::NotInFile) {
            return None;
        }
        Some(ToDelete::new(self.client.as_ref()?, self.replacements.clone()))
    }

    /// Whether the two steps look the same to the user.
    pub(super) fn reads_as(&self, other: &Self) -> bool {
        let client_id = |step: &Self| step.client.as_ref().map(|client| client.id.clone());
        let new_client = |step: &Self| step.planned.as_ref().map(|planned| planned.client.clone());
        self.action == other.action
            && self.name == other.name
            && self.reasons == other.reasons
            && self.destination == other.destination
            && client_id(self) == client_id(other)
            && new_client(self) == new_client(other)
    }
}
