//! The signed-in user, and what their role lets them do here.

use crate::model::client::role::{ADMINISTRATOR, SITE_ADMIN};

#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct User {
    pub username: String,
    pub display_name: String,
    /// In upper case. If the server lists no roles, Turbokeys allows everything and leaves the
    /// server to refuse.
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
