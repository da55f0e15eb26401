//! Warnings about settings of a new client that are allowed, but probably not intended.

use super::draft::{Draft, Field, NewClient};
use super::lifetime::{self, DEFAULT_SECONDS, HOUR, MINUTE};
use super::role::{self, REPORT_EDITOR, Reach};
use crate::i18n::Message;
use crate::model::fleet::Fleet;
use crate::model::handover::{Objection, Purpose};
use crate::model::text::{has_hidden_character, tidy};

const NAME_IN_USE: Message = message!(
    "Another client already has this name. You can still use it, but only the client IDs will tell \
     the two apart."
);
const HIDDEN_CHARACTER: Message = message!(
    "The name contains an invisible character, such as a control character. Other people will not \
     be able to see or type it."
);
const HIGH_PRIVILEGE: Message = message!(
    "This is a high-privilege role. Anyone who has the secret can change Turbonomic's settings and \
     users."
);
const ONE_REPORT_EDITOR: Message = message!(
    "The licence allows only one REPORT_EDITOR on an instance. By default, the local administrator \
     has that role."
);
const SHORT_LIFETIME: Message = message!(
    "This lifetime is under a minute, so tokens will expire almost at once. A number without a unit \
     means seconds."
);
const LONG_LIFETIME: Message = message!(
    "This lifetime is over an hour. A leaked token works until it expires or its client is deleted."
);

pub type Warning = (Field, Objection);

impl Draft {
    /// Works on an unfinished draft: a lifetime that cannot be parsed yet gets no warning.
    pub fn warnings(&self, fleet: &Fleet) -> Vec<Warning> {
        let usual_seconds = self.purpose.map_or(DEFAULT_SECONDS, |own| own.lifetime_seconds);
        let client = NewClient {
            name: tidy(&self.name),
            role: role::parse(&self.role).unwrap_or_default(),
            methods: self.methods.clone(),
            ttl_seconds: lifetime::parse(&self.lifetime).unwrap_or(usual_seconds),
        };
        client.warnings(self.purpose, fleet)
    }
}

impl NewClient {
    pub fn warnings(&self, purpose: Option<&'static Purpose>, fleet: &Fleet) -> Vec<Warning> {
        let Self { name, role, methods, ttl_seconds } = self;
        let purpose = purpose.or(Purpose::implied_by(role));
        let when = |applies: bool, message: Message| applies.then_some(message.into());
        let of_methods = purpose.and_then(|purpose| purpose.objection_to_methods(methods));
        let of_lifetime = match *ttl_seconds {
            ..MINUTE => Some(SHORT_LIFETIME),
            MINUTE..=HOUR => purpose.and_then(|own| (own.objection_to_lifetime)(*ttl_seconds)),
            _ => Some(LONG_LIFETIME),
        };
        let all = [
            (Field::Name, when(fleet.has_name(name), NAME_IN_USE)),
            (Field::Name, when(has_hidden_character(name), HIDDEN_CHARACTER)),
            (Field::Role, purpose.and_then(|purpose| purpose.objection_to_role(role))),
            (Field::Role, when(role::reach(role) == Some(Reach::Administers), HIGH_PRIVILEGE)),
            (Field::Role, when(role == REPORT_EDITOR, ONE_REPORT_EDITOR)),
            (Field::Methods, of_methods.map(Objection::from)),
            (Field::Lifetime, of_lifetime.map(Objection::from)),
        ];
        all.into_iter().filter_map(|(field, objection)| Some((field, objection?))).collect()
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::model::client::Method;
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
            let warnings = draft.warnings(&fleet).into_iter().map(|(_, objection)| objection);
            assert!(crate::i18n::sentences(warnings).contains(words), "{words}");
            assert!(draft.validate(&Default::default()).is_ok(), "{words}");
        }
    }
}
