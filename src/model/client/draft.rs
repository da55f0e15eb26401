//! The new-client form's values, and what is wrong with them.

use super::lifetime::{self, DEFAULT_SECONDS, LifetimeError};
use super::role::{self, ADMINISTRATOR, OBSERVER, RoleError};
use super::{Client, Method};
use crate::i18n::Message;
use crate::model::fleet::Fleet;
use crate::model::handover::Purpose;
use crate::model::instance::user::User;
use crate::model::text::tidy;

pub const ADMINISTRATOR_ONLY: Message =
    message!("Only an ADMINISTRATOR may create an ADMINISTRATOR client.");

/// The form's values as the user typed them, before validation.
#[derive(Clone, Debug, PartialEq)]
pub struct Draft {
    pub purpose: Option<&'static Purpose>,
    pub name: String,
    pub role: String,
    pub methods: Vec<Method>,
    pub lifetime: String,
}

/// A validated draft, ready to be sent to the server.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct NewClient {
    pub name: String,
    pub role: String,
    pub methods: Vec<Method>,
    pub ttl_seconds: u64,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Field {
    Name,
    Role,
    Methods,
    Lifetime,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, thiserror::Error)]
pub enum DraftError {
    #[error("{}", tr!("Enter a name that says what uses this client."))]
    NoName,
    #[error(transparent)]
    Role(RoleError),
    #[error("{ADMINISTRATOR_ONLY}")]
    AdministratorOnly,
    #[error("{}", tr!("Choose at least one method."))]
    NoMethod,
    #[error(transparent)]
    Lifetime(LifetimeError),
}

impl DraftError {
    pub fn field(self) -> Field {
        match self {
            Self::NoName => Field::Name,
            Self::Role(_) | Self::AdministratorOnly => Field::Role,
            Self::NoMethod => Field::Methods,
            Self::Lifetime(_) => Field::Lifetime,
        }
    }
}

impl Default for Draft {
    fn default() -> Self {
        Self {
            purpose: None,
            name: String::new(),
            role: OBSERVER.into(),
            methods: vec![Method::Basic],
            lifetime: DEFAULT_SECONDS.to_string(),
        }
    }
}

impl Draft {
    /// A draft with the settings of `client` and a name that is not in use.
    pub fn replacement_of(client: &Client, fleet: &Fleet) -> Self {
        Self { name: fleet.replacement_name(client.label(), &client.id), ..Self::copy_of(client) }
    }

    pub fn copy_of(client: &Client) -> Self {
        let role = client.role().unwrap_or_default();
        Self {
            purpose: Purpose::implied_by(&role),
            name: client.label().into(),
            role,
            methods: client.usable_methods(),
            lifetime: client.ttl_seconds.unwrap_or(DEFAULT_SECONDS).to_string(),
        }
    }

    /// An empty setting becomes the default, or that of the role's purpose.
    pub fn with_defaults(self) -> Self {
        let role = role::parse(&self.role).unwrap_or(self.role);
        let mut usual = Self::default();
        usual.set_purpose(Purpose::implied_by(&role));
        let or = |text: String, usual| if text.is_empty() { usual } else { text };
        Self {
            purpose: usual.purpose,
            name: self.name,
            role: or(role, usual.role),
            methods: if self.methods.is_empty() { usual.methods } else { self.methods },
            lifetime: or(self.lifetime, usual.lifetime),
        }
    }

    /// Choosing a purpose also sets the role, the method and the lifetime.
    pub fn set_purpose(&mut self, purpose: Option<&'static Purpose>) {
        self.purpose = purpose;
        if let Some(purpose) = purpose {
            self.role = purpose.role.into();
            self.methods = purpose.methods.to_vec();
            self.lifetime = purpose.lifetime_seconds.to_string();
        }
    }

    pub fn set_method(&mut self, method: Method, is_allowed: bool) {
        let stays =
            |own: &Method| if *own == method { is_allowed } else { self.methods.contains(own) };
        self.methods = Method::ALL.into_iter().filter(stays).collect();
    }

    pub fn validate(&self, user: &User) -> Result<NewClient, Vec<DraftError>> {
        let name = tidy(&self.name);
        let role = role::parse(&self.role);
        let seconds = lifetime::parse(&self.lifetime);
        let mut errors = Vec::new();
        if name.is_empty() {
            errors.push(DraftError::NoName);
        }
        if let Err(error) = role {
            errors.push(DraftError::Role(error));
        }
        if role.as_deref() == Ok(ADMINISTRATOR) && !user.may_create_administrators() {
            errors.push(DraftError::AdministratorOnly);
        }
        if self.methods.is_empty() {
            errors.push(DraftError::NoMethod);
        }
        if let Err(error) = seconds {
            errors.push(DraftError::Lifetime(error));
        }
        match (role, seconds) {
            (Ok(role), Ok(ttl_seconds)) if errors.is_empty() => {
                Ok(NewClient { name, role, methods: self.methods.clone(), ttl_seconds })
            }
            _ => Err(errors),
        }
    }
}

impl NewClient {
    /// The client as the server will describe it, except for its ID.
    pub fn preview(&self) -> Client {
        let mut client = Client::default();
        self.complete(&mut client);
        client
    }

    /// Fills in the requested value for each field that the server left out of its response.
    pub fn complete(&self, created: &mut Client) {
        if created.name.is_empty() {
            created.name.clone_from(&self.name);
        }
        if created.scopes.is_empty() {
            created.scopes = vec![role::scope(&self.role)];
        }
        if created.methods.is_empty() {
            created.methods = self.methods.iter().map(|method| method.wire_name().into()).collect();
        }
        created.ttl_seconds.get_or_insert(self.ttl_seconds);
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::model::testing::{client, fleet};

    #[test]
    fn every_invalid_field_gets_an_error() {
        let draft = Draft {
            role: "administrator".into(),
            methods: Vec::new(),
            lifetime: "0".into(),
            ..Draft::default()
        };
        let site_admin = User { roles: vec!["SITE_ADMIN".into()], ..User::default() };
        assert_eq!(
            draft.validate(&site_admin).unwrap_err(),
            [
                DraftError::NoName,
                DraftError::AdministratorOnly,
                DraftError::NoMethod,
                DraftError::Lifetime(LifetimeError::Zero)
            ]
        );
    }

    #[test]
    fn a_replacement_has_the_same_settings_and_an_unused_name() {
        let old = Client {
            methods: vec!["client_secret_post".into()],
            ttl_seconds: Some(77),
            ..client("1", "probe", "PROBE_ADMIN")
        };
        let replacement = Draft::replacement_of(&old, &fleet(vec![old.clone()]))
            .validate(&User::default())
            .unwrap();
        let expected = NewClient {
            name: "probe-v2".into(),
            role: "PROBE_ADMIN".into(),
            methods: vec![Method::Post],
            ttl_seconds: 77,
        };
        assert_eq!(replacement, expected);
    }
}
