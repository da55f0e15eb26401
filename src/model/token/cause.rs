//! What can be wrong with a token or with the request for one, and what to do about it.

use crate::model::client::{Method, lifetime, role};

#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Cause {
    Expired { seconds_ago: Option<i64> },
    NoScope,
    LikelyNoScope,
    WrongScope { client_role: Option<String> },
    MethodNotAllowed { tried: Method },
    NotListed,
    UnknownSubject,
    Deleted,
    WrongSecret,
    ServiceOff,
    ServiceDown,
    WrongTokenPath,
    RoleMayNotCall { role: Option<String> },
    Foreign,
    NoSuchPath,
    ClientRefused,
    InvalidToken,
    Gateway,
}

impl Cause {
    /// What is wrong, and what to do about it.
    pub fn explanation(&self) -> (String, String) {
        let fixed = |statement: &str, remedy: &str| (statement.to_owned(), remedy.to_owned());
        let renew = tr!(
            "Request a new token. An application must renew its token before the token expires."
        );
        let add_scope =
            tr!("Turbonomic issues tokens without a scope, but its API refuses them. Add \
             scope=role:NAME to the token request, where NAME is the client's role.");
        let wrong_scope = tr!("The scope does not match the client's role.");
        let widen = tr!("Try a path that the role allows, or use a client with a wider role.");
        match self {
            Self::Expired { seconds_ago: None } => fixed(tr!("The token has expired."), renew),
            Self::Expired { seconds_ago: Some(..=0) } => {
                fixed(tr!("The token expired just now."), renew)
            }
            Self::Expired { seconds_ago: Some(seconds) } => {
                let duration = lifetime::roughly(seconds.unsigned_abs());
                fixed(&tr!("The token expired {duration} ago.", duration), renew)
            }
            Self::NoScope => fixed(tr!("The token has no scope."), add_scope),
            Self::LikelyNoScope => fixed(
                tr!("The token shows no scope, so it was probably requested without one."),
                add_scope,
            ),
            Self::WrongScope { client_role: None } => {
                fixed(wrong_scope, tr!("Request the role that the client was created with."))
            }
            Self::WrongScope { client_role: Some(role) } => {
                let scope = role::scope(role);
                fixed(
                    wrong_scope,
                    &tr!(
                        "This client's role is {role}, so request the scope {scope}.",
                        role,
                        scope
                    ),
                )
            }
            Self::MethodNotAllowed { tried } => {
                let method =
                    if *tried == Method::Basic { Method::Post } else { Method::Basic }.label();
                (
                    tr!("The client does not allow the method “{method}”.", method = tried.label()),
                    tr!(
                        "Use “{method}”, or replace the client with one that allows both methods.",
                        method
                    ),
                )
            }
            Self::NotListed => fixed(
                tr!(
                    "The client ID is not in the list. It may be mistyped, or belong to a deleted \
                     client or another instance."
                ),
                tr!("Copy the ID from the list of clients, or create a new client."),
            ),
            Self::UnknownSubject => fixed(
                tr!("The token names no client in the list."),
                tr!(
                    "The token may be a user's, and may still work. A token from a deleted client \
                     or another instance does not work here."
                ),
            ),
            Self::Deleted => fixed(
                tr!("The client was deleted, so its tokens no longer work."),
                tr!("Create a new client."),
            ),
            Self::WrongSecret => fixed(
                tr!("The secret is wrong."),
                tr!(
                    "Check that the secret is complete and is not still encoded in base64. If the \
                     secret is lost, replace the client, because a secret cannot be shown again."
                ),
            ),
            Self::ServiceOff => fixed(
                tr!("The token service is turned off."),
                tr!("Set spec.oauth2.enabled to true in Turbonomic's Xl resource."),
            ),
            Self::ServiceDown => fixed(
                tr!("The token service is down."),
                tr!(
                    "Try again in a minute. If the service is still down, check Turbonomic's pods \
                     and any proxy in front of Turbonomic."
                ),
            ),
            Self::WrongTokenPath => fixed(
                tr!("There is no token service at this path."),
                tr!(
                    "Check the token path that Turbokeys is set to use, and check that the reverse \
                     proxy forwards that path to Turbonomic."
                ),
            ),
            Self::RoleMayNotCall { role: None } => {
                fixed(tr!("The token's role is not allowed to call this path."), widen)
            }
            Self::RoleMayNotCall { role: Some(role) } => {
                fixed(&tr!("The role {role} is not allowed to call this path.", role), widen)
            }
            Self::Foreign => fixed(
                tr!("The token is incomplete, or was issued by another instance."),
                tr!("Copy the whole token again, or request a new token here."),
            ),
            Self::NoSuchPath => fixed(
                tr!("This path does not exist on this instance."),
                tr!("Check the path's spelling in the API reference."),
            ),
            Self::ClientRefused => fixed(
                tr!("The server does not allow this client to make this request."),
                tr!(
                    "Check the client's grant types and methods on its page, or replace the client."
                ),
            ),
            Self::InvalidToken => fixed(
                tr!("The server says that the token is not valid."),
                tr!("The token may have expired or been revoked. Request a new token."),
            ),
            Self::Gateway => fixed(
                tr!("A gateway or proxy in front of Turbonomic refused or changed the request."),
                tr!(
                    "The gateway may require its own sign-in. Configure it to forward requests for \
                     the token endpoint and the API, including their Authorization header."
                ),
            ),
        }
    }
}
