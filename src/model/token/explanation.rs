//! Adjusts a diagnosis for who sent the refusal, because a gateway in front of Turbonomic can
//! refuse requests too.

use super::cause::Cause;
use super::diagnosis::Diagnosis;

#[derive(Clone, Debug, PartialEq, Eq)]
pub enum PossibleCause {
    Cause(Cause),
    Gateway,
}

impl PossibleCause {
    pub fn statement(&self) -> String {
        match self {
            Self::Cause(cause) => cause.statement(),
            Self::Gateway => {
                tr!("A gateway or proxy in front of Turbonomic refused the request.").into()
            }
        }
    }

    pub fn remedy(&self) -> String {
        match self {
            Self::Cause(cause) => cause.remedy(),
            Self::Gateway => tr!(
                "The gateway may require its own sign-in. Configure it to forward requests for \
                     the token endpoint and the API, including their Authorization header."
            )
            .into(),
        }
    }
}

/// The kind of body that a refusal has, which hints at whether Turbonomic or a gateway sent it.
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

    /// The token service sends its refusals as JSON. A web page with status 401 therefore comes
    /// from a gateway, and says nothing about the secret.
    pub fn of_token_refusal(diagnosis: Diagnosis, status: u16, body: Body) -> Self {
        match (status, body) {
            (401, Body::WebPage) => Self::gateway(),
            (401 | 403, Body::WebPage | Body::Other) => Self { diagnosis, suspects_gateway: true },
            _ => diagnosis.into(),
        }
    }

    /// The API's own 401 may not be JSON, so a web page adds the gateway as a possible cause
    /// without ruling out the others.
    pub fn of_api_refusal(diagnosis: Diagnosis, status: u16, body: Body) -> Self {
        Self { diagnosis, suspects_gateway: matches!((status, body), (401 | 403, Body::WebPage)) }
    }

    pub fn possible_causes(&self) -> Vec<PossibleCause> {
        let causes = self.diagnosis.causes.iter().cloned().map(PossibleCause::Cause);
        causes.chain(self.suspects_gateway.then_some(PossibleCause::Gateway)).collect()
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
    fn only_a_json_refusal_rules_out_the_gateway() {
        let causes = |body| {
            let diagnosis = Diagnosis { causes: vec![Cause::WrongSecret], alternatives: false };
            let explanation = Explanation::of_token_refusal(diagnosis, 401, Body::of(body));
            (explanation.possible_causes(), explanation.has_alternatives())
        };
        let secret = PossibleCause::Cause(Cause::WrongSecret);
        assert_eq!(causes(r#"{"error": "invalid_client"}"#), (vec![secret.clone()], false));
        assert_eq!(causes("\n<html>"), (vec![PossibleCause::Gateway], false));
        assert_eq!(causes(""), (vec![secret, PossibleCause::Gateway], true));
    }
}
