//! The browser tests show that each row gets its response. These tests vary the responses.

use super::grading;
use super::{Grade, Graded, Observed, test_client};
use crate::model::client::Client;
use crate::model::client::secret::Secret;
use crate::model::deletion::Deleted;
use crate::model::fleet::ListShape;
use crate::model::instance::user::User;
use crate::model::instance::version::Version;
use crate::model::testing::NOW;
use crate::model::token::{IssuedToken, TokenFacts};

fn assert_graded(grade: Grade, cases: impl IntoIterator<Item = (Graded, &'static str)>) {
    for (graded, words) in cases {
        let observed = graded.observation.to_string();
        assert!(graded.grade == grade && observed.contains(words), "{words}: {graded:?}");
    }
}

fn token(scope: &str, expires_in: i64) -> Graded {
    let facts = TokenFacts {
        scopes: Some(vec![scope.into()]),
        expires_at: Some(NOW + expires_in),
        ..TokenFacts::default()
    };
    grading::token(&IssuedToken { value: Secret::new("t"), facts }, &test_client(0), NOW)
}

#[test]
fn evidence_against_a_known_fact_fails() {
    let only_id = [Client { id: "a".into(), ..Client::default() }];
    let observer = User { roles: vec!["OBSERVER".into()], ..User::default() };
    let cases = [
        (grading::user_role(&observer), "OBSERVER"),
        (grading::unexpected(Observed::Status(404)), "404"),
        (grading::unexpected(Observed::Status(500)), "500"),
        (grading::list(&only_id, ListShape::default()), "clientName, scopes"),
        (token("role:ADVISOR", 299), "scope"),
        (token("role:OBSERVER", 599), "expires_in"),
        (grading::api_call(Observed::Status(500), false), "500"),
        (grading::delete(Observed::Status(500), Deleted::Yes), "500"),
    ];
    assert_graded(Grade::Failed, cases);
}

#[test]
fn a_response_that_proves_nothing_is_noted() {
    let cases = [
        (grading::user_role(&User::default()), "lists no roles for your user"),
        (grading::version(&Version::find("1.2.3").unwrap()), "white-label"),
        (grading::unexpected(Observed::Status(429)), "429"),
        (grading::unexpected(Observed::Status(503)), "503"),
        (grading::status(Observed::Status(429), 401), "429"),
        (grading::refusal(Observed::Status(400), &[401, 403]), "400"),
        (grading::refusal(Observed::Status(500), &[401, 403]), "500"),
        (grading::api_call(Observed::Status(502), false), "502"),
    ];
    assert_graded(Grade::Noted, cases);
}
