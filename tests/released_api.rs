//! Code as it was written against version 0.1. It has to go on compiling, with its old paths, its
//! struct literals and its exhaustive matches, and to mean the same.
#![cfg(not(target_arch = "wasm32"))]

use std::sync::Arc;

use turbokeys::api::error::Refusal;
use turbokeys::api::{ApiError, wire};
use turbokeys::model::bulk::{BulkDelete, MAX_IN_FLIGHT};
use turbokeys::model::client::{Client, Method};
use turbokeys::model::diagnosis::{Diagnosis, Listing};
use turbokeys::model::draft::Draft;
use turbokeys::model::finding::Finding;
use turbokeys::model::fleet::Fleet;
use turbokeys::model::instance::Instance;
use turbokeys::model::purpose::Purpose;
use turbokeys::model::query::{Filter, PAGE_SIZE, Page, Query, Sort};
use turbokeys::model::route::{self, Route};
use turbokeys::model::secret::{MASK, Secret};
use turbokeys::model::snippet::{DEFAULT_NAMESPACE, Format, SecretSource, Snippet};
use turbokeys::model::token_request::TokenRequest;
use turbokeys::model::user::User;
use turbokeys::model::version::Version;
use turbokeys::model::{api_path, export, json_text, lifetime, role};

fn client() -> Client {
    Client {
        id: "a".into(),
        name: "probe".into(),
        scopes: vec![role::scope("SITE_ADMIN")],
        ..Client::default()
    }
}

#[test]
fn small_functions_keep_their_paths() {
    assert_eq!(export::iso_time(0), "1970-01-01T00:00:00Z");
    assert_eq!(route::escape("a b"), "a%20b");
    assert_eq!(json_text::indent("[1]"), "[\n  1\n]");
    assert_eq!(lifetime::parse("10m"), Ok(600));
    assert_eq!(api_path::parse("a", "https://x"), Ok("/a".into()));
    assert_eq!(Version::find("8.12.4").map(|version| version.has_oauth()), Some(true));
    assert!(ApiError::Refused(Refusal::new(504, "", None)).leaves_outcome_unknown());
}

#[test]
fn a_route_and_its_query_keep_their_shape() {
    let filter = Filter {
        search: "pro".into(),
        role: String::new(),
        method: None,
        finding: Some(Finding::HighPrivilege),
    };
    let query = Query { filter: filter.clone(), sort: Sort::default(), page: 1 };
    let href = Route::Clients(query.clone()).href();
    assert_eq!(href, "#/?q=pro&finding=high-privilege&page=2");
    let parsed = match Route::parse(&href) {
        Route::Clients(query) => Some(query),
        Route::Client { .. }
        | Route::New { .. }
        | Route::Replace { .. }
        | Route::Token { .. }
        | Route::NotFound => None,
    };
    assert_eq!(parsed, Some(query));
    let fleet = Arc::new(Fleet::new(vec![client()], 0, str::to_lowercase));
    let matching = filter.apply(&Sort::default().apply(fleet), str::to_lowercase);
    assert_eq!((PAGE_SIZE, matching.entries_on(Page::new(0, PAGE_SIZE, 1)).len()), (15, 1));
}

#[test]
fn a_draft_takes_a_purpose() {
    let mut draft = Draft {
        purpose: None,
        name: "a".into(),
        role: String::new(),
        basic: true,
        post: false,
        lifetime: String::new(),
    };
    let [probe @ Purpose::Probe, Purpose::Terraform, Purpose::ReadOnly, Purpose::Automation] =
        Purpose::ALL
    else {
        panic!("the purposes changed")
    };
    draft.apply(Some(probe));
    assert!(
        wire::create_request(&draft.validate(&User::default()).unwrap())
            .contains("role:PROBE_ADMIN")
    );
    draft.post = false;
    assert!(draft.warnings(&Fleet::default()).methods.contains("request body"));
}

#[test]
fn the_eight_formats_render() {
    let (instance, client, secret) =
        (Instance::from_settings("{}", "https://x").unwrap(), client(), Secret::new("s3cret"));
    let render = |format, secret| {
        Snippet {
            instance: &instance,
            client: &client,
            secret,
            namespace: DEFAULT_NAMESPACE,
            skip_certificate_check: false,
        }
        .render(format)
    };
    for format in Format::ALL {
        let shown = match format {
            Format::KubernetesSecret | Format::HelmValues => "czNjcmV0",
            Format::Curl
            | Format::PowerShell
            | Format::Python
            | Format::Terraform
            | Format::Env
            | Format::Json => "s3cret",
        };
        assert!(render(format, SecretSource::Value(&secret)).contains(shown));
        assert!(render(format, SecretSource::Masked).contains(MASK));
    }
    let file = Format::Curl.file_prefix().to_owned() + &render(Format::Curl, SecretSource::Absent);
    assert!(file.starts_with("#!/usr/bin/env bash\n") && file.matches("#!").count() == 1);
    assert_eq!(Format::best_for(Some(Purpose::Probe), &client), Format::KubernetesSecret);
}

#[test]
fn bulk_deletes_and_diagnoses_keep_their_types() {
    let mut run = BulkDelete::new(vec![Arc::new(client())]);
    assert!(run.take(0).is_some() && !run.has_work());
    assert_eq!((run.total, MAX_IN_FLIGHT), (1, 4));
    let request = TokenRequest {
        client_id: "a".into(),
        secret: Secret::new("s"),
        role: "X".into(),
        method: Method::Post,
    };
    let Diagnosis { causes, alternatives } =
        Diagnosis::of_token_refusal(&request, 401, "", Listing::Unknown);
    assert_eq!((causes.len(), alternatives), (3, true));
}
