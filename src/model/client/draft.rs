//! The new-client form's values: what is wrong with them, and what deserves a warning.

use crate::model::client::lifetime::{self, DEFAULT_SECONDS, HOUR};
use crate::model::client::role::{self, ADMINISTRATOR, OBSERVER, REPORT_EDITOR, Reach};
use crate::model::client::{Client, Method};
use crate::model::fleet::Fleet;
use crate::model::handover::Consumer;
use crate::model::instance::user::User;
use crate::model::purpose::Purpose;
use crate::model::text::tidy;

pub const ADMINISTRATOR_ONLY: &str = "Only an ADMINISTRATOR may create an ADMINISTRATOR client.";

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Draft {
    /// For `apply` and `warnings`. The panel keeps a `Consumer` beside the draft.
    pub purpose: Option<Purpose>,
    pub name: String,
    pub role: String,
    pub basic: bool,
    pub post: bool,
    pub lifetime: String,
}

/// A draft that can be sent.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct NewClient {
    pub name: String,
    pub role: String,
    pub methods: Vec<Method>,
    pub ttl_seconds: u64,
}

/// One message for each field, empty where there is nothing to say.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Messages {
    pub name: String,
    pub role: String,
    pub methods: String,
    pub lifetime: String,
}

impl Default for Draft {
    fn default() -> Self {
        Self {
            purpose: None,
            name: String::new(),
            role: OBSERVER.into(),
            basic: true,
            post: false,
            lifetime: DEFAULT_SECONDS.to_string(),
        }
    }
}

impl Draft {
    /// The settings of `client`, under a name that no client has.
    pub fn twin_of(client: &Client, fleet: &Fleet) -> Self {
        let role = client.role().unwrap_or_default();
        let methods = client.usable_methods();
        Self {
            purpose: Purpose::implied_by(&role),
            name: fleet.next_free_name(client.label()),
            role,
            basic: methods.contains(&Method::Basic),
            post: methods.contains(&Method::Post),
            lifetime: client.ttl_seconds.unwrap_or(DEFAULT_SECONDS).to_string(),
        }
    }

    pub(crate) fn take_preset(&mut self, consumer: &Consumer) {
        let (role, method, seconds) = consumer.preset;
        self.role = role.into();
        self.basic = method == Method::Basic;
        self.post = method == Method::Post;
        self.lifetime = seconds.to_string();
    }

    pub fn validate(&self, user: &User) -> Result<NewClient, Messages> {
        let mut errors = Messages::default();
        let name = tidy(&self.name);
        if name.is_empty() {
            errors.name = "Enter a name that says what uses this client.".into();
        }
        let role = role::parse(&self.role)
            .inspect_err(|error| errors.role = (*error).into())
            .unwrap_or_default();
        if role == ADMINISTRATOR && !user.may_create_administrators() {
            errors.role = ADMINISTRATOR_ONLY.into();
        }
        let methods: Vec<_> =
            [self.basic.then_some(Method::Basic), self.post.then_some(Method::Post)]
                .into_iter()
                .flatten()
                .collect();
        if methods.is_empty() {
            errors.methods = "Choose at least one method.".into();
        }
        let ttl_seconds = lifetime::parse(&self.lifetime)
            .inspect_err(|error| errors.lifetime = error.to_string())
            .unwrap_or_default();
        if errors == Messages::default() {
            Ok(NewClient { name, role, methods, ttl_seconds })
        } else {
            Err(errors)
        }
    }

    /// What is allowed, but probably not meant.
    pub(crate) fn warnings_for(&self, consumer: Option<&Consumer>, fleet: &Fleet) -> Messages {
        let role = role::parse(&self.role).unwrap_or_default();
        let consumer = consumer.or(Consumer::implied_by(&role));
        let mut warnings = Messages::default();
        if fleet.has_name(&self.name) {
            warnings.name = "This name is already in use. You can use it again, but only the IDs \
                will tell the clients apart."
                .into();
        }
        let objection = consumer.and_then(|consumer| (consumer.role_objection)(&role));
        warnings.role = [objection.as_deref(), role_caution(&role)]
            .into_iter()
            .flatten()
            .collect::<Vec<_>>()
            .join(" ");
        warnings.methods = consumer
            .and_then(|consumer| consumer.method_objection)
            .filter(|_| !self.post)
            .unwrap_or_default()
            .into();
        warnings.lifetime = match lifetime::parse(&self.lifetime) {
            Ok(seconds) if seconds > HOUR => {
                "That is over an hour. A leaked token works until it \
                expires or its client is deleted."
            }
            Ok(seconds) => consumer
                .and_then(|consumer| (consumer.lifetime_objection)(seconds))
                .unwrap_or_default(),
            Err(_) => "",
        }
        .into();
        warnings
    }
}

fn role_caution(role: &str) -> Option<&'static str> {
    if role::reach(role) == Some(Reach::Administers) {
        Some(
            "This is a high-privilege role: whoever has the secret can change Turbonomic's settings and users.",
        )
    } else if role == REPORT_EDITOR {
        Some(
            "The licence allows only one REPORT_EDITOR on an instance, by default the local administrator.",
        )
    } else {
        None
    }
}

impl NewClient {
    /// Fills what a create's reply left out with what was asked for.
    pub fn complete(&self, reply: &mut Client) {
        if reply.name.is_empty() {
            reply.name.clone_from(&self.name);
        }
        if reply.scopes.is_empty() {
            reply.scopes = vec![role::scope(&self.role)];
        }
        if reply.methods.is_empty() {
            reply.methods = self.methods.iter().map(|method| method.wire_name().into()).collect();
        }
        reply.ttl_seconds.get_or_insert(self.ttl_seconds);
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::model::testing::{client, fleet};

    #[test]
    fn every_faulty_field_gets_its_error() {
        let draft = Draft {
            role: "administrator".into(),
            basic: false,
            lifetime: "0".into(),
            ..Draft::default()
        };
        let site_admin = User { roles: vec!["SITE_ADMIN".into()], ..User::default() };
        let errors = draft.validate(&site_admin).unwrap_err();
        assert_eq!(errors.role, ADMINISTRATOR_ONLY);
        assert!(
            [errors.name, errors.methods, errors.lifetime].iter().all(|error| !error.is_empty())
        );
    }

    #[test]
    fn a_twin_has_the_same_settings_and_a_free_name() {
        let old = Client {
            methods: vec!["client_secret_post".into()],
            ttl_seconds: Some(77),
            ..client("1", "probe", "PROBE_ADMIN")
        };
        let twin =
            Draft::twin_of(&old, &fleet(vec![old.clone()])).validate(&User::default()).unwrap();
        let expected = NewClient {
            name: "probe-v2".into(),
            role: "PROBE_ADMIN".into(),
            methods: vec![Method::Post],
            ttl_seconds: 77,
        };
        assert_eq!(twin, expected);
    }

    #[test]
    fn a_probe_role_without_the_request_body_warns_even_with_no_preset() {
        let draft = Draft { role: "PROBE_ADMIN".into(), ..Draft::default() };
        assert!(draft.warnings(&Fleet::default()).methods.contains("request body"));
        assert_eq!(Draft::default().warnings(&Fleet::default()), Messages::default());
    }
}
