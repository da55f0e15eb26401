//! The server's JSON. A missing or malformed field does not stop the others from being read.

use serde::{Deserialize, Serialize};
use serde_json::value::RawValue;
use serde_json::{Value, json};

use super::error::{ApiError, MAX_CLIENTS};
use super::fields::{Fields, items, object, text, texts, timestamp, whole_number};
use crate::model::Timestamp;
use crate::model::client::draft::NewClient;
use crate::model::client::secret::Secret;
use crate::model::client::{Client, NewCredentials, role};
use crate::model::fleet::target::Target;
use crate::model::instance::user::User;
use crate::model::instance::version::Version;
use crate::model::text::raw_json::{self, Level};
use crate::model::token::request::TokenRequest;
use crate::model::token::{self, IssuedToken, TokenFacts};

#[derive(Serialize)]
#[serde(rename_all = "camelCase")]
struct CreateRequest<'a> {
    client_name: &'a str,
    grant_types: &'a [&'a str],
    client_authentication_methods: &'a [&'a str],
    scopes: &'a [&'a str],
    token_settings: Value,
}

pub fn create_request(client: &NewClient) -> String {
    let request = CreateRequest {
        client_name: &client.name,
        grant_types: &["client_credentials"],
        client_authentication_methods: &client
            .methods
            .iter()
            .map(|method| method.wire_name())
            .collect::<Vec<_>>(),
        scopes: &[&role::scope(&client.role)],
        token_settings: json!({ "accessToken": { "ttlSeconds": client.ttl_seconds } }),
    };
    serde_json::to_string(&request).unwrap_or_default()
}

/// None without an ID. "." and ".." are refused, because in a URL they would name another resource.
fn client(mut fields: Fields) -> Option<Client> {
    fields.forget("clientSecret");
    let lifetime = fields.take("tokenSettings", lifetime);
    let mut client = Client {
        id: fields.take("clientId", text).filter(|id| !matches!(id.as_str(), "" | "." | ".."))?,
        name: fields.take("clientName", text).unwrap_or_default(),
        scopes: fields.take("scopes", texts).unwrap_or_default(),
        methods: fields.take("clientAuthenticationMethods", texts).unwrap_or_default(),
        grant_types: fields.take("grantTypes", texts).unwrap_or_default(),
        audience: fields.take("audience", texts).unwrap_or_default(),
        ttl_seconds: lifetime.as_ref().and_then(|(seconds, _)| *seconds),
        created_at: fields.take("createdAt", timestamp),
        other_fields: fields.rest(),
    };
    client
        .other_fields
        .extend(lifetime.and_then(|(_, rest)| Some(("tokenSettings".into(), rest?))));
    Some(client)
}

/// Splits `tokenSettings` into the lifetime, and the JSON of any other settings.
fn lifetime(value: &RawValue) -> Option<(Option<u64>, Option<String>)> {
    let mut settings = object(value)?;
    let mut token = settings.take("accessToken", object)?;
    let seconds = token.take("ttlSeconds", whole_number);
    let (mut rest, token_rest) = (settings.rest(), token.rest());
    if !token_rest.is_empty() {
        rest.insert("accessToken".into(), raw_json::object(&token_rest));
    }
    Some((seconds, (!rest.is_empty()).then(|| raw_json::object(&rest))))
}

/// None for an entry with a broken escape too, because its text cannot be shown.
fn listed_client(fields: Fields) -> Option<Client> {
    let is_broken =
        |json: &String| json.starts_with('"') && serde_json::from_str::<String>(json).is_err();
    client(fields).filter(|client| !client.other_fields.values().any(is_broken))
}

/// One entry of the list. The client is None if it cannot be read.
#[derive(Default, Deserialize)]
#[serde(from = "Fields<'de>", bound = "")]
pub struct Listed {
    pub client: Option<Client>,
    pub has_secret: bool,
}

impl From<Fields<'_>> for Listed {
    fn from(mut fields: Fields) -> Self {
        let has_secret = fields.take("clientSecret", text).is_some_and(|secret| !secret.is_empty());
        Self { client: listed_client(fields), has_secret }
    }
}

pub fn client_page(status: u16, body: &str) -> Result<Vec<Listed>, ApiError> {
    let alone = |json: &str| serde_json::from_str::<Listed>(json).unwrap_or_default();
    // If an entry is not even an object, each is parsed alone, so that it does not hide the others.
    let entries = raw_json::elements(body, MAX_CLIENTS).or_else(|_| {
        let Level { items, is_cut } = raw_json::elements::<&RawValue>(body, MAX_CLIENTS)?;
        serde_json::Result::Ok(Level {
            items: items.iter().map(|entry| alone(entry.get())).collect(),
            is_cut,
        })
    });
    match entries {
        Ok(entries) if entries.is_cut => Err(ApiError::TooManyClients),
        Ok(entries) => Ok(entries.items),
        Err(_) if status == 204 => Ok(Vec::new()),
        Err(_) => match alone(body) {
            Listed { client: None, .. } => Err(ApiError::unreadable(status, body)),
            only => Ok(vec![only]),
        },
    }
}

pub fn new_credentials(body: &str) -> Option<NewCredentials> {
    let mut fields = Fields::parse(body)?;
    let secret = fields.take("clientSecret", text).filter(|secret| !secret.is_empty())?;
    Some(NewCredentials { client: client(fields)?, secret: Secret::new(secret) })
}

pub fn user(body: &str) -> Option<User> {
    let mut fields = Fields::parse(body)?;
    // JSON that has none of these keys came from some other server.
    ["uuid", "username", "displayName"]
        .iter()
        .find_map(|key| Fields::parse(body)?.take(key, Some))?;
    let roles = fields.take("roles", items).unwrap_or_default();
    let names = roles.into_iter().filter_map(|role| role_name(role).or_else(|| text(role)));
    Some(User {
        roles: names.map(|name| name.trim().to_ascii_uppercase()).collect(),
        username: fields.take("username", text).unwrap_or_default(),
        display_name: fields.take("displayName", text).unwrap_or_default(),
    })
}

fn role_name(role: &RawValue) -> Option<String> {
    object(role)?.take("name", text)
}

/// The names in `GET /roles`, spelled as in a scope.
pub fn roles(body: &str) -> Option<Vec<String>> {
    let roles = items::<&RawValue>(serde_json::from_str(body).ok()?)?;
    Some(roles.into_iter().filter_map(|role| role::parse(&role_name(role)?).ok()).collect())
}

/// The Kubernetes targets in one page of `GET /targets`.
pub fn targets(body: &str) -> Option<Vec<Target>> {
    let entries = raw_json::elements(body, MAX_CLIENTS).ok()?.items;
    Some(entries.into_iter().filter_map(target).collect())
}

fn target(entry: &RawValue) -> Option<Target> {
    let mut fields = object(entry)?;
    let kind = fields.take("type", text)?;
    let inputs = fields.take("inputFields", items).unwrap_or_default();
    let identifier = inputs.into_iter().filter_map(object).find_map(|mut input| {
        if input.take("name", text)? == "targetIdentifier" {
            input.take("value", text)
        } else {
            None
        }
    });
    let name = identifier.or_else(|| fields.take("displayName", text))?;
    let summary = fields.take("healthSummary", object);
    let health = summary.and_then(|mut summary| summary.take("healthState", text));
    Target::new(&kind, name, health.as_deref())
}

pub fn version(body: &str) -> Option<Version> {
    let mut fields = Fields::parse(body)?;
    ["versionInfo", "version"].iter().find_map(|key| Version::find(&fields.take(key, text)?))
}

pub fn issued_token(body: &str, request: &TokenRequest, now: Timestamp) -> Option<IssuedToken> {
    let mut fields = Fields::parse(body)?;
    let value = token::parse(&fields.take("access_token", text)?).ok()?;
    let expires_in =
        fields.take("expires_in", whole_number).and_then(|seconds| u32::try_from(seconds).ok());
    let claimed_expiry = || TokenFacts::from_claims(&token::claims(&value)?).expires_at;
    let facts = TokenFacts {
        client_id: Some(request.client_id.clone()),
        // RFC 6749 section 5.1: a response without a scope grants the requested scope.
        scopes: fields.take("scope", texts).or_else(|| Some(vec![role::scope(&request.role)])),
        expires_at: expires_in.map(|seconds| now + i64::from(seconds)).or_else(claimed_expiry),
        issued_here: true,
        hides_scope: false,
    };
    Some(IssuedToken { value, facts })
}

#[cfg(test)]
mod tests {
    use proptest::prelude::*;

    use super::*;
    use crate::model::client::Method;
    use crate::model::testing::seeded;
    use crate::model::text::time::LAST_TIMESTAMP;

    fn client_page(status: u16, body: &str) -> Result<Vec<Option<Client>>, ApiError> {
        Ok(super::client_page(status, body)?.into_iter().map(|entry| entry.client).collect())
    }

    fn asked() -> NewClient {
        NewClient {
            name: "nightly-report".into(),
            role: "OBSERVER".into(),
            methods: vec![Method::Post],
            ttl_seconds: 700,
        }
    }

    #[test]
    fn the_create_request_matches_ibms_reference() {
        assert_eq!(
            create_request(&asked()),
            r#"{"clientName":"nightly-report","grantTypes":["client_credentials"],"clientAuthenticationMethods":["client_secret_post"],"scopes":["role:OBSERVER"],"tokenSettings":{"accessToken":{"ttlSeconds":700}}}"#
        );
    }

    #[test]
    fn the_three_quirks_of_ibms_examples_are_read() {
        let bare = r#"{"clientId": "a", "grantTypes": ["client_secret"], "tokenSettings": {"accessToken": {"ttlseconds": 700}}}"#;
        let expected = Client {
            id: "a".into(),
            grant_types: vec!["client_secret".into()],
            ttl_seconds: Some(700),
            ..Client::default()
        };
        assert_eq!(client_page(200, bare), Ok(vec![Some(expected)]));
    }

    #[test]
    fn a_malformed_entry_does_not_hide_the_others() {
        let page = client_page(200, r#"[null, 7, {"clientId": ".."}, {"clientId": "x", "clientName": "\ud800"}, {"clientId": "a"}]"#).unwrap();
        assert_eq!(
            page.iter().map(Option::is_some).collect::<Vec<_>>(),
            [false, false, false, false, true]
        );
    }

    #[test]
    fn a_malformed_field_is_kept_and_a_secret_is_dropped() {
        let page = client_page(
            200,
            r#"{"clientId": "a", "createdAt": "soon", "scopes": null, "clientSecret": "s"}"#,
        )
        .unwrap();
        assert_eq!(
            raw_json::object(&page[0].clone().unwrap().other_fields),
            r#"{"createdAt":"soon"}"#
        );
    }

    #[test]
    fn unknown_fields_survive_beside_the_lifetime() {
        let body = r#"{"client\u0049d": "a", "tokenSettings": {"accessToken": {"ttlSeconds": 5, "format": "jwt"}}, "audience": ["x", {}]}"#;
        let client = client_page(200, body).unwrap().remove(0).unwrap();
        assert_eq!(client.ttl_seconds, Some(5));
        assert_eq!(
            serde_json::from_str::<Value>(&raw_json::object(&client.other_fields)).unwrap(),
            json!({ "tokenSettings": { "accessToken": { "format": "jwt" } }, "audience": ["x", {}] })
        );
    }

    #[test]
    fn a_body_that_is_not_a_list_is_an_error_and_not_an_empty_list() {
        for body in ["", "<html>", "{}", "null", r#"[{"clientId": "a"}"#] {
            assert!(matches!(client_page(200, body), Err(ApiError::Unreadable { .. })), "{body}");
        }
    }

    #[test]
    fn a_create_response_needs_only_the_id_and_the_secret() {
        let mut credentials =
            new_credentials(r#"{"clientId": "a", "clientSecret": "s", "scopes": {}}"#).unwrap();
        asked().complete(&mut credentials.client);
        assert_eq!(
            (credentials.secret.expose(), credentials.client.role().unwrap().as_str()),
            ("s", "OBSERVER")
        );
        assert_eq!(new_credentials(r#"{"clientId": "a"}"#), None);
    }

    proptest! {
        #![proptest_config(seeded())]

        #[test]
        fn a_malformed_optional_field_never_hides_a_client(
            key in "clientName|scopes|audience|createdAt|tokenSettings|clientAuthenticationMethods",
            value in r#"null|true|-?[1-9][0-9]{0,25}(\.5)?|"[a-z0-9 ]{0,5}"|\[(null|1|\{\}|"a")?\]|\{("accessToken":(1|\{\}))?\}"#,
        ) {
            let body = format!(r#"[{{"clientId": "a", "{key}": {value}}}]"#);
            let client = client_page(200, &body).unwrap().remove(0).unwrap();
            prop_assert!(client.created_at.is_none_or(|time| (0..=LAST_TIMESTAMP).contains(&time)));
        }
    }
}
