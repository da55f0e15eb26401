//! One line of a plan.

use std::sync::Arc;

use super::Order;
use crate::model::client::draft::{Draft, NewClient};
use crate::model::client::lifetime::{self, DEFAULT_SECONDS};
use crate::model::client::{Client, Method, role};
use crate::model::fleet::{Entry, Fleet};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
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

    /// In the plan's download, so it never changes.
    pub fn label(self) -> &'static str {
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

    pub fn offers_deletion(self) -> bool {
        matches!(self, Self::Superseded | Self::NotInFile)
    }
}

#[derive(Clone, Debug, PartialEq)]
pub struct Step {
    pub action: Action,
    pub name: String,
    /// In the file.
    pub line: Option<usize>,
    /// The client on the instance that it speaks of.
    pub client: Option<Arc<Client>>,
    pub successor: Option<Arc<Client>>,
    pub order: Option<Order>,
    /// The differences, or the reasons for the action.
    pub details: Vec<String>,
    pub warnings: Vec<String>,
}

impl Step {
    pub(super) fn new(action: Action, name: &str, details: Vec<String>) -> Self {
        Self {
            action,
            name: name.into(),
            line: None,
            client: None,
            successor: None,
            order: None,
            details,
            warnings: Vec::new(),
        }
    }

    /// For a client that nothing claims.
    pub(super) fn left_over(entry: &Entry) -> Self {
        let (action, details) = match &entry.successor {
            Some(successor) => (
                Action::Superseded,
                vec![format!("By its name, “{}” has taken its place.", successor.short_label())],
            ),
            None => (Action::NotInFile, Vec::new()),
        };
        Self {
            client: Some(entry.client.clone()),
            successor: entry.successor.clone(),
            ..Self::new(action, entry.client.label(), details)
        }
    }

    /// Creates a client, as the twin of `old` if there is one.
    pub(super) fn ordering(
        order: Order,
        name: &str,
        old: Option<&Arc<Client>>,
        fleet: &Fleet,
    ) -> Self {
        let mut details = old.map(|old| differences(&order.client, old)).unwrap_or_default();
        details.extend(old.map(|_| format!("The twin is named “{}”.", order.client.name)));
        let action = if old.is_some() { Action::Replace } else { Action::Create };
        Self {
            warnings: warnings(&order, fleet),
            order: Some(order),
            client: old.cloned(),
            ..Self::new(action, name, details)
        }
    }

    /// The role, methods and lifetime: the wanted ones, or else the client's.
    pub fn settings(&self) -> [String; 3] {
        let wanted = self.order.as_ref().map(|order| settings_of(&described(&order.client)));
        wanted.or_else(|| self.client.as_deref().map(settings_of)).unwrap_or_default()
    }

    pub(super) fn essence(&self) -> impl PartialEq {
        (
            self.action,
            &self.name,
            self.client.as_ref().map(|client| &client.id),
            &self.order,
            &self.details,
        )
    }
}

fn described(wanted: &NewClient) -> Client {
    let mut client = Client::default();
    wanted.complete(&mut client);
    client
}

/// In one spelling, with the server's defaults filled in.
fn settings_of(client: &Client) -> [String; 3] {
    let allowed = Method::ALL.into_iter().filter(|method| client.allows(*method));
    let default = client.methods.is_empty().then_some(Method::Basic);
    let mut methods: Vec<&str> = allowed.chain(default).map(Method::label).collect();
    methods.extend(
        client.methods.iter().map(String::as_str).filter(|name| Method::from_wire(name).is_none()),
    );
    let roles = if client.scopes.is_empty() { "none".into() } else { client.roles().join(", ") };
    [roles, methods.join(", "), lifetime::in_words(client.ttl_seconds.unwrap_or(DEFAULT_SECONDS))]
}

/// Of the settings. The name is matched, not compared.
pub(super) fn differences(wanted: &NewClient, client: &Client) -> Vec<String> {
    let pairs = settings_of(client).into_iter().zip(settings_of(&described(wanted)));
    let differing = ["Role", "Methods", "Token lifetime"]
        .into_iter()
        .zip(pairs)
        .filter(|(_, (old, new))| old != new);
    differing.map(|(field, (old, new))| format!("{field}: {old} → {new}")).collect()
}

fn warnings(Order { client, consumer, .. }: &Order, fleet: &Fleet) -> Vec<String> {
    let draft = Draft {
        name: client.name.clone(),
        role: client.role.clone(),
        post: client.methods.contains(&Method::Post),
        lifetime: client.ttl_seconds.to_string(),
        ..Draft::default()
    };
    let form = draft.warnings_for(*consumer, fleet);
    let unknown_role = if role::is_known(&client.role) { "" } else { role::allows(&client.role) };
    [form.name, unknown_role.into(), form.role, form.methods, form.lifetime]
        .into_iter()
        .filter(|warning| !warning.is_empty())
        .collect()
}
