//! Validates the namespace and the name of a probe's Secret.

use crate::model::text::tidy_ascii;

pub const DEFAULT_NAMESPACE: &str = "turbonomic";
pub const DEFAULT_SECRET_NAME: &str = "turbonomic-credentials";

#[derive(Clone, Copy, Debug, PartialEq, Eq, thiserror::Error)]
pub enum NameError {
    #[error("{}", tr!(
        "A namespace can have up to 63 letters, digits and hyphens. It cannot start or end \
         with a hyphen."
    ))]
    Namespace,
    #[error("{}", tr!(
        "A Secret name can have up to 253 letters, digits, hyphens and dots. It must have \
         a letter or digit at each end, and on both sides of each dot."
    ))]
    SecretName,
}

fn is_dns_label(name: &str) -> bool {
    let is_plain = name.bytes().all(|byte| byte.is_ascii_alphanumeric() || byte == b'-');
    is_plain && !name.is_empty() && name.trim_matches('-') == name
}

/// Reads a Kubernetes namespace, which is a DNS label.
pub fn parse_namespace(typed: &str) -> Result<String, NameError> {
    let name = tidy_ascii(typed).to_ascii_lowercase();
    if name.is_empty() {
        return Ok(DEFAULT_NAMESPACE.into());
    }
    if name.len() <= 63 && is_dns_label(&name) { Ok(name) } else { Err(NameError::Namespace) }
}

/// Reads a Secret's name, which is a DNS subdomain.
pub fn parse_secret_name(typed: &str) -> Result<String, NameError> {
    let name = tidy_ascii(typed).to_ascii_lowercase();
    if name.is_empty() {
        return Ok(DEFAULT_SECRET_NAME.into());
    }
    let is_valid = name.len() <= 253 && name.split('.').all(is_dns_label);
    if is_valid { Ok(name) } else { Err(NameError::SecretName) }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn valid_names_are_normalised_and_invalid_names_are_rejected() {
        assert_eq!(parse_namespace(" Turbo-２ ").unwrap(), "turbo-2");
        assert_eq!(parse_secret_name("\u{200b}East.Probe ").unwrap(), "east.probe");
        for typed in ["a b", "-a", "a_b", "a.b", &"a".repeat(64)] {
            assert!(parse_namespace(typed).is_err(), "{typed}");
        }
        for typed in ["a b", "a-", "a..b", "a/b", &"a".repeat(254)] {
            assert!(parse_secret_name(typed).is_err(), "{typed}");
        }
    }
}
