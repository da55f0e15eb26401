//! The signed-in user, and what their role lets them do here.

use crate::model::client::role::{ADMINISTRATOR, SITE_ADMIN};

#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct User {
    pub username: String,
    pub display_name: String,
    /// Upper case. Empty where the server names none: then the server decides.
    pub roles: Vec<String>,
}

impl User {
    pub fn label(&self) -> &str {
        if self.display_name.is_empty() { &self.username } else { &self.display_name }
    }

    pub fn may_manage_clients(&self) -> bool {
        self.may_create_administrators() || self.roles.iter().any(|role| role == SITE_ADMIN)
    }

    pub fn may_create_administrators(&self) -> bool {
        self.roles.is_empty() || self.roles.iter().any(|role| role == ADMINISTRATOR)
    }
}
