//! Grades the server's responses. A row fails only on evidence that the instance contradicts a
//! known fact in docs/server.md. Any other unexpected response is Noted, with its status.

use super::Grade::{self, Failed, Noted, Passed};
use super::{Graded, Observation, Observed};
use crate::model::Timestamp;
use crate::model::client::draft::NewClient;
use crate::model::client::secret::Secret;
use crate::model::client::{Client, role};
use crate::model::deletion::Deleted;
use crate::model::fleet::ListShape;
use crate::model::instance::user::User;
use crate::model::instance::version::Version;
use crate::model::inventory::SKEW_SECONDS;
use crate::model::token::{self, IssuedToken};

const NAME: &str = "clientName";
const SCOPES: &str = "scopes";
const METHODS: &str = "clientAuthenticationMethods";
const LIFETIME: &str = "tokenSettings.accessToken.ttlSeconds";
const CREATED: &str = "createdAt";
/// In IBM's own example, a lifetime of 600 seconds gives an `expires_in` of 599.
const LIFETIME_SLACK_SECONDS: i64 = 15;

pub fn user_role(user: &User) -> Graded {
    if user.roles.is_empty() {
        return Noted.because(message!(
            "The server lists no roles for your user, so Turbokeys cannot tell what you may do."
        ));
    }
    let known = role::KNOWN.iter().map(|known| known.name);
    let roles: Vec<_> = known.filter(|name| user.roles.iter().any(|own| own == name)).collect();
    if roles.is_empty() {
        return Failed.because(message!("Turbokeys does not recognise your role."));
    }
    Grade::of(user.may_manage_clients()).because(Observation::UserRoles(roles))
}

pub fn version(version: &Version) -> Graded {
    if version.has_oauth() {
        Passed.because(Observation::Version(version.numbers))
    } else {
        Noted.because(Observation::OldVersion(version.numbers))
    }
}

pub fn roles(names: &[String]) -> Graded {
    Grade::of(!names.is_empty()).because(Observation::RoleCount(names.len()))
}

pub fn list(clients: &[Client], shape: ListShape) -> Graded {
    if shape.unreadable > 0 {
        return Failed.because(Observation::UnreadableEntries(shape.unreadable));
    }
    if shape.has_secret_field {
        return Failed.because(message!("The list includes the field clientSecret."));
    }
    if clients.is_empty() {
        return Passed.because(message!("The list is empty."));
    }
    let is_in_any = |has: fn(&Client) -> bool| clients.iter().any(has);
    let missing = fail_wrong_fields([
        (NAME, is_in_any(|client| !client.name.is_empty())),
        (SCOPES, is_in_any(|client| !client.scopes.is_empty())),
        (METHODS, is_in_any(|client| !client.methods.is_empty())),
        (LIFETIME, is_in_any(|client| client.ttl_seconds.is_some())),
        (CREATED, is_in_any(|client| client.created_at.is_some())),
    ]);
    missing.unwrap_or(Passed.because(if shape.is_bare_object {
        message!("The list is a single object, as in IBM's example, and not an array.")
    } else {
        message!("The list is an array of clients.")
    }))
}

/// Returns a failure that names every wrong field, or None if all the fields are right.
fn fail_wrong_fields<const N: usize>(fields: [(&'static str, bool); N]) -> Option<Graded> {
    let wrong: Vec<_> =
        fields.iter().filter(|(_, is_right)| !is_right).map(|(name, _)| *name).collect();
    (!wrong.is_empty()).then(|| Failed.because(Observation::WrongFields(wrong)))
}

pub fn paging(shape: ListShape) -> Graded {
    if shape.never_ends {
        Failed.because(message!(
            "The list never reached a last page: every response had an X-Next-Cursor header."
        ))
    } else if shape.withheld > 0 {
        Failed.because(Observation::Withheld(shape.withheld))
    } else {
        Noted.because(Observation::Pages(shape.pages))
    }
}

pub fn clock(lead_seconds: Option<i64>) -> Graded {
    match lead_seconds {
        Some(seconds) => Noted.because(Observation::ClockLead(seconds)),
        None => Noted.because(message!(
            "The responses have no Date header, so Turbokeys uses this computer's clock."
        )),
    }
}

/// `now` is the server's time, if its responses have a Date header.
pub fn fields(client: Option<&Client>, asked: &NewClient, now: Option<Timestamp>) -> Graded {
    let Some(client) = client else {
        return Failed.because(message!("The test client is not in the list."));
    };
    let is_now = |time: Timestamp| now.is_none_or(|now| (now - time).abs() <= SKEW_SECONDS);
    let wrong = fail_wrong_fields([
        (NAME, client.name == asked.name),
        (SCOPES, client.roles() == [asked.role.as_str()]),
        (METHODS, asked.methods.iter().all(|method| client.allows(*method))),
        (LIFETIME, client.ttl_seconds == Some(asked.ttl_seconds)),
        (CREATED, client.created_at.is_some_and(is_now)),
    ]);
    wrong.unwrap_or(Passed.because(message!("All five fields have the expected values.")))
}

pub fn listed_secret(client: &Client, secret: &Secret, shape: ListShape) -> Graded {
    let is_in_other_field = client.other_fields.values().any(|json| json.contains(secret.expose()));
    if shape.has_secret_field || (secret.expose().len() >= 8 && is_in_other_field) {
        Failed.because(message!("The list includes the secret."))
    } else {
        Passed.because(message!("The list does not include the secret."))
    }
}

pub fn token(token: &IssuedToken, asked: &NewClient, now: Timestamp) -> Graded {
    let facts = &token.facts;
    let roles: Vec<_> =
        facts.scopes.iter().flatten().map(|scope| role::from_scope(scope)).collect();
    let expected_expiry = now + asked.ttl_seconds as i64;
    let is_on_time = |expiry: Timestamp| (expiry - expected_expiry).abs() <= LIFETIME_SLACK_SECONDS;
    let wrong = fail_wrong_fields([
        ("scope", roles == [asked.role.as_str()]),
        ("expires_in", facts.expires_at.is_some_and(is_on_time)),
    ]);
    wrong.unwrap_or(
        Passed.because(message!("A token was issued with the expected scope and lifetime.")),
    )
}

pub fn token_kind(token: &Secret) -> Graded {
    Noted.because(if token::claims(token).is_some() {
        message!("The token is a JWT.")
    } else {
        message!("The token is opaque.")
    })
}

/// `is_recognised` says whether any path treated the token differently from an invalid one.
pub fn api_call(response: Observed, is_recognised: bool) -> Graded {
    match response {
        // A role that lacks the permission may get either 401 or 403.
        Observed::Status(403) => Noted.because(Observation::RoleMayNotRead(403)),
        Observed::Status(401) if is_recognised => Noted.because(Observation::RoleMayNotRead(401)),
        Observed::Status(400..500) if is_recognised => Noted.because(response),
        _ if !response.is_success() => unexpected(response),
        _ if is_recognised => Passed.because(response),
        _ => Noted
            .because(message!("An invalid token was accepted too, so this call proves nothing.")),
    }
}

/// Grades a response that is not the expected one.
pub fn unexpected(response: Observed) -> Graded {
    if response.is_inconclusive() { Noted } else { Failed }.because(response)
}

/// Grades a response whose status is a known fact in docs/server.md.
pub fn status(response: Observed, expected: u16) -> Graded {
    if response == Observed::Status(expected) {
        Passed.because(response)
    } else {
        unexpected(response)
    }
}

/// Grades a request that must be refused. The status is not known for certain, so a refusal with a
/// status outside `usual` is only Noted.
pub fn refusal(response: Observed, usual: &[u16]) -> Graded {
    match response {
        _ if response.is_success() => Failed.because(response),
        Observed::Status(status) if usual.contains(&status) => Passed.because(response),
        _ => Noted.because(response),
    }
}

pub fn unwanted_token() -> Graded {
    Failed.because(message!("The request was accepted, and a token was issued."))
}

pub fn challenge(has_challenge: bool) -> Graded {
    Noted.because(if has_challenge {
        message!("The response has the WWW-Authenticate: Basic header.")
    } else {
        message!("The response has no WWW-Authenticate: Basic header.")
    })
}

pub fn delete(response: Observed, outcome: Deleted) -> Graded {
    match outcome {
        Deleted::StillListed => Failed.because(Observation::StillListed(response)),
        Deleted::Unconfirmed | Deleted::NotAttempted => Noted.because(message!(
            "The list could not be read in full, so the deletion is not confirmed."
        )),
        // A retry gets 404 if the first request had already deleted the client.
        Deleted::Yes if response.is_success() || response == Observed::Status(404) => {
            Passed.because(message!("The test client is no longer in the list."))
        }
        Deleted::Yes | Deleted::AlreadyGone => unexpected(response),
    }
}
