//! Where Turbonomic is. On the web, the operator's `settings.json` decides this, and never the
//! page's URL. In the extension it is an `address` that the user has allowed.

pub(crate) mod address;
pub(crate) mod api_path;
pub(crate) mod user;
pub(crate) mod version;

use serde_json::Value;

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Instance {
    /// Where every request goes: the page's own origin, except in the extension.
    pub origin: String,
    /// The address for consumers. It differs from `origin` behind the panel's own proxy.
    pub url: String,
    pub api_base: String,
    pub token_path: String,
}

impl Instance {
    /// Reads the text of `settings.json`. The error names the setting at fault.
    pub fn from_settings(json: &str, origin: &str) -> Result<Self, String> {
        let Ok(Value::Object(settings)) = serde_json::from_str(json) else {
            return Err("it is not a JSON object".into());
        };
        let text = |key: &str, default: &str| match settings.get(key) {
            None | Some(Value::Null) => Ok(default.to_owned()),
            Some(Value::String(text)) if text.trim().is_empty() => Ok(default.to_owned()),
            Some(Value::String(text)) => Ok(text.trim().trim_end_matches('/').to_owned()),
            Some(_) => Err(format!("{key} must be text")),
        };
        let path = |key: &str, default: &str| {
            api_path::parse(&text(key, default)?, origin)
                .ok()
                .filter(|path| !path.contains(['?', ' ']))
                .ok_or_else(|| format!("{key} must be a path on this origin, such as {default}"))
        };
        let url = text("instanceUrl", origin)?;
        let host = url.strip_prefix("https://").or(url.strip_prefix("http://")).unwrap_or_default();
        let is_host_byte = |byte: u8| byte.is_ascii_alphanumeric() || b".-_:[]".contains(&byte);
        if host.is_empty() || !host.bytes().all(is_host_byte) {
            return Err(
                "instanceUrl must be a scheme and a host, such as https://turbonomic.example.com"
                    .into(),
            );
        }
        Ok(Self {
            origin: origin.to_owned(),
            api_base: path("apiBase", "/api/v3")?,
            token_path: path("tokenPath", "/oauth2/token")?,
            url,
        })
    }

    /// With the port, without the scheme.
    pub fn host(&self) -> &str {
        self.url.split_once("://").map_or(&self.url, |(_, host)| host)
    }

    /// What a gateway such as IBM Concert's puts before the API's usual names.
    fn gateway_prefix(&self) -> Option<&str> {
        self.api_base.strip_suffix("/api/v3").or(self.api_base.strip_suffix("/vmturbo/rest"))
    }

    pub fn has_usual_paths(&self) -> bool {
        self.gateway_prefix() == Some("") && self.token_path == "/oauth2/token"
    }

    /// The call that IBM's reference uses to show a token at work.
    pub fn example_path(&self) -> String {
        match self.gateway_prefix() {
            Some(prefix) => format!("{prefix}/vmturbo/rest/licenses"),
            None => format!("{}/licenses", self.api_base),
        }
    }

    /// None behind the panel's own proxy: that session would belong to the other origin.
    pub fn single_sign_on_path(&self) -> Option<String> {
        (self.url == self.origin)
            .then(|| format!("{}/app/", self.gateway_prefix().unwrap_or_default()))
    }

    /// Where the panel itself sends a request for `path`.
    pub(crate) fn request_url(&self, path: &str) -> String {
        format!("{}{path}", self.origin)
    }

    pub fn url_of(&self, path: &str) -> String {
        format!("{}{path}", self.url)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    const ORIGIN: &str = "https://turbo.example.com";

    #[test]
    fn defaults_suit_an_ordinary_instance() {
        let instance = Instance::from_settings(r#"{"instanceUrl": ""}"#, ORIGIN).unwrap();
        assert!(instance.has_usual_paths());
        assert_eq!(instance.host(), "turbo.example.com");
        assert_eq!(instance.single_sign_on_path().unwrap(), "/app/");
    }

    #[test]
    fn a_prefix_carries_over_to_the_example_call() {
        let instance =
            Instance::from_settings(r#"{"apiBase": " turbonomic/api/v3/ "}"#, ORIGIN).unwrap();
        assert_eq!(instance.api_base, "/turbonomic/api/v3");
        assert_eq!(instance.example_path(), "/turbonomic/vmturbo/rest/licenses");
    }

    #[test]
    fn a_bad_setting_is_named() {
        for (json, named) in [
            (r#"{"apiBase": "//elsewhere.example"}"#, "apiBase"),
            (r#"{"tokenPath": "https://elsewhere.example/t"}"#, "tokenPath"),
            (r#"{"tokenPath": 3}"#, "tokenPath"),
            (r#"{"instanceUrl": "turbo"}"#, "instanceUrl"),
            ("{", "JSON"),
        ] {
            assert!(Instance::from_settings(json, ORIGIN).unwrap_err().contains(named), "{json}");
        }
    }
}
