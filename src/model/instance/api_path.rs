//! Parses API paths that the user types. A path must never send the bearer token to another origin.

use crate::model::text::tidy;

#[derive(Clone, Copy, Debug, PartialEq, Eq, thiserror::Error)]
pub enum PathError {
    #[error("{}", tr!("Enter a path, such as /api/v3/targets."))]
    Empty,
    #[error("{}", tr!(
        "The request was not sent, because this address could send the token outside this \
         instance. Enter a path, such as /api/v3/targets."
    ))]
    LeavesOrigin,
}

/// Returns a path that starts with exactly one slash. A full URL is accepted only if it is on
/// `origin`.
pub fn parse(typed: &str, origin: &str) -> Result<String, PathError> {
    let typed = tidy(typed);
    let typed = typed.strip_prefix("GET ").unwrap_or(&typed).trim_start();
    let path = typed.strip_prefix(origin).filter(|rest| rest.starts_with('/')).unwrap_or(typed);
    let path = path.split('#').next().unwrap_or_default();
    if path.is_empty() {
        return Err(PathError::Empty);
    }
    let before_query = path.split('?').next().unwrap_or_default();
    let has_scheme = before_query.split('/').next().is_some_and(|first| first.contains(':'));
    // Browsers read a backslash as a slash, and drop tabs and newlines before parsing.
    if has_scheme
        || path.starts_with("//")
        || before_query.contains('\\')
        || path.contains(char::is_control)
    {
        return Err(PathError::LeavesOrigin);
    }
    Ok(if path.starts_with('/') { path.to_owned() } else { format!("/{path}") })
}

#[cfg(test)]
mod tests {
    use proptest::prelude::*;

    use super::*;
    use crate::model::testing::seeded;

    const ORIGIN: &str = "https://turbo.example.com";

    #[test]
    fn pasted_paths_and_same_origin_urls_are_normalised() {
        for typed in [
            " /api/v3/x?q=a:b\n",
            "api/v3/x?q=a:b",
            "GET https://turbo.example.com/api/v3/x?q=a:b#top",
        ] {
            assert_eq!(parse(typed, ORIGIN).unwrap(), "/api/v3/x?q=a:b");
        }
    }

    #[test]
    fn other_origins_are_refused() {
        for typed in [
            "https://other.example/x",
            "//other.example",
            "/\\other.example",
            "\\\\other.example",
            "/\t/other.example",
            "https://turbo.example.com.other.example/",
            "https://turbo.example.com@other.example/",
            "https://turbo.example.com//other.example",
            "javascript:alert(1)",
        ] {
            assert_eq!(parse(typed, ORIGIN), Err(PathError::LeavesOrigin), "{typed}");
        }
    }

    proptest! {
        #![proptest_config(seeded())]

        #[test]
        fn an_accepted_path_has_no_authority(typed in "[/\\\\\t\n :?#a.]{0,8}") {
            if let Ok(path) = parse(&typed, ORIGIN) {
                let as_browsers_read_it = path.replace(['\t', '\n'], "").replace('\\', "/");
                prop_assert!(as_browsers_read_it.starts_with('/') && !as_browsers_read_it.starts_with("//"));
            }
        }
    }
}
