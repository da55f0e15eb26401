//! An OAuth client as the server describes it.

pub mod draft;
pub mod lifetime;
pub mod response;
pub mod role;
pub mod secret;
pub mod task;
pub mod warning;

use std::collections::BTreeMap;

use crate::model::Timestamp;
use crate::model::client::secret::Secret;
use crate::model::text::{is_blank, short_name};

enum_table! {
    /// How a client presents its secret to the token endpoint.
    pub enum Method;
    pub fn label() -> &'static str;
    Basic => tr!("Basic auth header"),
    Post => tr!("Request body"),
}

impl Method {
    pub fn wire_name(self) -> &'static str {
        match self {
            Self::Basic => "client_secret_basic",
            Self::Post => "client_secret_post",
        }
    }

    pub fn from_wire(name: &str) -> Option<Self> {
        Self::ALL.into_iter().find(|method| method.wire_name().eq_ignore_ascii_case(name))
    }
}

/// Only the ID is certain: the server may omit any other field.
#[derive(Clone, Debug, Default, PartialEq, Eq, Hash)]
pub struct Client {
    pub id: String,
    pub name: String,
    pub scopes: Vec<String>,
    /// The methods as the API names them, including any that Turbokeys does not know.
    pub methods: Vec<String>,
    pub grant_types: Vec<String>,
    pub audience: Vec<String>,
    pub ttl_seconds: Option<u64>,
    pub created_at: Option<Timestamp>,
    /// Every other field that the server sent. Each value is its JSON, as the server wrote it.
    pub other_fields: BTreeMap<String, String>,
}

impl Client {
    /// The name to show for the client, or its ID if the name is blank.
    pub fn label(&self) -> &str {
        if self.name.chars().all(is_blank) { &self.id } else { &self.name }
    }

    /// The label, cut to fit in a sentence.
    pub fn short_label(&self) -> String {
        short_name(self.label())
    }

    pub fn roles(&self) -> Vec<String> {
        self.scopes.iter().map(|scope| role::from_scope(scope)).collect()
    }

    /// The role to request tokens for. Turbonomic gives each client exactly one role.
    pub fn role(&self) -> Option<String> {
        let is_role = |scope: &&String| role::from_scope(scope) != **scope;
        self.scopes.iter().find(is_role).map(|scope| role::from_scope(scope))
    }

    pub fn allows(&self, method: Method) -> bool {
        self.methods.iter().any(|name| Method::from_wire(name) == Some(method))
    }

    /// The client's known methods, or the server's default method if the client lists none of them.
    pub fn usable_methods(&self) -> Vec<Method> {
        let known: Vec<_> = Method::ALL.into_iter().filter(|method| self.allows(*method)).collect();
        if known.is_empty() { vec![Method::Basic] } else { known }
    }

    /// Prefers the request body, because a Basic header needs an extra encoding step.
    pub fn preferred_method(&self) -> Method {
        if self.allows(Method::Post) { Method::Post } else { Method::Basic }
    }

    pub fn method_labels(&self) -> Vec<String> {
        self.methods.iter().map(|name| method_label(name).to_owned()).collect()
    }

    /// False if either time is unknown, or if both clients were created in the same second.
    pub fn is_newer_than(&self, other: &Self) -> bool {
        other.created_at.is_some() && self.created_at > other.created_at
    }

    pub fn is_probe(&self) -> bool {
        self.role().as_deref() == Some(role::PROBE_ADMIN)
    }
}

/// The label of a method, or the API's name for it if Turbokeys does not know the method.
pub fn method_label(wire_name: &str) -> &str {
    Method::from_wire(wire_name).map_or(wire_name, |method| method.label())
}

/// A client that was just created, with the secret that the server gives only once.
#[derive(Clone, Debug, PartialEq)]
pub struct NewCredentials {
    pub client: Client,
    pub secret: Secret,
}
