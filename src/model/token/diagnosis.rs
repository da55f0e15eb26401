//! Why a token request or an API call failed. If the evidence fits several causes, the diagnosis
//! lists them all.

use super::cause::Cause;
use super::refusal::Refusal;
use crate::model::Timestamp;
use crate::model::client::{Client, role};
use crate::model::token::TokenFacts;
use crate::model::token::request::TokenRequest;

/// Whether a client ID is in the client list.
#[derive(Clone, Copy, Debug)]
pub enum Listing<'a> {
    Listed(&'a Client),
    /// The user deleted the client in this tab.
    Deleted,
    Absent,
    /// The list could not be read in full, or there is no ID to look for.
    Unknown,
}

#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Diagnosis {
    pub causes: Vec<Cause>,
    /// The causes are alternatives that the evidence cannot tell apart.
    pub alternatives: bool,
}

impl Diagnosis {
    pub fn certain(causes: Vec<Cause>) -> Self {
        Self { causes, alternatives: false }
    }

    fn one_of(causes: Vec<Cause>) -> Self {
        Self { alternatives: causes.len() > 1, causes }
    }

    fn or(mut self, alternative: Cause) -> Self {
        self.causes.retain(|cause| *cause != alternative);
        self.causes.push(alternative);
        Self::one_of(self.causes)
    }

    pub fn blames_only_the_role(&self) -> bool {
        matches!(self.causes.as_slice(), [Cause::RoleMayNotCall { .. }])
    }

    /// The token service sends its refusals as JSON with an OAuth error. A web page with status 401
    /// therefore comes from a gateway, and says nothing about the secret.
    pub fn of_token_refusal(request: &TokenRequest, refusal: &Refusal, listing: Listing) -> Self {
        let reason = (refusal.status, refusal.oauth_error.as_str());
        let diagnosis = match reason {
            (401, _) if refusal.is_web_page => return Self::certain(vec![Cause::Gateway]),
            (_, "invalid_scope") => {
                let client_role =
                    if let Listing::Listed(client) = listing { client.role() } else { None };
                return Self::certain(vec![Cause::WrongScope { client_role }]);
            }
            (_, "invalid_client") => return Self::of_bad_credentials(request, listing),
            (401, _) => Self::of_bad_credentials(request, listing),
            (403, _) => Self::certain(vec![Cause::ServiceOff]),
            (502..=504, _) => Self::certain(vec![Cause::ServiceDown]),
            (404 | 405, _) => Self::one_of(vec![Cause::WrongTokenPath, Cause::ServiceOff]),
            _ => Self::default(),
        };
        match reason {
            (401 | 403, _) if !refusal.has_oauth_error() => diagnosis.or(Cause::Gateway),
            (401 | 403, _) | (_, "unauthorized_client") => diagnosis.or(Cause::ClientRefused),
            _ => diagnosis,
        }
    }

    fn of_bad_credentials(request: &TokenRequest, listing: Listing) -> Self {
        let method = Cause::MethodNotAllowed { tried: request.method };
        let client = match listing {
            Listing::Listed(client) => client,
            Listing::Deleted => return Self::certain(vec![Cause::Deleted]),
            Listing::Absent => return Self::certain(vec![Cause::NotListed]),
            Listing::Unknown => {
                return Self::one_of(vec![Cause::WrongSecret, Cause::NotListed, method]);
            }
        };
        if client.methods.is_empty() {
            return Self::one_of(vec![Cause::WrongSecret, method]);
        }
        let first = if client.allows(request.method) { Cause::WrongSecret } else { method };
        let mut causes = vec![first];
        causes.extend(wrong_scope(client, &[role::scope(&request.role)]));
        Self::certain(causes)
    }

    /// The problems that can be seen in a token without using it.
    pub fn of_token(facts: &TokenFacts, listing: Listing, now: Timestamp) -> Self {
        let mut causes = Vec::new();
        if let Some(expiry) = facts.expires_at.filter(|expiry| *expiry <= now) {
            causes.push(Cause::Expired { seconds_ago: Some(now - expiry) });
        }
        match (facts.scopes.as_deref(), listing) {
            (Some([]), _) => causes.push(Cause::NoScope),
            (Some(scopes), Listing::Listed(client)) => causes.extend(wrong_scope(client, scopes)),
            _ => {}
        }
        // If this instance issued the token, its client existed, so the ID is not mistyped.
        let is_absent = matches!(listing, Listing::Absent);
        if matches!(listing, Listing::Deleted) || (is_absent && facts.issued_here) {
            causes.push(Cause::Deleted);
        }
        if !causes.is_empty() {
            return Self::certain(causes);
        }
        if facts.hides_scope {
            causes.push(Cause::LikelyNoScope);
        }
        if is_absent {
            causes.push(Cause::UnknownSubject);
        }
        Self { alternatives: !causes.is_empty(), causes }
    }

    /// The API's own refusal may not be JSON, so a web page adds the gateway as a possible cause
    /// without ruling out the others.
    pub fn of_api_refusal(
        facts: &TokenFacts,
        refusal: &Refusal,
        listing: Listing,
        now: Timestamp,
    ) -> Self {
        let diagnosis = Self::of_api_status(facts, refusal.status, listing, now);
        if refusal.says("invalid_token") {
            // A guess is no better than the server's reason, but a fact such as an expiry is.
            let is_guess = diagnosis.alternatives;
            let rest = diagnosis
                .keeping(|cause| !matches!(cause, Cause::RoleMayNotCall { .. } | Cause::Gateway));
            if is_guess || rest.causes.is_empty() { rest.or(Cause::InvalidToken) } else { rest }
        } else if refusal.says("insufficient_scope") {
            use Cause::{LikelyNoScope, NoScope, RoleMayNotCall, WrongScope};
            let rest = diagnosis.keeping(|cause| {
                matches!(cause, NoScope | LikelyNoScope | WrongScope { .. } | RoleMayNotCall { .. })
            });
            if rest.causes.is_empty() { rest.or(RoleMayNotCall { role: None }) } else { rest }
        } else if refusal.is_web_page && matches!(refusal.status, 401 | 403 | 404) {
            diagnosis.or(Cause::Gateway)
        } else {
            diagnosis
        }
    }

    fn keeping(mut self, fits: fn(&Cause) -> bool) -> Self {
        self.causes.retain(fits);
        self.alternatives &= self.causes.len() > 1;
        self
    }

    fn of_api_status(facts: &TokenFacts, status: u16, listing: Listing, now: Timestamp) -> Self {
        match status {
            401 | 403 => {}
            404 => return Self::certain(vec![Cause::NoSuchPath]),
            _ => return Self::default(),
        }
        let plain = Self::of_token(facts, listing, now);
        if !plain.causes.is_empty() && !plain.alternatives {
            return plain;
        }
        // A role that lacks a permission may get 401 or 403, so either can be the role's fault.
        let role = facts.scopes.iter().flatten().next().map(|scope| role::from_scope(scope));
        let is_widest_role = role.as_deref() == Some(role::ADMINISTRATOR);
        let mut causes = plain.causes;
        if !is_widest_role {
            causes.push(Cause::RoleMayNotCall { role });
        }
        if facts.scopes.is_none() && !facts.hides_scope {
            causes.push(Cause::NoScope);
        }
        if status == 401 {
            if facts.expires_at.is_none() {
                causes.push(Cause::Expired { seconds_ago: None });
            }
            if matches!(listing, Listing::Unknown) {
                causes.push(Cause::Deleted);
            }
            if !facts.issued_here {
                causes.push(Cause::Foreign);
            }
        }
        // A gateway that drops the Authorization header makes every token get 401.
        if status == 401 || is_widest_role {
            causes.push(Cause::Gateway);
        }
        Self::one_of(causes)
    }
}

fn wrong_scope(client: &Client, scopes: &[String]) -> Option<Cause> {
    let roles = client.roles();
    let differs =
        !roles.is_empty() && !scopes.iter().any(|scope| roles.contains(&role::from_scope(scope)));
    differs.then(|| Cause::WrongScope { client_role: client.role() })
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::model::client::Method;
    use crate::model::client::secret::Secret;
    use crate::model::testing::{NOW, client};

    fn refusal(status: u16, oauth_error: &str) -> Refusal {
        Refusal { status, oauth_error: oauth_error.into(), ..Refusal::default() }
    }

    #[test]
    fn only_a_json_refusal_rules_out_the_gateway() {
        let client = client("id", "a", "OBSERVER");
        let request = TokenRequest::of(&client, &Secret::new("s"), Method::Basic);
        let diagnose =
            |refusal| Diagnosis::of_token_refusal(&request, &refusal, Listing::Listed(&client));
        let web_page = Refusal { is_web_page: true, ..refusal(401, "") };
        assert_eq!(
            diagnose(refusal(401, "invalid_client")),
            Diagnosis::certain(vec![Cause::WrongSecret])
        );
        assert_eq!(diagnose(web_page), Diagnosis::certain(vec![Cause::Gateway]));
        assert_eq!(
            diagnose(refusal(401, "")),
            Diagnosis::one_of(vec![Cause::WrongSecret, Cause::Gateway])
        );
    }

    fn refused(method: Method, role: &str, listing: Listing) -> Diagnosis {
        let request = TokenRequest {
            client_id: "id".into(),
            secret: Secret::new("s"),
            role: role.into(),
            method,
        };
        Diagnosis::of_token_refusal(&request, &refusal(401, "invalid_client"), listing)
    }

    #[test]
    fn the_client_list_identifies_the_cause_of_a_401() {
        let client = client("id", "a", "OBSERVER");
        let listed = Listing::Listed(&client);
        assert_eq!(refused(Method::Basic, "OBSERVER", listed).causes, [Cause::WrongSecret]);
        assert_eq!(refused(Method::Basic, "OBSERVER", Listing::Absent).causes, [Cause::NotListed]);
        assert_eq!(
            refused(Method::Post, "ADVISOR", listed),
            Diagnosis::certain(vec![
                Cause::MethodNotAllowed { tried: Method::Post },
                Cause::WrongScope { client_role: Some("OBSERVER".into()) }
            ])
        );
    }

    #[test]
    fn a_refused_request_has_one_cause_and_its_remedy() {
        let client = client("id", "a", "OBSERVER");
        let listed = Listing::Listed(&client);
        #[rustfmt::skip]
        let cases = [
            (401, "invalid_client", Method::Basic, Listing::Absent, "not in the list", "Copy the ID"),
            (400, "invalid_scope", Method::Basic, listed, "scope does not match", "request the scope role:OBSERVER"),
            (401, "invalid_client", Method::Post, listed, "does not allow the method “Request body”", "Use “Basic"),
            (502, "", Method::Basic, listed, "is down", "Try again"),
        ];
        for (status, error, method, listing, statement, remedy) in cases {
            let request = TokenRequest::of(&client, &Secret::new("s"), method);
            let causes =
                Diagnosis::of_token_refusal(&request, &refusal(status, error), listing).causes;
            let [cause] = &causes[..] else { panic!("{causes:?}") };
            let explanation = cause.explanation();
            assert!(explanation.0.contains(statement) && explanation.1.contains(remedy));
        }
    }

    #[test]
    fn without_the_client_list_every_possible_cause_is_given() {
        let diagnosis = refused(Method::Basic, "OBSERVER", Listing::Unknown);
        assert!(diagnosis.alternatives);
        assert_eq!(diagnosis.causes.len(), 3);
        assert_eq!(
            Diagnosis::of_api_refusal(
                &TokenFacts::default(),
                &refusal(401, ""),
                Listing::Unknown,
                NOW
            )
            .causes
            .len(),
            6
        );
    }

    #[test]
    fn a_pasted_token_without_a_scope_or_a_client_gets_likely_causes() {
        let facts = TokenFacts { hides_scope: true, ..TokenFacts::default() };
        let likely = [Cause::LikelyNoScope, Cause::UnknownSubject];
        assert_eq!(
            Diagnosis::of_token(&facts, Listing::Absent, NOW),
            Diagnosis::one_of(likely.to_vec())
        );
        let refused = Diagnosis::of_api_refusal(&facts, &refusal(401, ""), Listing::Absent, NOW);
        assert!(refused.alternatives && refused.causes.starts_with(&likely));
    }

    #[test]
    fn only_a_403_for_a_valid_token_is_blamed_on_the_role_alone() {
        let diagnose = |role: &str, status| {
            let client = client("id", "a", role);
            let facts = TokenFacts {
                scopes: Some(client.scopes.clone()),
                expires_at: Some(NOW + 1),
                issued_here: true,
                ..TokenFacts::default()
            };
            let listing = Listing::Listed(&client);
            (Diagnosis::of_api_refusal(&facts, &refusal(status, ""), listing, NOW).causes, facts)
        };
        let role = Cause::RoleMayNotCall { role: Some("OBSERVER".into()) };
        assert_eq!(diagnose("OBSERVER", 403).0, std::slice::from_ref(&role));
        assert_eq!(diagnose("ADMINISTRATOR", 401).0, [Cause::Gateway]);
        let (causes, facts) = diagnose("OBSERVER", 401);
        assert_eq!(causes, [role, Cause::Gateway]);
        let later = Diagnosis::of_api_refusal(&facts, &refusal(401, ""), Listing::Absent, NOW + 1);
        assert_eq!(later.causes, [Cause::Expired { seconds_ago: Some(0) }, Cause::Deleted]);
    }
}
