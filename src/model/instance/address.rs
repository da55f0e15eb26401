//! The address of the instance that an extension tab connects to, as the user types it and as the
//! tab's URL stores it.

use super::{Instance, OTHER_API_BASE, USUAL_API_BASE, USUAL_TOKEN_PATH};
use crate::model::platform::origin_of;
use crate::model::text::tidy_ascii;
use crate::model::text::url::parameter;

#[derive(Clone, Copy, Debug, PartialEq, Eq, thiserror::Error)]
pub enum AddressError {
    #[error("{}", tr!("Enter Turbonomic's address, such as turbonomic.example.com."))]
    Empty,
    #[error("{}", tr!(
        "This is not a valid address. Enter an address such as turbonomic.example.com or \
         192.0.2.10:8443, or paste the URL of a Turbonomic page."
    ))]
    NotAnAddress,
    #[error("{}", tr!(
        "Remove the username and password from the address. You will sign in on the next screen."
    ))]
    HasCredentials,
    #[error("{}", tr!(
        "Plain HTTP would send your session and secrets unencrypted. Start the address with \
         https://."
    ))]
    PlainHttp,
    #[error("{}", tr!("The port must be a number from 1 to 65535."))]
    BadPort,
    #[error("{}", tr!("This is not a valid path. Enter a path such as /turbonomic."))]
    BadPath,
}

/// The Connect screen's fields, as typed. Their parameter names in the tab's URL are a public
/// interface.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Address {
    pub instance: String,
    pub prefix: String,
    pub token_path: String,
}

impl Address {
    /// Reads "?instance=…&prefix=…&tokenPath=…".
    pub fn from_query(text: &str) -> Self {
        let read = |name| parameter(text, name).unwrap_or_default();
        Self { instance: read("instance"), prefix: read("prefix"), token_path: read("tokenPath") }
    }

    pub fn parameters(&self) -> [(&'static str, String); 3] {
        let Self { instance, prefix, token_path } = self.clone();
        [("instance", instance), ("prefix", prefix), ("tokenPath", token_path)]
    }

    /// The same address in its canonical form.
    pub fn tidied(&self) -> Result<Self, AddressError> {
        let link = Link::parse(&self.instance)?;
        let mut prefix = parse_prefix(&self.prefix)?;
        if prefix.is_empty() {
            prefix = link.api_prefix().unwrap_or_default();
        }
        Ok(Self { instance: link.origin, prefix, token_path: parse_path(&self.token_path)? })
    }

    pub fn to_instance(&self) -> Result<Instance, AddressError> {
        let Self { instance, prefix, token_path } = self.tidied()?;
        Ok(Instance {
            origin: instance.clone(),
            url: instance,
            session_prefix: String::new(),
            api_base: format!("{prefix}{USUAL_API_BASE}"),
            token_path: if token_path.is_empty() { prefix + USUAL_TOKEN_PATH } else { token_path },
        })
    }
}

#[derive(Debug)]
pub struct Link {
    pub origin: String,
    /// Whatever follows the origin.
    path: String,
}

impl Link {
    pub fn parse(typed: &str) -> Result<Self, AddressError> {
        let typed = tidy_ascii(typed);
        let typed = typed.trim_matches(['"', '\'', '<', '>']);
        if typed.is_empty() {
            return Err(AddressError::Empty);
        }
        let with_scheme =
            typed.split_once("://").filter(|(scheme, _)| !scheme.contains(['/', '?', '#']));
        let (scheme, rest) = with_scheme.unwrap_or(("https", typed));
        let (authority, path) = rest.split_at(rest.find(['/', '?', '#']).unwrap_or(rest.len()));
        check_authority(authority)?;
        let origin = origin_of(&format!("{scheme}://{authority}")).unwrap_or_default();
        match split_port(&origin).0.split_once("://") {
            Some(("https", _) | ("http", "localhost" | "127.0.0.1")) => {
                Ok(Self { origin, path: path.to_owned() })
            }
            Some(("http", _)) => Err(AddressError::PlainHttp),
            _ => Err(AddressError::NotAnAddress),
        }
    }

    /// The API prefix, if the user pasted a link to the API.
    fn api_prefix(&self) -> Option<String> {
        let bases = [USUAL_API_BASE, OTHER_API_BASE];
        let (prefix, _) = bases.iter().find_map(|base| self.path.split_once(base))?;
        parse_path(prefix).ok()
    }
}

fn check_authority(authority: &str) -> Result<(), AddressError> {
    if authority.contains('@') {
        return Err(AddressError::HasCredentials);
    }
    let (host, port) = split_port(authority);
    if !is_host(host) {
        return Err(AddressError::NotAnAddress);
    }
    match port.map(str::parse::<u16>) {
        None | Some(Ok(1..)) => Ok(()),
        Some(_) => Err(AddressError::BadPort),
    }
}

/// The host and any unusual port of an address, so that two spellings of it compare as equal.
pub fn bare_host(address: &str) -> String {
    let address = address.split_once("://").map_or(address, |(_, rest)| rest).to_lowercase();
    let host = address.split('/').next().unwrap_or_default();
    host.trim_end_matches(":443").trim_end_matches(":80").into()
}

/// Splits an authority, or a whole origin, before its port.
pub fn split_port(authority: &str) -> (&str, Option<&str>) {
    match authority.rsplit_once(':') {
        Some((host, port)) if !port.contains([']', '/']) => (host, Some(port)),
        _ => (authority, None),
    }
}

fn is_host(host: &str) -> bool {
    match host.strip_prefix('[').and_then(|rest| rest.strip_suffix(']')) {
        Some(digits) => {
            digits.contains(':') && digits.chars().all(|c| c.is_ascii_hexdigit() || c == ':')
        }
        None => host.trim_end_matches('.').split('.').all(is_plain_word),
    }
}

fn is_plain_word(word: &str) -> bool {
    !word.is_empty() && word.chars().all(|c| c.is_ascii_alphanumeric() || "-_".contains(c))
}

/// Also accepts the API's full path, which people often type instead of the prefix.
pub fn parse_prefix(typed: &str) -> Result<String, AddressError> {
    Ok(parse_path(typed)?.trim_end_matches(USUAL_API_BASE).trim_end_matches(OTHER_API_BASE).into())
}

/// Returns the path with a leading slash and no trailing slash, or an empty string.
pub fn parse_path(typed: &str) -> Result<String, AddressError> {
    let mut path = String::new();
    for segment in tidy_ascii(typed).split('/').filter(|segment| !segment.is_empty()) {
        if !segment.split('.').all(is_plain_word) {
            return Err(AddressError::BadPath);
        }
        path = format!("{path}/{segment}");
    }
    Ok(path)
}

#[cfg(test)]
mod tests {
    use proptest::prelude::*;

    use super::*;
    use crate::model::testing::seeded;
    use crate::model::text::url::query;

    fn typed(instance: &str, prefix: &str) -> Address {
        Address { instance: instance.into(), prefix: prefix.into(), ..Address::default() }
    }

    #[test]
    fn every_way_to_name_an_instance_gives_its_origin() {
        for (text, origin) in [
            ("\u{200b} Turbo.Example.com ", "https://turbo.example.com"),
            ("192.0.2.10:8443", "https://192.0.2.10:8443"),
            ("[2001:0DB8:0:0:0:0:0:0001]", "https://[2001:db8::1]"),
            ("127.000.000.001:8443", "https://127.0.0.1:8443"),
            ("HTTPS://turbo:443/app/index.html#/view?next=http://x", "https://turbo"),
            ("turbo/app?next=http://x", "https://turbo"),
            ("http://localhost:８０８０/", "http://localhost:8080"),
        ] {
            assert_eq!(typed(text, "").to_instance().unwrap().origin, origin);
        }
    }

    #[test]
    fn each_invalid_address_gets_the_right_error() {
        for (text, cause) in [
            ("", "Enter"),
            ("http://turbo", "Plain HTTP"),
            ("http://localhost.example.com", "Plain HTTP"),
            ("admin:pw@turbo", "password"),
            ("turbo:70000", "port"),
            ("*.example.com", "not a valid address"),
            ("ftp://turbo", "not a valid address"),
        ] {
            assert!(Link::parse(text).unwrap_err().to_string().contains(cause), "{text}");
        }
        assert!(typed("turbo", "/a/../b").tidied().is_err());
    }

    #[test]
    fn a_prefix_is_typed_or_taken_from_a_link() {
        for address in [typed("turbo", " concert/api/v3/"), typed("turbo/concert/api/v3/users", "")]
        {
            let instance = Address::from_query(&query(&address.tidied().unwrap().parameters()))
                .to_instance()
                .unwrap();
            assert_eq!(instance.api_base, "/concert/api/v3");
            assert_eq!(instance.token_path, "/concert/oauth2/token");
        }
    }

    proptest! {
        #![proptest_config(seeded())]

        #[test]
        fn an_accepted_address_names_exactly_one_host(text in "(https?://)?[a1.:/@*\\\\?# ]{1,6}", prefix in "[a/.@]{0,4}") {
            if let Ok(address) = typed(&text, &prefix).tidied() {
                let host = address.instance.strip_prefix("https://").unwrap();
                prop_assert!(!host.contains(['/', '@', '*', '\\', '?', '#', ' ']));
                prop_assert_eq!(Address::from_query(&query(&address.parameters())).tidied(), Ok(address));
            }
        }
    }
}
