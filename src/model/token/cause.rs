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
    pub fn statement(&self) -> String {
        match self {
            Self::Expired { seconds_ago: None } => tr!("The token has expired.").into(),
            Self::Expired { seconds_ago: Some(..=0) } => tr!("The token expired just now.").into(),
            Self::Expired { seconds_ago: Some(seconds) } => {
                let duration = lifetime::roughly(seconds.unsigned_abs());
                tr!("The token expired {duration} ago.", duration)
            }
            Self::NoScope => tr!("The token has no scope.").into(),
            Self::LikelyNoScope => {
                tr!("The token shows no scope, so it was probably requested without one.").into()
            }
            Self::UnknownSubject => tr!("The token names no client in the list.").into(),
            Self::WrongScope { .. } => tr!("The scope does not match the client's role.").into(),
            Self::MethodNotAllowed { tried } => {
                tr!("The client does not allow the method “{method}”.", method = tried.label())
            }
            Self::NotListed => {
                tr!("The client ID is not in the list. It may be mistyped, or belong to a deleted \
                     client or another instance.")
                .into()
            }
            Self::Deleted => tr!("The client was deleted, so its tokens no longer work.").into(),
            Self::WrongSecret => tr!("The secret is wrong.").into(),
            Self::ServiceOff => tr!("The token service is turned off.").into(),
            Self::ServiceDown => tr!("The token service is down.").into(),
            Self::WrongTokenPath => tr!("There is no token service at this path.").into(),
            Self::RoleMayNotCall { role: None } => {
                tr!("The token's role is not allowed to call this path.").into()
            }
            Self::RoleMayNotCall { role: Some(role) } => {
                tr!("The role {role} is not allowed to call this path.", role)
            }
            Self::Foreign => {
                tr!("The token is incomplete, or was issued by another instance.").into()
            }
            Self::NoSuchPath => tr!("This path does not exist on this instance.").into(),
            Self::ClientRefused => {
                tr!("The server does not allow this client to make this request.").into()
            }
            Self::InvalidToken => tr!("The server says that the token is not valid.").into(),
            Self::Gateway => {
                tr!("A gateway or proxy in front of Turbonomic refused or changed the request.")
                    .into()
            }
        }
    }

    pub fn remedy(&self) -> String {
        let remedy = match self {
            Self::WrongScope { client_role: Some(role) } => {
                let scope = role::scope(role);
                return tr!(
                    "This client's role is {role}, so request the scope {scope}.",
                    role,
                    scope
                );
            }
            Self::MethodNotAllowed { tried } => {
                let other = if *tried == Method::Basic { Method::Post } else { Method::Basic };
                return tr!(
                    "Use “{method}”, or replace the client with one that allows both methods.",
                    method = other.label()
                );
            }
            Self::WrongScope { client_role: None } => {
                tr!("Request the role that the client was created with.")
            }
            Self::Expired { .. } => tr!(
                "Request a new token. An application must renew its token before the token expires."
            ),
            Self::NoScope | Self::LikelyNoScope => {
                tr!("Turbonomic issues tokens without a scope, but its API refuses them. Add \
                 scope=role:NAME to the token request, where NAME is the client's role.")
            }
            Self::NotListed => tr!("Copy the ID from the list of clients, or create a new client."),
            Self::UnknownSubject => tr!(
                "The token may be a user's, and may still work. A token from a deleted client or another instance does not work here."
            ),
            Self::Deleted => tr!("Create a new client."),
            Self::WrongSecret => {
                tr!("Check that the secret is complete and is not still encoded in base64. If the \
                     secret is lost, replace the client, because a secret cannot be shown again.")
            }
            Self::ServiceOff => tr!("Set spec.oauth2.enabled to true in Turbonomic's Xl resource."),
            Self::ServiceDown => tr!(
                "Try again in a minute. If the service is still down, check Turbonomic's pods and \
                 any proxy in front of Turbonomic."
            ),
            Self::WrongTokenPath => tr!(
                "Check the token path that Turbokeys is set to use, and check that the reverse \
                 proxy forwards that path to Turbonomic."
            ),
            Self::RoleMayNotCall { .. } => {
                tr!("Try a path that the role allows, or use a client with a wider role.")
            }
            Self::Foreign => tr!("Copy the whole token again, or request a new token here."),
            Self::NoSuchPath => tr!("Check the path's spelling in the API reference."),
            Self::ClientRefused => tr!(
                "Check the client's grant types and methods on its page, or replace the client."
            ),
            Self::InvalidToken => {
                tr!("The token may have expired or been revoked. Request a new token.")
            }
            Self::Gateway => tr!(
                "The gateway may require its own sign-in. Configure it to forward requests for the \
                 token endpoint and the API, including their Authorization header."
            ),
        };
        remedy.into()
    }
}
