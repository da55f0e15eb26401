//! Where Turbonomic is. On the web, the operator's `settings.json` decides this, and never the
//! page's URL. In the extension it is an `address` that the user has allowed.

pub(crate) mod address;
pub(crate) mod api_path;
pub(crate) mod connection;
pub(crate) mod settings;
pub(crate) mod user;
pub(crate) mod version;

const USUAL_API_BASE: &str = "/api/v3";
/// Another name of the same API.
const OTHER_API_BASE: &str = "/vmturbo/rest";
const USUAL_TOKEN_PATH: &str = "/oauth2/token";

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
    /// With the port, without the scheme.
    pub fn host(&self) -> &str {
        self.url.split_once("://").map_or(&self.url, |(_, host)| host)
    }

    /// What a gateway such as IBM Concert's puts before the API's usual names.
    fn gateway_prefix(&self) -> Option<&str> {
        self.api_base.strip_suffix(USUAL_API_BASE).or(self.api_base.strip_suffix(OTHER_API_BASE))
    }

    pub fn has_usual_paths(&self) -> bool {
        self.gateway_prefix() == Some("") && self.token_path == USUAL_TOKEN_PATH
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
