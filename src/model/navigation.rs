//! The routes in the URL's hash. Routes and their parameters are a public interface: see
//! docs/reference.md.

use percent_encoding::percent_decode_str;

use super::client::Method;
use super::fleet::finding::Finding;
use super::fleet::proof::Proof;
use super::fleet::query::{Column, DEFAULT_PAGE_SIZE, Filter, PAGE_SIZES, Query, Sort};
use super::fleet::status::Status;
use super::text::url::{self, escape};
use crate::i18n::join;
use crate::model::client::draft::Draft;
use crate::model::text::tidy;

#[derive(Clone, Debug, PartialEq)]
pub enum Route {
    Clients(Query),
    Client {
        id: String,
    },
    New {
        duplicate_of: Option<String>,
    },
    /// The form, with the settings of a client that may no longer exist.
    Recreate {
        /// Only what the link has. The defaults would pull every format into the first module.
        draft: Draft,
        /// The client that was revoked, whose facts the new client inherits.
        revoked_id: Option<String>,
    },
    Replace {
        id: String,
        replacement: Option<String>,
    },
    Token {
        client: Option<String>,
    },
    Import,
    /// The plan that replaces the selected clients.
    Rotate,
    Probes,
    Check,
    NotFound,
}

const SETTINGS: [&str; 5] = ["name", "role", "methods", "lifetime", "revoked"];

impl Route {
    pub fn home() -> Self {
        Self::Clients(Query::default())
    }

    /// A parameter that cannot be parsed takes its default value.
    pub fn parse(hash: &str) -> Self {
        let hash = hash.strip_prefix('#').unwrap_or(hash);
        let (path, query) = hash.split_once('?').unwrap_or((hash, ""));
        let parameter = |name: &str| url::parameter(query, name);
        let decode = |segment: &str| percent_decode_str(segment).decode_utf8_lossy().into_owned();
        match path.split('/').filter(|segment| !segment.is_empty()).collect::<Vec<_>>().as_slice() {
            [] | ["clients"] => {
                Self::Clients(parse_query(&|name| parameter(name).unwrap_or_default()))
            }
            ["clients", id] => Self::Client { id: decode(id) },
            ["clients", id, "replace"] => {
                Self::Replace { id: decode(id), replacement: parameter("with") }
            }
            ["new"]
                if parameter("from").is_none()
                    && SETTINGS.into_iter().any(|name| parameter(name).is_some()) =>
            {
                Self::Recreate { draft: parse_draft(&parameter), revoked_id: parameter("revoked") }
            }
            ["new"] => Self::New { duplicate_of: parameter("from") },
            ["token"] => Self::Token { client: parameter("client") },
            ["import"] => Self::Import,
            ["rotate"] => Self::Rotate,
            ["probes"] => Self::Probes,
            ["check"] => Self::Check,
            _ => Self::NotFound,
        }
    }

    pub fn href(&self) -> String {
        let with =
            |name, value: &Option<String>| url::query(&[(name, value.clone().unwrap_or_default())]);
        match self {
            Self::Clients(query) => format!("#/{}", url::query(&query_parameters(query))),
            Self::Client { id } => format!("#/clients/{}", escape(id)),
            Self::Replace { id, replacement } => {
                format!("#/clients/{}/replace{}", escape(id), with("with", replacement))
            }
            Self::New { duplicate_of } => format!("#/new{}", with("from", duplicate_of)),
            Self::Recreate { draft, revoked_id } => {
                let Draft { name, role, methods, lifetime, .. } = draft.clone();
                let methods = join(methods.iter().map(|method| method.wire_name()), ",");
                let values =
                    [name, role, methods, lifetime, revoked_id.clone().unwrap_or_default()];
                format!("#/new{}", url::query(&Vec::from_iter(SETTINGS.into_iter().zip(values))))
            }
            Self::Token { client } => format!("#/token{}", with("client", client)),
            Self::Import => "#/import".into(),
            Self::Rotate => "#/rotate".into(),
            Self::Probes => "#/probes".into(),
            Self::Check => "#/check".into(),
            Self::NotFound => "#/not-found".into(),
        }
    }

    /// The route without the list's query, which changes within one screen.
    pub fn screen(&self) -> Self {
        if matches!(self, Self::Clients(_)) { Self::home() } else { self.clone() }
    }
}

fn parse_draft(parameter: &dyn Fn(&str) -> Option<String>) -> Draft {
    let [name, role, methods, lifetime, _] = SETTINGS.map(|own| parameter(own).unwrap_or_default());
    let methods = Method::ALL.into_iter().filter(|own| methods.contains(own.wire_name())).collect();
    Draft { purpose: None, name, role, methods, lifetime }
}

fn parse_query(parameter: &dyn Fn(&str) -> String) -> Query {
    let sort = parameter("sort").to_ascii_lowercase();
    let column =
        Column::ALL.into_iter().find(|column| column.key() == sort.trim_start_matches('-'));
    let page = parameter("page").parse::<usize>().ok();
    let size = parameter("size").parse().ok().filter(|size| PAGE_SIZES.contains(size));
    Query {
        filter: Filter {
            search: parameter("q"),
            is_private: false,
            role: parameter("role"),
            method: Method::from_wire(&parameter("method")),
            finding: Finding::from_key(&parameter("finding")),
            status: Status::from_key(&parameter("status")),
            proof: Proof::parse(&parameter("replacements"), &parameter("proved")),
            ids: parameter("ids").split(',').map(tidy).filter(|id| !id.is_empty()).collect(),
        },
        sort: column.map_or_else(Sort::default, |column| Sort {
            column,
            descending: sort.starts_with('-'),
        }),
        page: page.map_or(0, |page| page.saturating_sub(1)),
        size: size.unwrap_or(DEFAULT_PAGE_SIZE),
    }
}

fn query_parameters(Query { filter, sort, page, size }: &Query) -> Vec<(&'static str, String)> {
    let sort_key = format!("{}{}", if sort.descending { "-" } else { "" }, sort.column.key());
    let (replacements, proved) = filter.proof.as_ref().map(Proof::parameters).unwrap_or_default();
    vec![
        ("q", if filter.is_private { String::new() } else { filter.search.clone() }),
        ("role", filter.role.clone()),
        ("method", filter.method.map_or("", Method::wire_name).into()),
        ("finding", filter.finding.map_or("", Finding::key).into()),
        ("status", filter.status.map_or("", Status::key).into()),
        ("ids", join(&filter.ids, ",")),
        ("replacements", replacements),
        ("proved", proved),
        ("sort", if *sort == Sort::default() { String::new() } else { sort_key }),
        ("page", if *page == 0 { String::new() } else { page.saturating_add(1).to_string() }),
        ("size", if *size == DEFAULT_PAGE_SIZE { String::new() } else { size.to_string() }),
    ]
}

#[cfg(test)]
mod tests {
    use proptest::prelude::*;

    use super::*;
    use crate::model::testing::{awkward_text, seeded};

    #[test]
    fn published_links_round_trip_unchanged() {
        for href in [
            "#/",
            "#/new",
            "#/new?from=a",
            "#/new?name=a%20b&role=OBSERVER&methods=client_secret_post&lifetime=600",
            "#/import",
            "#/probes",
            "#/?status=not-switched",
            "#/?ids=a&replacements=a%3Ab%2Ca%3Ac&proved=2027-01-01T00%3A00%3A00Z",
            "#/?finding=has-successor&size=100",
            "#/?page=2&size=15",
            "#/token",
            "#/token?client=a",
            "#/clients/a%2Fb",
            "#/clients/a/replace",
            "#/clients/a/replace?with=b",
            "#/?q=a%20b&role=OBSERVER&method=client_secret_post&finding=long-lifetime&sort=-name&page=3",
        ] {
            assert_eq!(Route::parse(href).href(), href);
        }
    }

    #[test]
    fn a_link_without_a_valid_size_has_fifty_rows() {
        for (href, size) in
            [("#/", 50), ("#/?page=2", 50), ("#/?page=2&size=100", 100), ("#/?size=7", 50)]
        {
            assert!(
                matches!(Route::parse(href), Route::Clients(query) if query.size == size),
                "{href}"
            );
        }
    }

    #[test]
    fn a_link_to_the_form_gets_defaults_for_what_it_lacks() {
        let draft = |href| match Route::parse(href) {
            Route::Recreate { draft, .. } => draft.with_defaults(),
            other => panic!("{other:?}"),
        };
        assert_eq!(draft("#/new?name=x"), Draft { name: "x".into(), ..Draft::default() });
        let probe = draft("#/new?role=probe_admin");
        assert_eq!(
            (&*probe.role, &*probe.methods, &*probe.lifetime),
            ("PROBE_ADMIN", &[Method::Post][..], "600")
        );
    }

    #[test]
    fn unreadable_parameters_take_their_defaults() {
        assert_eq!(Route::parse(""), Route::home());
        assert_eq!(Route::parse("#/?page=-1&sort=colour&finding=x&method=&api=//x"), Route::home());
        assert_eq!(Route::parse("#/nowhere"), Route::NotFound);
    }

    proptest! {
        #![proptest_config(seeded())]

        #[test]
        fn any_text_round_trips_through_a_route(text in awkward_text()) {
            let id = format!("x{text}");
            let filter = Filter { search: text.clone(), role: text, ..Filter::default() };
            for route in [Route::Clients(Query { filter, ..Query::default() }), Route::Replace { id: id.clone(), replacement: Some(id) }] {
                prop_assert_eq!(Route::parse(&route.href()), route);
            }
        }
    }
}
