//! The operator's `settings.json`.

use serde_json::{Map, Value};

use super::{Instance, USUAL_API_BASE, USUAL_TOKEN_PATH, api_path};

#[derive(Clone, Copy, Debug, PartialEq, Eq, thiserror::Error)]
pub enum SettingsError {
    #[error("{}", tr!("settings.json cannot be used: it is not a JSON object."))]
    NotAnObject,
    #[error("{}", tr!("settings.json cannot be used: {key} must be a string.", key))]
    NotText { key: &'static str },
    #[error("{}", tr!(
        "settings.json cannot be used: {key} must be a path on this origin, such as {example}.",
        key,
        example
    ))]
    BadPath { key: &'static str, example: &'static str },
    #[error("{}", tr!(
        "settings.json cannot be used: instanceUrl must be a scheme and a host, such as \
         https://turbonomic.example.com."
    ))]
    BadOrigin,
}

/// `origin` is the origin of the page that Turbokeys is served from.
pub fn read(json: &str, origin: &str) -> Result<Instance, SettingsError> {
    let Ok(Value::Object(settings)) = serde_json::from_str(json) else {
        return Err(SettingsError::NotAnObject);
    };
    let url = text(&settings, "instanceUrl")?.unwrap_or(origin);
    if !is_origin(url) {
        return Err(SettingsError::BadOrigin);
    }
    let path = |key, default| {
        let parsed = api_path::parse(text(&settings, key)?.unwrap_or(default), origin);
        let plain = parsed.ok().filter(|path| !path.contains(['?', ' ']));
        plain.ok_or(SettingsError::BadPath { key, example: default })
    };
    Ok(Instance {
        origin: origin.to_owned(),
        url: url.to_owned(),
        api_base: path("apiBase", USUAL_API_BASE)?,
        token_path: path("tokenPath", USUAL_TOKEN_PATH)?,
        session_prefix: match text(&settings, "sessionPrefix")? {
            Some(_) => path("sessionPrefix", "/turbokeys")?,
            None => String::new(),
        },
    })
}

/// Returns None if the setting is missing or empty.
fn text<'a>(
    settings: &'a Map<String, Value>,
    key: &'static str,
) -> Result<Option<&'a str>, SettingsError> {
    match settings.get(key) {
        None | Some(Value::Null) => Ok(None),
        Some(Value::String(text)) if text.trim().is_empty() => Ok(None),
        Some(Value::String(text)) => Ok(Some(text.trim().trim_end_matches('/'))),
        Some(_) => Err(SettingsError::NotText { key }),
    }
}

fn is_origin(url: &str) -> bool {
    let host = url.strip_prefix("https://").or(url.strip_prefix("http://")).unwrap_or_default();
    let is_host_byte = |byte: u8| byte.is_ascii_alphanumeric() || b".-_:[]".contains(&byte);
    !host.is_empty() && host.bytes().all(is_host_byte)
}

#[cfg(test)]
mod tests {
    use super::*;

    const ORIGIN: &str = "https://turbo.example.com";

    #[test]
    fn defaults_suit_an_ordinary_instance() {
        let instance = read(r#"{"instanceUrl": ""}"#, ORIGIN).unwrap();
        assert!(instance.has_usual_paths());
        assert_eq!(instance.host(), "turbo.example.com");
        assert_eq!(instance.single_sign_on_path().unwrap(), "/app/");
    }

    #[test]
    fn the_example_path_includes_the_api_prefix() {
        let instance = read(r#"{"apiBase": " turbonomic/api/v3/ "}"#, ORIGIN).unwrap();
        assert_eq!(instance.api_base, "/turbonomic/api/v3");
        assert_eq!(instance.example_path(), "/turbonomic/vmturbo/rest/licenses");
    }

    #[test]
    fn the_error_names_the_invalid_setting() {
        for (json, named) in [
            (r#"{"apiBase": "//elsewhere.example"}"#, "apiBase"),
            (r#"{"tokenPath": "https://elsewhere.example/t"}"#, "tokenPath"),
            (r#"{"tokenPath": 3}"#, "tokenPath"),
            (r#"{"instanceUrl": "turbo"}"#, "instanceUrl"),
            ("{", "JSON"),
        ] {
            assert!(read(json, ORIGIN).unwrap_err().to_string().contains(named), "{json}");
        }
    }
}
