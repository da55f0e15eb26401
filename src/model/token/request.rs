//! A request to the token endpoint, as it is sent and as it is shown.

use base64::Engine;
use base64::engine::general_purpose::STANDARD;

use crate::model::client::secret::{MASK, Secret};
use crate::model::client::{Client, Method, role};
use crate::model::text::url::escape;

pub const FORM: &str = "application/x-www-form-urlencoded";

#[derive(Clone, Debug)]
pub struct TokenRequest {
    pub client_id: String,
    pub secret: Secret,
    pub role: String,
    pub method: Method,
}

impl TokenRequest {
    /// The request that the client's consumer would send.
    pub fn of(client: &Client, secret: &Secret, method: Method) -> Self {
        Self {
            client_id: client.id.clone(),
            secret: secret.clone(),
            role: client.role().unwrap_or_default(),
            method,
        }
    }

    /// RFC 6749 section 2.3.1: both parts are form-encoded before base64.
    pub fn authorization(&self) -> Option<String> {
        let pair = format!("{}:{}", escape(&self.client_id), escape(self.secret.expose()));
        (self.method == Method::Basic).then(|| format!("Basic {}", STANDARD.encode(pair)))
    }

    /// Each spelling of the secret that the request contains, or that the server can derive from it.
    pub fn credentials(&self) -> Vec<String> {
        let header =
            self.authorization().and_then(|header| Some(header.split_once(' ')?.1.to_owned()));
        [self.secret.expose().into(), escape(self.secret.expose())]
            .into_iter()
            .chain(header)
            .collect()
    }

    /// The body always includes the scope, because without one the server issues a token that does
    /// not work.
    pub fn body(&self) -> String {
        self.body_with(&self.scope_parameter(), &escape(self.secret.expose()))
    }

    /// Only for the instance check, which tests what the server does without a scope.
    pub fn body_without_scope(&self) -> String {
        self.body_with("", &escape(self.secret.expose()))
    }

    fn scope_parameter(&self) -> String {
        format!("&scope={}", role::scope(&escape(&self.role)))
    }

    fn body_with(&self, scope_parameter: &str, secret: &str) -> String {
        let grant = format!("grant_type=client_credentials{scope_parameter}");
        match self.method {
            Method::Basic => grant,
            Method::Post => {
                format!("{grant}&client_id={}&client_secret={secret}", escape(&self.client_id))
            }
        }
    }

    pub fn masked(&self, token_path: &str) -> String {
        let header = if self.method == Method::Basic {
            format!("Authorization: Basic {MASK}\n")
        } else {
            String::new()
        };
        format!(
            "POST {token_path}\n{header}Content-Type: {FORM}\n\n{}",
            self.body_with(&self.scope_parameter(), MASK)
        )
    }
}

pub fn masked_bearer_request(path: &str) -> String {
    format!("GET {path}\nAuthorization: Bearer {MASK}")
}

#[cfg(test)]
mod tests {
    use proptest::prelude::*;

    use super::*;
    use crate::model::testing::{awkward_text, seeded};

    fn request(id: &str, secret: &str, method: Method) -> TokenRequest {
        TokenRequest {
            client_id: id.into(),
            secret: Secret::new(secret),
            role: "OBSERVER".into(),
            method,
        }
    }

    fn form(text: &str) -> Vec<(String, String)> {
        form_urlencoded::parse(text.as_bytes()).into_owned().collect()
    }

    proptest! {
        #![proptest_config(seeded())]

        #[test]
        fn the_body_carries_any_credentials(id in awkward_text(), secret in awkward_text()) {
            let request = request(&id, &secret, Method::Post);
            let values: Vec<_> = form(&request.body()).into_iter().map(|(_, value)| value).collect();
            prop_assert_eq!(values, ["client_credentials", "role:OBSERVER", &id, &secret]);
            prop_assert_eq!(request.authorization(), None);
        }

        #[test]
        fn the_header_carries_any_credentials(id in awkward_text(), secret in awkward_text()) {
            let request = request(&id, &secret, Method::Basic);
            let pair = STANDARD.decode(request.authorization().unwrap().strip_prefix("Basic ").unwrap()).unwrap();
            prop_assert_eq!(form(&String::from_utf8(pair).unwrap().replace(':', "=")), [(id, secret)]);
            prop_assert_eq!(request.body(), "grant_type=client_credentials&scope=role:OBSERVER");
        }

        #[test]
        fn the_masked_request_does_not_depend_on_the_secret(secret in awkward_text()) {
            for method in Method::ALL {
                prop_assert_eq!(request("id", &secret, method).masked("/t"), request("id", "", method).masked("/t"));
            }
        }
    }
}
