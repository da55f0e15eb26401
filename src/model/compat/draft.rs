//! The released `Draft`, which returns errors and warnings as text. It wraps `client::draft`.

use std::fmt::Display;

use super::purpose::Purpose;
pub use crate::model::client::draft::NewClient;
use crate::model::client::draft::{self as current, Field};
use crate::model::client::{Client, Method};
use crate::model::fleet::Fleet;
use crate::model::instance::user::User;

pub const ADMINISTRATOR_ONLY: &str = current::ADMINISTRATOR_ONLY.released();

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Draft {
    pub purpose: Option<Purpose>,
    pub name: String,
    pub role: String,
    pub basic: bool,
    pub post: bool,
    pub lifetime: String,
}

/// One message for each field. A field with no problem has an empty string.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Messages {
    pub name: String,
    pub role: String,
    pub methods: String,
    pub lifetime: String,
}

impl Messages {
    fn of<T: Display>(facts: &[T], field_of: fn(&T) -> Field) -> Self {
        let about =
            |field| crate::i18n::sentences(facts.iter().filter(|fact| field_of(fact) == field));
        Self {
            name: about(Field::Name),
            role: about(Field::Role),
            methods: about(Field::Methods),
            lifetime: about(Field::Lifetime),
        }
    }
}

impl Default for Draft {
    fn default() -> Self {
        Self::from_current(current::Draft::default())
    }
}

impl Draft {
    pub fn twin_of(client: &Client, fleet: &Fleet) -> Self {
        Self::from_current(current::Draft::replacement_of(client, fleet))
    }

    pub fn apply(&mut self, purpose: Option<Purpose>) {
        let mut draft = self.current();
        draft.set_purpose(purpose.map(Purpose::current));
        *self = Self::from_current(draft);
    }

    pub fn validate(&self, user: &User) -> Result<NewClient, Messages> {
        self.current().validate(user).map_err(|errors| Messages::of(&errors, |error| error.field()))
    }

    pub fn warnings(&self, fleet: &Fleet) -> Messages {
        Messages::of(&self.current().warnings(fleet), |warning| warning.field())
    }

    fn current(&self) -> current::Draft {
        let Self { purpose, name, role, basic, post, lifetime } = self.clone();
        let methods = [basic.then_some(Method::Basic), post.then_some(Method::Post)];
        let methods = methods.into_iter().flatten().collect();
        current::Draft { purpose: purpose.map(Purpose::current), name, role, methods, lifetime }
    }

    fn from_current(draft: current::Draft) -> Self {
        Self {
            purpose: draft.purpose.and_then(Purpose::from_current),
            basic: draft.methods.contains(&Method::Basic),
            post: draft.methods.contains(&Method::Post),
            name: draft.name,
            role: draft.role,
            lifetime: draft.lifetime,
        }
    }
}
