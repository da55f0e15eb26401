//! Where Turbonomic is. On a website, only the operator's `settings.json` decides this, never the
//! page's URL. In the extension, it is an `address` that the user has allowed.

pub mod address;
pub mod api_path;
pub mod connection;
pub mod provenance;
pub mod settings;
pub mod user;
pub mod version;

const USUAL_API_BASE: &str = "/api/v3";
/// Turbonomic serves the same API under this path too.
const OTHER_API_BASE: &str = "/vmturbo/rest";
const USUAL_TOKEN_PATH: &str = "/oauth2/token";

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Instance {
    /// Where every request goes: the page's own origin, except in the extension.
    pub origin: String,
    /// The address that consumers use. It differs from `origin` behind Turbokeys' own proxy.
    pub url: String,
    pub api_base: String,
    pub token_path: String,
    /// Comes before `api_base` in the requests that carry the session. Browsers share cookies between
    /// ports, so the proxy on a laptop limits its cookie to this path.
    pub session_prefix: String,
}

impl Instance {
    /// The host and port, without the scheme.
    pub fn host(&self) -> &str {
        self.url.split_once("://").map_or(&self.url, |(_, host)| host)
    }

    /// The prefix that a gateway, such as IBM Concert's, adds before the API's usual path.
    fn gateway_prefix(&self) -> Option<&str> {
        self.api_base.strip_suffix(USUAL_API_BASE).or(self.api_base.strip_suffix(OTHER_API_BASE))
    }

    pub fn has_usual_paths(&self) -> bool {
        self.gateway_prefix() == Some("") && self.token_path == USUAL_TOKEN_PATH
    }

    /// The path that IBM's API reference calls to demonstrate a token.
    pub fn example_path(&self) -> String {
        match self.gateway_prefix() {
            Some(prefix) => format!("{prefix}/vmturbo/rest/licenses"),
            None => format!("{}/licenses", self.api_base),
        }
    }

    /// None behind Turbokeys' own proxy, because single sign-on would create the session on
    /// Turbonomic's origin and not on the proxy's.
    pub fn single_sign_on_path(&self) -> Option<String> {
        (self.url == self.origin)
            .then(|| format!("{}/app/", self.gateway_prefix().unwrap_or_default()))
    }

    /// The URL that Turbokeys itself requests for `path`. Consumers use `url_of`.
    pub fn request_url(&self, path: &str) -> String {
        format!("{}{path}", self.origin)
    }

    pub fn url_of(&self, path: &str) -> String {
        format!("{}{path}", self.url)
    }
}
