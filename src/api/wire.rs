//! The server's JSON. Reading is forgiving: a field that is missing or odd costs only itself.

use serde::Serialize;
use serde_json::value::RawValue;
use serde_json::{Map, Value, json};

use super::error::{ApiError, MAX_CLIENTS};
use crate::model::client::{Client, NewCredentials};
use crate::model::draft::NewClient;
use crate::model::export::LAST_TIMESTAMP;
use crate::model::secret::Secret;
use crate::model::token::{self, IssuedToken, TokenFacts};
use crate::model::token_request::TokenRequest;
use crate::model::user::User;
use crate::model::version::Version;
use crate::model::{Timestamp, role};

type Object = Map<String, Value>;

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

fn object(json: &str) -> Option<Object> {
    match serde_json::from_str(json) {
        Ok(Value::Object(object)) => Some(object),
        _ => None,
    }
}

/// Removes and reads a field. One that cannot be read stays, to be shown as it came.
fn take<T>(object: &mut Object, key: &str, read: fn(&Value) -> Option<T>) -> Option<T> {
    let value = object.get(key)?;
    let read = read(value);
    if read.is_some() || value.is_null() {
        object.remove(key);
    }
    read
}

fn text(value: &Value) -> Option<String> {
    match value {
        Value::String(text) => Some(text.clone()),
        Value::Number(number) => Some(number.to_string()),
        _ => None,
    }
}

fn texts(value: &Value) -> Option<Vec<String>> {
    match value {
        Value::Array(values) => values.iter().filter(|value| !value.is_null()).map(text).collect(),
        value => value.as_str().map(token::split_scopes),
    }
}

fn whole_number(value: &Value) -> Option<u64> {
    let number = value.as_f64().filter(|number| *number >= 0.0).map(|number| number as u64);
    number.or_else(|| value.as_str()?.trim().parse().ok())
}

fn timestamp(value: &Value) -> Option<Timestamp> {
    let number = Timestamp::try_from(whole_number(value)?).ok()?;
    // No time in seconds is this large, so such a number is in milliseconds.
    [number, number / 1000].into_iter().find(|seconds| *seconds <= LAST_TIMESTAMP)
}

/// Takes the lifetime from under `path`, and drops the objects that this leaves empty.
fn take_ttl(object: &mut Object, path: &[&str]) -> Option<u64> {
    let Some((key, rest)) = path.split_first() else {
        return take(object, "ttlSeconds", whole_number)
            .or_else(|| take(object, "ttlseconds", whole_number));
    };
    let inner = object.get_mut(*key)?.as_object_mut()?;
    let seconds = take_ttl(inner, rest);
    if inner.is_empty() {
        object.remove(*key);
    }
    seconds
}

/// None without an ID. "." and ".." are no IDs: in a delete's path they would name another resource.
fn client(mut object: Object) -> Option<Client> {
    object.retain(|key, _| !key.eq_ignore_ascii_case("clientSecret"));
    Some(Client {
        id: take(&mut object, "clientId", text)
            .filter(|id| !matches!(id.as_str(), "" | "." | ".."))?,
        name: take(&mut object, "clientName", text).unwrap_or_default(),
        scopes: take(&mut object, "scopes", texts).unwrap_or_default(),
        methods: take(&mut object, "clientAuthenticationMethods", texts).unwrap_or_default(),
        grant_types: take(&mut object, "grantTypes", texts).unwrap_or_default(),
        audience: take(&mut object, "audience", texts).unwrap_or_default(),
        ttl_seconds: take_ttl(&mut object, &["tokenSettings", "accessToken"]),
        created_at: take(&mut object, "createdAt", timestamp),
        // An emptied map keeps its allocation, which adds up over a large list.
        other_fields: if object.is_empty() { Object::new() } else { object },
    })
}

/// One page of the list, with None for each entry that cannot be read.
pub fn client_page(status: u16, body: &str) -> Result<Vec<Option<Client>>, ApiError> {
    let read = |json: &str| client(object(json)?);
    // Entries are parsed one at a time, so that one with a broken escape hides no other.
    match serde_json::from_str::<Vec<&RawValue>>(body) {
        Ok(entries) if entries.len() > MAX_CLIENTS => Err(ApiError::TooManyClients),
        Ok(entries) => Ok(entries.into_iter().map(|entry| read(entry.get())).collect()),
        Err(_) if status == 204 => Ok(Vec::new()),
        Err(_) => read(body)
            .map(|client| vec![Some(client)])
            .ok_or_else(|| ApiError::unreadable(status, body)),
    }
}

pub fn new_credentials(body: &str, asked: &NewClient) -> Option<NewCredentials> {
    let mut object = object(body)?;
    let secret = take(&mut object, "clientSecret", text).filter(|secret| !secret.is_empty())?;
    let mut client = client(object)?;
    asked.complete(&mut client);
    Some(NewCredentials { client, secret: Secret::new(secret) })
}

pub fn user(body: &str) -> Option<User> {
    let mut object = object(body)?;
    let roles = object.get("roles").and_then(Value::as_array).into_iter().flatten();
    let names = roles.filter_map(|role| role.get("name").unwrap_or(role).as_str());
    Some(User {
        roles: names.map(|name| name.trim().to_ascii_uppercase()).collect(),
        username: take(&mut object, "username", text).unwrap_or_default(),
        display_name: take(&mut object, "displayName", text).unwrap_or_default(),
    })
}

pub fn version(body: &str) -> Option<Version> {
    let object = object(body)?;
    ["versionInfo", "version"].iter().find_map(|key| Version::find(object.get(*key)?.as_str()?))
}

pub fn issued_token(body: &str, request: &TokenRequest, now: Timestamp) -> Option<IssuedToken> {
    let mut object = object(body)?;
    let value = token::parse_pasted(&take(&mut object, "access_token", text)?).ok()?;
    let expires_in = take(&mut object, "expires_in", whole_number)
        .and_then(|seconds| u32::try_from(seconds).ok());
    let claimed_expiry = || TokenFacts::from_claims(&token::claims(&value)?).expires_at;
    let facts = TokenFacts {
        client_id: Some(request.client_id.clone()),
        // RFC 6749 section 5.1: a reply with no scope grants the one that was asked for.
        scopes: take(&mut object, "scope", texts)
            .or_else(|| Some(vec![role::scope(&request.role)])),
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

    fn asked() -> NewClient {
        NewClient {
            name: "nightly-report".into(),
            role: "OBSERVER".into(),
            methods: vec![Method::Post],
            ttl_seconds: 700,
        }
    }

    #[test]
    fn a_create_is_spelled_as_the_reference_spells_it() {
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
    fn one_odd_entry_hides_no_other() {
        let page = client_page(200, r#"[null, 7, {"clientId": ".."}, {"clientId": "x", "clientName": "\ud800"}, {"clientId": "a"}]"#).unwrap();
        assert_eq!(
            page.iter().map(Option::is_some).collect::<Vec<_>>(),
            [false, false, false, false, true]
        );
    }

    #[test]
    fn an_odd_field_is_kept_as_it_came_but_a_secret_never_is() {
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
    fn what_is_no_list_is_an_error_and_not_an_empty_list() {
        for body in ["", "<html>", "{}", "null", r#"[{"clientId": "a"}"#] {
            assert!(matches!(client_page(200, body), Err(ApiError::Unreadable { .. })), "{body}");
        }
    }

    #[test]
    fn a_create_needs_only_its_id_and_secret() {
        let credentials =
            new_credentials(r#"{"clientId": "a", "clientSecret": "s", "scopes": {}}"#, &asked())
                .unwrap();
        assert_eq!(
            (credentials.secret.expose(), credentials.client.role().unwrap().as_str()),
            ("s", "OBSERVER")
        );
        assert_eq!(new_credentials(r#"{"clientId": "a"}"#, &asked()), None);
    }

    proptest! {
        #![proptest_config(seeded())]

        #[test]
        fn no_side_field_can_hide_a_client(
            key in "clientName|scopes|audience|createdAt|tokenSettings|clientAuthenticationMethods",
            value in r#"null|true|-?[1-9][0-9]{0,25}(\.5)?|"[a-z0-9 ]{0,5}"|\[(null|1|\{\}|"a")?\]|\{("accessToken":(1|\{\}))?\}"#,
        ) {
            let body = format!(r#"[{{"clientId": "a", "{key}": {value}}}]"#);
            let client = client_page(200, &body).unwrap().remove(0).unwrap();
            prop_assert!(client.created_at.is_none_or(|time| (0..=LAST_TIMESTAMP).contains(&time)));
        }
    }
}
