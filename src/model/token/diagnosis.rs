//! Why a token request or an API call failed. If the evidence fits several causes, the diagnosis
//! lists them all.

use super::cause::Cause;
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
    fn certain(causes: Vec<Cause>) -> Self {
        Self { causes, alternatives: false }
    }

    fn one_of(causes: Vec<Cause>) -> Self {
        Self { alternatives: causes.len() > 1, causes }
    }

    /// `oauth_error` is the response's `error` code, as in RFC 6749 section 5.2.
    pub fn of_token_refusal(
        request: &TokenRequest,
        status: u16,
        oauth_error: &str,
        listing: Listing,
    ) -> Self {
        match (status, oauth_error) {
            (_, "invalid_scope") => {
                let client_role =
                    if let Listing::Listed(client) = listing { client.role() } else { None };
                Self::certain(vec![Cause::WrongScope { client_role }])
            }
            (401, _) | (_, "invalid_client") => Self::of_bad_credentials(request, listing),
            (403, _) => Self::certain(vec![Cause::ServiceOff]),
            (502..=504, _) => Self::certain(vec![Cause::ServiceDown]),
            (404 | 405, _) => Self::one_of(vec![Cause::WrongTokenPath, Cause::ServiceOff]),
            _ => Self::default(),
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
        match listing {
            // If this instance issued the token, its client existed, so the ID is not mistyped.
            Listing::Absent if !facts.issued_here => causes.push(Cause::NotListed),
            Listing::Absent | Listing::Deleted => causes.push(Cause::Deleted),
            Listing::Listed(_) | Listing::Unknown => {}
        }
        Self::certain(causes)
    }

    pub fn of_api_refusal(
        facts: &TokenFacts,
        status: u16,
        listing: Listing,
        now: Timestamp,
    ) -> Self {
        match status {
            401 | 403 => {}
            404 => return Self::certain(vec![Cause::NoSuchPath]),
            _ => return Self::default(),
        }
        let plain = Self::of_token(facts, listing, now);
        if !plain.causes.is_empty() {
            return plain;
        }
        // A role that lacks a permission may get 401 or 403, so the role is always a possible
        // cause.
        let role = facts.scopes.iter().flatten().next().map(|scope| role::from_scope(scope));
        let mut causes = vec![Cause::RoleMayNotCall { role }];
        if facts.scopes.is_none() {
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

    fn refused(method: Method, role: &str, listing: Listing) -> Diagnosis {
        let request = TokenRequest {
            client_id: "id".into(),
            secret: Secret::new("s"),
            role: role.into(),
            method,
        };
        Diagnosis::of_token_refusal(&request, 401, "", listing)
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
            let causes = Diagnosis::of_token_refusal(&request, status, error, listing).causes;
            let [cause] = &causes[..] else { panic!("{causes:?}") };
            assert!(cause.statement().contains(statement) && cause.remedy().contains(remedy));
        }
    }

    #[test]
    fn without_the_client_list_every_possible_cause_is_given() {
        let diagnosis = refused(Method::Basic, "OBSERVER", Listing::Unknown);
        assert!(diagnosis.alternatives);
        assert_eq!(diagnosis.causes.len(), 3);
        assert_eq!(
            Diagnosis::of_api_refusal(&TokenFacts::default(), 401, Listing::Unknown, NOW)
                .causes
                .len(),
            5
        );
    }

    #[test]
    fn a_refused_valid_token_from_this_instance_is_blamed_on_the_role() {
        let client = client("id", "a", "OBSERVER");
        let facts = TokenFacts {
            client_id: Some("id".into()),
            scopes: Some(client.scopes.clone()),
            expires_at: Some(NOW + 1),
            issued_here: true,
        };
        for status in [401, 403] {
            assert_eq!(
                Diagnosis::of_api_refusal(&facts, status, Listing::Listed(&client), NOW),
                Diagnosis::certain(vec![Cause::RoleMayNotCall { role: Some("OBSERVER".into()) }])
            );
        }
        let later = Diagnosis::of_api_refusal(&facts, 401, Listing::Absent, NOW + 1);
        assert_eq!(later.causes, [Cause::Expired { seconds_ago: Some(0) }, Cause::Deleted]);
    }
}
