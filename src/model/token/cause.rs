//! What can be wrong with a token or with the request for one, and what to do about it.

use crate::model::client::{Method, lifetime, role};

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
    pub(crate) fn statement(&self) -> String {
        match self {
            Self::Expired { seconds_ago: None } => tr!("The token has expired.").into(),
            Self::Expired { seconds_ago: Some(..=0) } => tr!("The token expired just now.").into(),
            Self::Expired { seconds_ago: Some(seconds) } => {
                let duration = lifetime::roughly(seconds.unsigned_abs());
                tr!("The token expired {duration} ago.", duration)
            }
            Self::NoScope => tr!("The token has no scope.").into(),
            Self::WrongScope { .. } => tr!("The scope differs from the client's role.").into(),
            Self::MethodNotAllowed { tried } => {
                tr!("The client does not allow the method “{method}”.", method = tried.label())
            }
            Self::NotListed => {
                tr!("The client ID is not in the list: it is mistyped, deleted, or from another \
                 instance.")
                .into()
            }
            Self::Deleted => tr!("The client was deleted, and its tokens stopped with it.").into(),
            Self::WrongSecret => tr!("The secret is wrong.").into(),
            Self::ServiceOff => tr!("The token service is switched off.").into(),
            Self::ServiceDown => tr!("The token service is down.").into(),
            Self::WrongTokenPath => tr!("No token service answers at this path.").into(),
            Self::RoleMayNotCall { role: None } => {
                tr!("The token's role may not call this path.").into()
            }
            Self::RoleMayNotCall { role: Some(role) } => {
                tr!("The role {role} may not call this path.", role)
            }
            Self::Foreign => tr!("The token is incomplete, or from another instance.").into(),
            Self::NoSuchPath => tr!("This instance has no such path.").into(),
        }
    }

    pub(crate) fn remedy(&self) -> String {
        let remedy = match self {
            Self::WrongScope { client_role: Some(role) } => {
                let scope = role::scope(role);
                return tr!("This client's role is {role}: ask for {scope}.", role, scope);
            }
            Self::MethodNotAllowed { tried } => {
                let other = if *tried == Method::Basic { Method::Post } else { Method::Basic };
                return tr!(
                    "Use “{method}”, or replace the client with one that allows both.",
                    method = other.label()
                );
            }
            Self::WrongScope { client_role: None } => {
                tr!("Ask for the role that the client was created with.")
            }
            Self::Expired { .. } => tr!(
                "Request a new one. A consumer must renew its token before the lifetime runs out."
            ),
            Self::NoScope => tr!(
                "Turbonomic issues such a token and then refuses it. Add scope=role:NAME, with \
                 the client's role, to the token request."
            ),
            Self::NotListed => tr!("Copy the ID from the list of clients, or create a new client."),
            Self::Deleted => tr!("Create a new client."),
            Self::WrongSecret => {
                tr!("Check that it is whole and not still in base64. A lost secret cannot be read \
                 again: replace the client.")
            }
            Self::ServiceOff => tr!("Set spec.oauth2.enabled to true in Turbonomic's Xl resource."),
            Self::ServiceDown => tr!(
                "Try again in a minute. If it stays down, check Turbonomic's pods and any proxy \
                 in front of it."
            ),
            Self::WrongTokenPath => tr!(
                "Check the panel's token path setting, and that the front door forwards that path \
                 to Turbonomic."
            ),
            Self::RoleMayNotCall { .. } => {
                tr!("Try a path that the role allows, or use a client with a wider role.")
            }
            Self::Foreign => tr!("Copy it again, or request a new one here."),
            Self::NoSuchPath => tr!("Check its spelling against the API reference."),
        };
        remedy.into()
    }
}
