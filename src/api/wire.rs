//! The server's JSON. A missing or malformed field does not stop the others from being read.

use serde::Serialize;
use serde_json::value::RawValue;
use serde_json::{Map, Value, json};

use super::error::{ApiError, MAX_CLIENTS};
use super::fields::{Fields, items, object, text, texts, timestamp, whole_number};
use crate::model::Timestamp;
use crate::model::client::draft::NewClient;
use crate::model::client::secret::Secret;
use crate::model::client::{Client, NewCredentials, role};
use crate::model::fleet::target::Target;
use crate::model::instance::user::User;
use crate::model::instance::version::Version;
use crate::model::text::raw_json;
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

/// A client's `tokenSettings`.
#[derive(Default)]
struct TokenSettings {
    ttl_seconds: Option<u64>,
    rest: Map<String, Value>,
}

fn token_settings(value: &RawValue) -> Option<TokenSettings> {
    let mut settings = object(value)?;
    let mut token = settings.take("accessToken", object)?;
    let ttl_seconds = token.take("ttlSeconds", whole_number);
    let mut rest = settings.rest()?;
    insert_unless_empty(&mut rest, "accessToken", token.rest()?);
    Some(TokenSettings { ttl_seconds, rest })
}

fn insert_unless_empty(object: &mut Map<String, Value>, key: &str, inner: Map<String, Value>) {
    if !inner.is_empty() {
        object.insert(key.into(), inner.into());
    }
}

/// None without an ID. "." and ".." are refused, because in a URL they would name another resource.
fn known_fields(fields: &mut Fields) -> Option<Client> {
    fields.forget("clientSecret");
    let settings = fields.take("tokenSettings", token_settings).unwrap_or_default();
    let mut other_fields = Map::new();
    insert_unless_empty(&mut other_fields, "tokenSettings", settings.rest);
    Some(Client {
        id: fields.take("clientId", text).filter(|id| !matches!(id.as_str(), "" | "." | ".."))?,
        name: fields.take("clientName", text).unwrap_or_default(),
        scopes: fields.take("scopes", texts).unwrap_or_default(),
        methods: fields.take("clientAuthenticationMethods", texts).unwrap_or_default(),
        grant_types: fields.take("grantTypes", texts).unwrap_or_default(),
        audience: fields.take("audience", texts).unwrap_or_default(),
        ttl_seconds: settings.ttl_seconds,
        created_at: fields.take("createdAt", timestamp),
        other_fields,
    })
}

fn listed_client(json: &str) -> Option<Client> {
    let mut fields = Fields::parse(json)?;
    let mut client = known_fields(&mut fields)?;
    client.other_fields.append(&mut fields.rest()?);
    Some(client)
}

/// One page of the list, with None for each entry that cannot be read.
pub fn client_page(status: u16, body: &str) -> Result<Vec<Option<Client>>, ApiError> {
    // Entries are parsed one at a time, so that a broken escape in one does not hide the others.
    if let Ok(entries) = raw_json::elements(body, MAX_CLIENTS) {
        if entries.is_cut {
            return Err(ApiError::TooManyClients);
        }
        return Ok(entries.items.into_iter().map(|entry| listed_client(entry.get())).collect());
    }
    if status == 204 {
        return Ok(Vec::new());
    }
    let only = listed_client(body).ok_or_else(|| ApiError::unreadable(status, body))?;
    Ok(vec![Some(only)])
}

/// Whether a page of the list contains a secret, which `client_page` would drop.
pub fn shows_secret(page: &str) -> bool {
    let has_secret = |json| {
        Fields::parse(json)
            .and_then(|mut fields| fields.take("clientSecret", text))
            .is_some_and(|secret| !secret.is_empty())
    };
    let entries =
        || raw_json::elements(page, MAX_CLIENTS).into_iter().flat_map(|array| array.items);
    page.contains("clientSecret")
        && (has_secret(page) || entries().any(|entry| has_secret(entry.get())))
}

pub fn new_credentials(body: &str) -> Option<NewCredentials> {
    let mut fields = Fields::parse(body)?;
    let secret = fields.take("clientSecret", text).filter(|secret| !secret.is_empty())?;
    let mut client = known_fields(&mut fields)?;
    client.other_fields.append(&mut fields.rest().unwrap_or_default());

    Some(NewCredentials { client, secret: Secret::new(secret) })
}

pub fn user(body: &str) -> Option<User> {
    let mut fields = Fields::parse(body)?;
    // JSON that has none of these keys came from some other server.
    ["uuid", "username", "displayName"].iter().find_map(|key| fields.get(key))?;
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
    let roles = items(serde_json::from_str(body).ok()?)?;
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
            Value::Object(page[0].clone().unwrap().other_fields),
            json!({ "createdAt": "soon" })
        );
    }

    #[test]
    fn unknown_fields_survive_beside_the_lifetime() {
        let body = r#"{"client\u0049d": "a", "tokenSettings": {"accessToken": {"ttlSeconds": 5, "format": "jwt"}}, "audience": ["x", {}]}"#;
        let client = client_page(200, body).unwrap().remove(0).unwrap();
        assert_eq!(client.ttl_seconds, Some(5));
        assert_eq!(
            serde_json::from_str::<Value>(&raw_json::write(&client.other_fields.into())).unwrap(),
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
