//! Warnings about settings of a new client that are allowed, but probably not intended.

use std::fmt;

use super::Method;
use super::draft::{Draft, Field, NewClient};
use super::lifetime::{self, HOUR, MINUTE};
use super::role::{self, REPORT_EDITOR, Reach};
use crate::model::fleet::Fleet;
use crate::model::handover::{Objection, Purpose};
use crate::model::text::{has_hidden_character, tidy};

#[derive(Clone, Debug, PartialEq)]
pub enum Warning {
    NameInUse,
    HiddenCharacter,
    HighPrivilege,
    OneReportEditor,
    ShortLifetime,
    LongLifetime,
    /// The consumer will not work with this field's value.
    Unsuitable(Field, Objection),
}

impl Draft {
    /// Works on an unfinished draft: a field that cannot be parsed yet gets no warning of its own.
    pub fn warnings(&self, fleet: &Fleet) -> Vec<Warning> {
        let role = role::parse(&self.role).unwrap_or_default();
        let purpose = self.purpose.or(Purpose::implied_by(&role));
        let seconds = lifetime::parse(&self.lifetime).ok();
        let mut warnings = of_name(&tidy(&self.name), fleet);
        warnings.extend(of_role(&role, purpose));
        warnings.extend(of_methods(&self.methods, purpose));
        warnings.extend(seconds.and_then(|seconds| of_lifetime(seconds, purpose)));
        warnings
    }
}

impl NewClient {
    pub fn warnings(&self, purpose: Option<&'static Purpose>, fleet: &Fleet) -> Vec<Warning> {
        let purpose = purpose.or(Purpose::implied_by(&self.role));
        let mut warnings = of_name(&self.name, fleet);
        warnings.extend(of_role(&self.role, purpose));
        warnings.extend(of_methods(&self.methods, purpose));
        warnings.extend(of_lifetime(self.ttl_seconds, purpose));
        warnings
    }
}

fn of_name(name: &str, fleet: &Fleet) -> Vec<Warning> {
    let mut warnings = Vec::new();
    if fleet.has_name(name) {
        warnings.push(Warning::NameInUse);
    }
    if has_hidden_character(name) {
        warnings.push(Warning::HiddenCharacter);
    }
    warnings
}

fn of_role(role: &str, purpose: Option<&'static Purpose>) -> Vec<Warning> {
    let mut warnings = Vec::new();
    if let Some(objection) = purpose.and_then(|purpose| purpose.objection_to_role(role)) {
        warnings.push(Warning::Unsuitable(Field::Role, objection));
    }
    if role::reach(role) == Some(Reach::Administers) {
        warnings.push(Warning::HighPrivilege);
    }
    if role == REPORT_EDITOR {
        warnings.push(Warning::OneReportEditor);
    }
    warnings
}

fn of_methods(methods: &[Method], purpose: Option<&Purpose>) -> Option<Warning> {
    let objection = purpose?.objection_to_methods(methods)?;
    Some(Warning::Unsuitable(Field::Methods, objection.into()))
}

fn of_lifetime(seconds: u64, purpose: Option<&Purpose>) -> Option<Warning> {
    if seconds < MINUTE {
        return Some(Warning::ShortLifetime);
    }
    if seconds > HOUR {
        return Some(Warning::LongLifetime);
    }
    let objection = (purpose?.objection_to_lifetime)(seconds)?;
    Some(Warning::Unsuitable(Field::Lifetime, objection.into()))
}

impl Warning {
    pub fn field(&self) -> Field {
        match self {
            Self::NameInUse | Self::HiddenCharacter => Field::Name,
            Self::HighPrivilege | Self::OneReportEditor => Field::Role,
            Self::ShortLifetime | Self::LongLifetime => Field::Lifetime,
            Self::Unsuitable(field, _) => *field,
        }
    }
}

impl fmt::Display for Warning {
    fn fmt(&self, formatter: &mut fmt::Formatter) -> fmt::Result {
        formatter.write_str(match self {
            Self::NameInUse => tr!(
                "Another client already has this name. You can still use it, but only the client \
                 IDs will tell the two apart."
            ),
            Self::HiddenCharacter => {
                tr!("The name contains an invisible character, such as a control character. Other \
                 people will not be able to see or type it.")
            }
            Self::HighPrivilege => tr!(
                "This is a high-privilege role. Anyone who has the secret can change Turbonomic's \
                 settings and users."
            ),
            Self::OneReportEditor => tr!(
                "The licence allows only one REPORT_EDITOR on an instance. By default, the local \
                 administrator has that role."
            ),
            Self::ShortLifetime => tr!("This lifetime is under a minute, so tokens will expire almost at once. A number without a unit means seconds."),
            Self::LongLifetime => {
                tr!("This lifetime is over an hour. A leaked token works until it expires or its \
                     client is deleted.")
            }
            Self::Unsuitable(_, objection) => return objection.fmt(formatter),
        })
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::model::testing::{client, fleet};

    #[test]
    fn an_unusual_draft_gets_its_warning_and_stays_valid() {
        let fleet = fleet(vec![client("1", "nightly-report", "OBSERVER")]);
        let draft = |purpose, change: fn(&mut Draft)| {
            let mut draft = Draft { name: "new".into(), ..Draft::default() };
            draft.set_purpose(purpose);
            assert_eq!(draft.warnings(&fleet), []);
            change(&mut draft);
            draft
        };
        let [probe, terraform, kubecost, automation] =
            ["probe", "terraform", "kubecost", "automation"].map(Purpose::named);
        #[rustfmt::skip]
        let cases = [
            (draft(None, |it| it.role = "SITE_ADMIN".into()), "high-privilege role"),
            (draft(None, |it| it.role = "REPORT_EDITOR".into()), "only one REPORT_EDITOR"),
            (draft(None, |it| it.name = " Nightly-Report".into()), "already has this name"),
            (draft(None, |it| it.role = "PROBE_ADMIN".into()), "they need the method “Request body”"),
            (draft(probe, |it| it.role = "OBSERVER".into()), "they need the role PROBE_ADMIN"),
            (draft(terraform, |it| it.role = "PARKER".into()), "rejects the role PARKER"),
            (draft(terraform, |it| it.lifetime = "5m".into()), "never renews its token"),
            (draft(kubecost, |it| it.role = "OBSERVER".into()), "Kubecost needs the role ADVISOR"),
            (draft(kubecost, |it| it.methods = vec![Method::Basic]), "Kubecost will not be able to connect"),
            (draft(automation, |it| it.role = "ADVISOR".into()), "ADVISOR cannot execute actions"),
        ];
        for (draft, words) in cases {
            assert!(crate::i18n::sentences(draft.warnings(&fleet)).contains(words), "{words}");
            assert!(draft.validate(&Default::default()).is_ok(), "{words}");
        }
    }
}
