//! Why a token request or an API call failed. Where the evidence allows several causes, all are listed.

use crate::model::Timestamp;
use crate::model::client::lifetime;
use crate::model::client::role;
use crate::model::client::{Client, Method};
use crate::model::token::TokenFacts;
use crate::model::token::request::TokenRequest;

/// What the client list says of an ID.
#[derive(Clone, Copy, Debug)]
pub enum Listing<'a> {
    Listed(&'a Client),
    /// It was deleted from this page.
    Deleted,
    Absent,
    /// The list could not be read in full, or there is no ID to look for.
    Unknown,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Cause {
    Expired { seconds_ago: Option<i64> },
    NoScope,
    WrongScope { client_role: Option<String> },
    MethodNotAllowed { tried: Method },
    NotListed,
    Deleted,
    WrongSecret,
    ServiceOff,
    ServiceDown,
    WrongTokenPath,
    RoleMayNotCall { role: Option<String> },
    Foreign,
    NoSuchPath,
}

impl Cause {
    /// The cause, then the remedy.
    pub fn wording(&self) -> (String, String) {
        let fixed = |cause: &str, remedy: &str| (cause.to_owned(), remedy.to_owned());
        match self {
            Self::Expired { seconds_ago } => (
                seconds_ago.map_or("The token has expired.".into(), |ago| {
                    format!("The token expired {}.", lifetime::relative(-ago))
                }),
                "Request a new one. A consumer must renew its token before the lifetime runs out."
                    .into(),
            ),
            Self::NoScope => fixed(
                "The token has no scope.",
                "Turbonomic issues such a token and then refuses it. Add scope=role:NAME, with the \
                 client's role, to the token request.",
            ),
            Self::WrongScope { client_role } => (
                "The scope differs from the client's role.".into(),
                client_role
                    .as_ref()
                    .map_or("Ask for the role that the client was created with.".into(), |name| {
                        format!("This client's role is {name}: ask for {}.", role::scope(name))
                    }),
            ),
            Self::MethodNotAllowed { tried } => (
                format!("The client does not allow the method “{}”.", tried.label()),
                format!(
                    "Use “{}”, or replace the client with one that allows both.",
                    if *tried == Method::Basic { Method::Post } else { Method::Basic }.label()
                ),
            ),
            Self::NotListed => fixed(
                "The client ID is not in the list: it is mistyped, deleted, or from another instance.",
                "Copy the ID from the list of clients, or create a new client.",
            ),
            Self::Deleted => fixed(
                "The client was deleted, and its tokens stopped with it.",
                "Create a new client.",
            ),
            Self::WrongSecret => fixed(
                "The secret is wrong.",
                "Check that it is whole and not still in base64. A lost secret cannot be read \
                 again: replace the client.",
            ),
            Self::ServiceOff => fixed(
                "The token service is switched off.",
                "Set spec.oauth2.enabled to true in Turbonomic's Xl resource.",
            ),
            Self::ServiceDown => fixed(
                "The token service is down.",
                "Try again in a minute. If it stays down, check Turbonomic's pods and any proxy in front of it.",
            ),
            Self::WrongTokenPath => fixed(
                "No token service answers at this path.",
                "Check the panel's token path setting, and that the front door forwards that path to Turbonomic.",
            ),
            Self::RoleMayNotCall { role } => (
                role.as_ref().map_or("The token's role may not call this path.".into(), |name| {
                    format!("The role {name} may not call this path.")
                }),
                "Try a path that the role allows, or use a client with a wider role.".into(),
            ),
            Self::Foreign => fixed(
                "The token is incomplete, or from another instance.",
                "Copy it again, or request a new one here.",
            ),
            Self::NoSuchPath => fixed(
                "This instance has no such path.",
                "Check its spelling against the API reference.",
            ),
        }
    }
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

    /// `oauth_error` is the reply's `error` code, as in RFC 6749 section 5.2.
    pub fn of_token_refusal(
        request: &TokenRequest,
        status: u16,
        oauth_error: &str,
        listing: Listing,
    ) -> Self {
        let method = Cause::MethodNotAllowed { tried: request.method };
        match (status, oauth_error) {
            (_, "invalid_scope") => {
                let client_role =
                    if let Listing::Listed(client) = listing { client.role() } else { None };
                Self::certain(vec![Cause::WrongScope { client_role }])
            }
            (401, _) | (_, "invalid_client") => {
                let Listing::Listed(client) = listing else {
                    return missing_client(listing).map_or_else(
                        || Self::one_of(vec![Cause::WrongSecret, Cause::NotListed, method]),
                        |cause| Self::certain(vec![cause]),
                    );
                };
                if client.methods.is_empty() {
                    return Self::one_of(vec![Cause::WrongSecret, method]);
                }
                let mut causes =
                    vec![if client.allows(request.method) { Cause::WrongSecret } else { method }];
                causes.extend(wrong_scope(client, &[role::scope(&request.role)]));
                Self::certain(causes)
            }
            (403, _) => Self::certain(vec![Cause::ServiceOff]),
            (502..=504, _) => Self::certain(vec![Cause::ServiceDown]),
            (404 | 405, _) => Self::one_of(vec![Cause::WrongTokenPath, Cause::ServiceOff]),
            _ => Self::default(),
        }
    }

    /// What is plainly wrong with a token, before it is used.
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
        causes.extend(match missing_client(listing) {
            // It had a client a moment ago, so the ID cannot be mistyped.
            Some(_) if facts.issued_here => Some(Cause::Deleted),
            cause => cause,
        });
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
        // A role that lacks a right may get either status, so it is always a candidate.
        let role = facts.scopes.iter().flatten().next().map(|scope| role::from_scope(scope));
        let unauthenticated = status == 401;
        let candidates = [
            (true, Cause::RoleMayNotCall { role }),
            (facts.scopes.is_none(), Cause::NoScope),
            (unauthenticated && facts.expires_at.is_none(), Cause::Expired { seconds_ago: None }),
            (unauthenticated && matches!(listing, Listing::Unknown), Cause::Deleted),
            (unauthenticated && !facts.issued_here, Cause::Foreign),
        ];
        Self::one_of(
            candidates
                .into_iter()
                .filter_map(|(possible, cause)| possible.then_some(cause))
                .collect(),
        )
    }
}

fn missing_client(listing: Listing) -> Option<Cause> {
    match listing {
        Listing::Deleted => Some(Cause::Deleted),
        Listing::Absent => Some(Cause::NotListed),
        Listing::Listed(_) | Listing::Unknown => None,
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
    fn the_list_tells_the_causes_of_a_401_apart() {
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
    fn without_the_list_nothing_is_guessed() {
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
    fn a_sound_token_from_here_leaves_only_the_role() {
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
