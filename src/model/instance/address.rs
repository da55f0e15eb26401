//! The instance of one of the extension's tabs: as it is typed, and as the tab's address holds it.

use super::Instance;
use crate::model::text::tidy_ascii;
use crate::model::text::url::{parameter, query};

const TOKEN_PATH: &str = "/oauth2/token";
const NOT_AN_ADDRESS: &str = "That is no address. Enter one such as turbonomic.example.com, \
    192.0.2.10:8443, or a link copied from Turbonomic's address bar.";

/// The Connect screen's fields, as typed. The names in the tab's address are a public interface.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Address {
    pub instance: String,
    pub prefix: String,
    pub token_path: String,
}

impl Address {
    /// Reads "?instance=…&prefix=…&tokenPath=…".
    pub fn from_query(text: &str) -> Self {
        let read = |name| parameter(text.trim_start_matches('?'), name).unwrap_or_default();
        Self { instance: read("instance"), prefix: read("prefix"), token_path: read("tokenPath") }
    }

    pub fn query(&self) -> String {
        let Self { instance, prefix, token_path } = self.clone();
        query(&[("instance", instance), ("prefix", prefix), ("tokenPath", token_path)])
    }

    /// The same address in its one spelling. A pasted link to the API gives its prefix away.
    pub fn tidied(&self) -> Result<Self, &'static str> {
        let (instance, path) = split_link(&self.instance)?;
        let mut prefix = parse_prefix(&self.prefix)?;
        if prefix.is_empty() {
            let in_link = ["/api/v3", "/vmturbo/rest"].iter().find_map(|api| path.split_once(api));
            prefix = in_link.and_then(|(start, _)| parse_path(start).ok()).unwrap_or_default();
        }
        Ok(Self { instance, prefix, token_path: parse_path(&self.token_path)? })
    }

    pub fn to_instance(&self) -> Result<Instance, &'static str> {
        let Self { instance, prefix, token_path } = self.tidied()?;
        Ok(Instance {
            origin: instance.clone(),
            url: instance,
            api_base: format!("{prefix}/api/v3"),
            token_path: if token_path.is_empty() { prefix + TOKEN_PATH } else { token_path },
        })
    }
}

/// The origin as a browser spells it, and whatever follows.
pub fn split_link(typed: &str) -> Result<(String, String), &'static str> {
    let typed = tidy_ascii(typed);
    let typed = typed.trim_matches(['"', '\'', '<', '>']);
    if typed.is_empty() {
        return Err("Enter Turbonomic's address, such as turbonomic.example.com.");
    }
    let with_scheme =
        typed.split_once("://").filter(|(scheme, _)| !scheme.contains(['/', '?', '#']));
    let (scheme, rest) = with_scheme.unwrap_or(("https", typed));
    let (authority, path) = rest.split_at(rest.find(['/', '?', '#']).unwrap_or(rest.len()));
    if authority.contains('@') {
        return Err("Leave the username and password out. You sign in on the next screen.");
    }
    let authority = authority.to_ascii_lowercase();
    let (host, port) = split_port(&authority);
    if !is_host(host) {
        return Err(NOT_AN_ADDRESS);
    }
    let (scheme, default_port) = match scheme.to_ascii_lowercase().as_str() {
        "https" => ("https", 443),
        "http" if matches!(host, "localhost" | "127.0.0.1") => ("http", 80),
        "http" => return Err("Plain HTTP would expose your session and secrets. Use https://."),
        _ => return Err(NOT_AN_ADDRESS),
    };
    let origin = match port.map_or(Ok(default_port), str::parse::<u16>) {
        Ok(port) if port == default_port => format!("{scheme}://{host}"),
        Ok(port @ 1..) => format!("{scheme}://{host}:{port}"),
        _ => return Err("The port must be a number from 1 to 65535."),
    };
    Ok((origin, path.to_owned()))
}

/// Also takes a whole origin.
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

/// People also type the whole of the API's path.
pub fn parse_prefix(typed: &str) -> Result<String, &'static str> {
    Ok(parse_path(typed)?.trim_end_matches("/api/v3").trim_end_matches("/vmturbo/rest").into())
}

/// With a slash at the start and none at the end, or empty.
pub fn parse_path(typed: &str) -> Result<String, &'static str> {
    let typed = tidy_ascii(typed);
    let segment = |name: &str| {
        let is_plain = name.split('.').all(is_plain_word);
        is_plain.then(|| format!("/{name}")).ok_or("Enter a plain path, such as /turbonomic.")
    };
    typed.split('/').filter(|name| !name.is_empty()).map(segment).collect()
}

#[cfg(test)]
mod tests {
    use proptest::prelude::*;

    use super::*;
    use crate::model::testing::seeded;

    fn typed(instance: &str, prefix: &str) -> Address {
        Address { instance: instance.into(), prefix: prefix.into(), ..Address::default() }
    }

    #[test]
    fn every_way_to_name_an_instance_gives_its_origin() {
        for (text, origin) in [
            ("\u{200b} Turbo.Example.com ", "https://turbo.example.com"),
            ("192.0.2.10:8443", "https://192.0.2.10:8443"),
            ("[2001:DB8::1]", "https://[2001:db8::1]"),
            ("HTTPS://turbo:443/app/index.html#/view?next=http://x", "https://turbo"),
            ("turbo/app?next=http://x", "https://turbo"),
            ("http://localhost:８０８０/", "http://localhost:8080"),
        ] {
            assert_eq!(typed(text, "").to_instance().unwrap().origin, origin);
        }
    }

    #[test]
    fn each_mistake_is_named() {
        for (text, cause) in [
            ("", "Enter"),
            ("http://turbo", "Plain HTTP"),
            ("http://localhost.example.com", "Plain HTTP"),
            ("admin:pw@turbo", "password"),
            ("turbo:70000", "port"),
            ("*.example.com", "no address"),
            ("ftp://turbo", "no address"),
        ] {
            assert!(split_link(text).unwrap_err().contains(cause), "{text}");
        }
        assert!(typed("turbo", "/a/../b").tidied().is_err());
    }

    #[test]
    fn a_prefix_is_typed_or_taken_from_a_link() {
        for address in [typed("turbo", " concert/api/v3/"), typed("turbo/concert/api/v3/users", "")]
        {
            let instance =
                Address::from_query(&address.tidied().unwrap().query()).to_instance().unwrap();
            assert_eq!(instance.api_base, "/concert/api/v3");
            assert_eq!(instance.token_path, "/concert/oauth2/token");
        }
    }

    proptest! {
        #![proptest_config(seeded())]

        #[test]
        fn what_is_accepted_names_one_host(text in "(https?://)?[a1.:/@*\\\\?# ]{1,6}", prefix in "[a/.@]{0,4}") {
            if let Ok(address) = typed(&text, &prefix).tidied() {
                let host = address.instance.strip_prefix("https://").unwrap();
                prop_assert!(!host.contains(['/', '@', '*', '\\', '?', '#', ' ']));
                prop_assert_eq!(Address::from_query(&address.query()).tidied(), Ok(address));
            }
        }
    }
}
