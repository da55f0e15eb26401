//! The four released purposes as an enum that wraps `handover::Purpose`.

use crate::i18n::Message;
use crate::model::client::Method;
use crate::model::handover::{self, probe, script, terraform};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Purpose {
    Probe,
    Terraform,
    ReadOnly,
    Automation,
}

impl Purpose {
    pub const ALL: [Self; 4] = [Self::Probe, Self::Terraform, Self::ReadOnly, Self::Automation];

    pub(super) fn current(self) -> &'static handover::Purpose {
        match self {
            Self::Probe => &probe::PROBE,
            Self::Terraform => &terraform::TERRAFORM,
            Self::ReadOnly => &script::READ_ONLY,
            Self::Automation => &script::AUTOMATION,
        }
    }

    pub(super) fn from_current(current: &handover::Purpose) -> Option<Self> {
        Self::ALL.into_iter().find(|purpose| purpose.current() == current)
    }

    pub fn label(self) -> &'static str {
        self.current().label.released()
    }

    pub fn summary(self) -> &'static str {
        self.current().summary.released()
    }

    pub fn preset(self) -> (&'static str, Method, u64) {
        let purpose = self.current();
        (purpose.role, purpose.method, purpose.lifetime_seconds)
    }

    pub fn implied_by(role: &str) -> Option<Self> {
        Self::from_current(handover::Purpose::implied_by(role)?)
    }

    pub fn role_objection(self, role: &str) -> Option<String> {
        self.current().objection_to_role(role).map(|objection| objection.to_string())
    }

    pub fn method_objection(self, allows_request_body: bool) -> Option<&'static str> {
        let method = if allows_request_body { Method::Post } else { Method::Basic };
        self.current().objection_to_methods(&[method]).map(Message::released)
    }

    pub fn lifetime_objection(self, seconds: u64) -> Option<&'static str> {
        (self.current().objection_to_lifetime)(seconds).map(Message::released)
    }
}
