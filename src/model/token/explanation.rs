//! Adjusts a diagnosis for the reason that the server gave, and for who sent the refusal: a gateway
//! in front of Turbonomic can refuse requests too.

use super::cause::Cause;
use super::diagnosis::Diagnosis;

#[derive(Clone, Debug, PartialEq, Eq)]
pub enum PossibleCause {
    Cause(Cause),
    ClientRefused,
    InvalidToken,
    Gateway,
}

impl PossibleCause {
    pub fn statement(&self) -> String {
        match self {
            Self::Cause(cause) => cause.statement(),
            Self::ClientRefused => {
                tr!("The server does not allow this client to make this request.").into()
            }
            Self::InvalidToken => tr!("The server says that the token is not valid.").into(),
            Self::Gateway => {
                tr!("A gateway or proxy in front of Turbonomic refused the request.").into()
            }
        }
    }

    pub fn remedy(&self) -> String {
        match self {
            Self::Cause(cause) => cause.remedy(),
            Self::ClientRefused => tr!(
                "Check the client's grant types and methods on its page, or replace the client."
            )
            .into(),
            Self::InvalidToken => {
                tr!("The token may have expired or been revoked. Request a new token.").into()
            }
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

/// The codes of RFC 6749 section 5.2, and one that some servers take from its section 4.1.2.1.
const OAUTH_ERRORS: [&str; 7] = [
    "invalid_request",
    "invalid_client",
    "invalid_grant",
    "unauthorized_client",
    "unsupported_grant_type",
    "invalid_scope",
    "access_denied",
];

/// The API's own reason for refusing a token, as in RFC 6750 section 3.1.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum BearerError {
    InvalidToken,
    InsufficientScope,
}

impl BearerError {
    pub fn in_text(text: &str) -> Option<Self> {
        let codes = [
            ("invalid_token", Self::InvalidToken),
            ("insufficient_scope", Self::InsufficientScope),
        ];
        codes.into_iter().find(|(code, _)| text.contains(code)).map(|(_, error)| error)
    }

    fn fits(self, cause: &Cause) -> bool {
        match cause {
            Cause::NoScope | Cause::WrongScope { .. } => true,
            Cause::RoleMayNotCall { .. } => self == Self::InsufficientScope,
            _ => self == Self::InvalidToken,
        }
    }
}

#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Explanation {
    pub causes: Vec<PossibleCause>,
    /// The evidence cannot tell the causes apart.
    pub has_alternatives: bool,
}

impl From<Diagnosis> for Explanation {
    fn from(diagnosis: Diagnosis) -> Self {
        let causes = diagnosis.causes.into_iter().map(PossibleCause::Cause).collect();
        Self { causes, has_alternatives: diagnosis.alternatives }
    }
}

impl Explanation {
    pub fn gateway() -> Self {
        Self::default().or(PossibleCause::Gateway)
    }

    fn or(mut self, alternative: PossibleCause) -> Self {
        self.has_alternatives = !self.causes.is_empty();
        self.causes.push(alternative);
        self
    }

    /// The token service sends its refusals as JSON with an OAuth error. A web page with status 401
    /// therefore comes from a gateway, and says nothing about the secret.
    pub fn of_token_refusal(
        diagnosis: Diagnosis,
        status: u16,
        oauth_error: &str,
        body: Body,
    ) -> Self {
        let explanation = Self::from(diagnosis);
        match (status, oauth_error) {
            (401, _) if body == Body::WebPage => Self::gateway(),
            (_, "invalid_client" | "invalid_scope") => explanation,
            (401 | 403, _) if !OAUTH_ERRORS.contains(&oauth_error) => {
                explanation.or(PossibleCause::Gateway)
            }
            (401 | 403, _) | (_, "unauthorized_client") => {
                explanation.or(PossibleCause::ClientRefused)
            }
            _ => explanation,
        }
    }

    /// The API's own refusal may not be JSON, so a web page adds the gateway as a possible cause
    /// without ruling out the others.
    pub fn of_api_refusal(
        mut diagnosis: Diagnosis,
        status: u16,
        body: Body,
        reason: Option<BearerError>,
    ) -> Self {
        let Some(reason) = reason else {
            let may_be_gateway = matches!((status, body), (401 | 403 | 404, Body::WebPage));
            return if may_be_gateway {
                Self::from(diagnosis).or(PossibleCause::Gateway)
            } else {
                diagnosis.into()
            };
        };
        // A guess is no better than the server's reason, but a fact such as an expiry is.
        let is_guess = diagnosis.alternatives;
        diagnosis.causes.retain(|cause| reason.fits(cause));
        diagnosis.alternatives &= diagnosis.causes.len() > 1;
        let explanation = Self::from(diagnosis);
        match reason {
            BearerError::InvalidToken if is_guess || explanation.causes.is_empty() => {
                explanation.or(PossibleCause::InvalidToken)
            }
            BearerError::InsufficientScope if explanation.causes.is_empty() => {
                explanation.or(PossibleCause::Cause(Cause::RoleMayNotCall { role: None }))
            }
            _ => explanation,
        }
    }

    pub fn blames_only_the_role(&self) -> bool {
        matches!(self.causes.as_slice(), [PossibleCause::Cause(Cause::RoleMayNotCall { .. })])
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn only_a_json_refusal_rules_out_the_gateway() {
        let causes = |body: &str| {
            let diagnosis = Diagnosis { causes: vec![Cause::WrongSecret], alternatives: false };
            let explanation = Explanation::of_token_refusal(
                diagnosis,
                401,
                if body.starts_with('{') { "invalid_client" } else { "" },
                Body::of(body),
            );
            (explanation.causes, explanation.has_alternatives)
        };
        let secret = PossibleCause::Cause(Cause::WrongSecret);
        assert_eq!(causes(r#"{"error": "invalid_client"}"#), (vec![secret.clone()], false));
        assert_eq!(causes("\n<html>"), (vec![PossibleCause::Gateway], false));
        assert_eq!(causes(""), (vec![secret, PossibleCause::Gateway], true));
    }
}
