//! A diagnosis, weighed by who answered: a gateway in front of Turbonomic refuses requests too.

use super::diagnosis::{Cause, Diagnosis};

const GATEWAY: &str = "A gateway or proxy in front of Turbonomic turned the request away.";
const GATEWAY_REMEDY: &str = "It may have a login of its own. Have it pass the token endpoint and \
    the API through, with their Authorization header.";

/// What the body of a refusal shows of its author.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Body {
    Json,
    WebPage,
    Other,
}

impl Body {
    pub fn of(text: &str) -> Self {
        match text.trim_start().chars().next() {
            Some('{') => Self::Json,
            Some('<') => Self::WebPage,
            _ => Self::Other,
        }
    }
}

#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Explanation {
    diagnosis: Diagnosis,
    suspects_gateway: bool,
}

impl From<Diagnosis> for Explanation {
    fn from(diagnosis: Diagnosis) -> Self {
        Self { diagnosis, suspects_gateway: false }
    }
}

impl Explanation {
    pub fn gateway() -> Self {
        Self { suspects_gateway: true, ..Self::default() }
    }

    /// The token service refuses in JSON, so a page that asks for a login says nothing of the secret.
    pub fn of_token_refusal(diagnosis: Diagnosis, status: u16, body: Body) -> Self {
        match (status, body) {
            (401, Body::WebPage) => Self::gateway(),
            (401 | 403, Body::WebPage | Body::Other) => Self { diagnosis, suspects_gateway: true },
            _ => diagnosis.into(),
        }
    }

    /// The API's own 401 need not be JSON, so the gateway only joins the other causes.
    pub fn of_api_refusal(diagnosis: Diagnosis, status: u16, body: Body) -> Self {
        Self { diagnosis, suspects_gateway: matches!((status, body), (401 | 403, Body::WebPage)) }
    }

    /// Each cause, with its remedy.
    pub fn wordings(&self) -> Vec<(String, String)> {
        let gateway = self.suspects_gateway.then(|| (GATEWAY.into(), GATEWAY_REMEDY.into()));
        self.diagnosis.causes.iter().map(Cause::wording).chain(gateway).collect()
    }

    pub fn has_alternatives(&self) -> bool {
        self.diagnosis.alternatives || (self.suspects_gateway && !self.diagnosis.causes.is_empty())
    }

    pub fn blames_only_the_role(&self) -> bool {
        !self.suspects_gateway
            && matches!(self.diagnosis.causes.as_slice(), [Cause::RoleMayNotCall { .. }])
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn only_the_token_services_own_refusal_blames_the_secret_alone() {
        let causes = |body| {
            let diagnosis = Diagnosis { causes: vec![Cause::WrongSecret], alternatives: false };
            let explanation = Explanation::of_token_refusal(diagnosis, 401, Body::of(body));
            let causes: Vec<_> =
                explanation.wordings().into_iter().map(|(cause, _)| cause).collect();
            (causes.join(" "), explanation.has_alternatives())
        };
        assert_eq!(
            causes(r#"{"error": "invalid_client"}"#),
            ("The secret is wrong.".into(), false)
        );
        assert_eq!(causes("\n<html>"), (GATEWAY.into(), false));
        assert_eq!(causes(""), (format!("The secret is wrong. {GATEWAY}"), true));
    }
}
