//! The first four consumers as an enum, on top of `handover`.

use crate::model::client::Method;
use crate::model::client::draft::{Draft, Messages};
use crate::model::fleet::Fleet;
use crate::model::handover::{Consumer, probe, script, terraform};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Purpose {
    Probe,
    Terraform,
    ReadOnly,
    Automation,
}

impl Purpose {
    pub const ALL: [Self; 4] = [Self::Probe, Self::Terraform, Self::ReadOnly, Self::Automation];

    pub(super) fn consumer(self) -> &'static Consumer {
        match self {
            Self::Probe => &probe::PROBE,
            Self::Terraform => &terraform::TERRAFORM,
            Self::ReadOnly => &script::READ_ONLY,
            Self::Automation => &script::AUTOMATION,
        }
    }

    pub fn label(self) -> &'static str {
        self.consumer().label
    }

    pub fn summary(self) -> &'static str {
        self.consumer().summary
    }

    pub fn preset(self) -> (&'static str, Method, u64) {
        self.consumer().preset
    }

    pub fn implied_by(role: &str) -> Option<Self> {
        Self::ALL.into_iter().find(|purpose| Consumer::implied_by(role) == Some(purpose.consumer()))
    }

    pub fn role_objection(self, role: &str) -> Option<String> {
        (self.consumer().role_objection)(role)
    }

    pub fn method_objection(self, allows_request_body: bool) -> Option<&'static str> {
        self.consumer().method_objection.filter(|_| !allows_request_body)
    }

    pub fn lifetime_objection(self, seconds: u64) -> Option<&'static str> {
        (self.consumer().lifetime_objection)(seconds)
    }
}

impl Draft {
    pub fn apply(&mut self, purpose: Option<Purpose>) {
        self.purpose = purpose;
        if let Some(purpose) = purpose {
            self.take_preset(purpose.consumer());
        }
    }

    pub fn warnings(&self, fleet: &Fleet) -> Messages {
        self.warnings_for(self.purpose.map(Purpose::consumer), fleet)
    }
}
