//! Tests that the check's report leaks no private text, by putting a marker in every text field of
//! the server's responses.

use proptest::prelude::*;
use serde_json::json;

use super::{ApiError, wire};
use crate::model::check::grading;
use crate::model::check::report::{Host, markdown};
use crate::model::check::{Check, Grade, Results, test_client};
use crate::model::client::Method;
use crate::model::deletion::Deleted;
use crate::model::fleet::ListShape;
use crate::model::instance::settings;
use crate::model::testing::{NOW, seeded};
use crate::model::token::refusal::Refusal;
use crate::model::token::request::TokenRequest;

proptest! {
    #![proptest_config(seeded())]

    #[test]
    fn the_report_contains_no_private_text(word in "zq[a-z0-9]{10}", status in 200..600u16, is_html: bool, role in "ADMINISTRATOR|OBSERVER|") {
        let planted = format!(r#"{{"instanceUrl": "https://{word}.example", "apiBase": "/{word}/api/v3"}}"#);
        let instance = settings::read(&planted, &format!("https://{word}.test")).unwrap();
        let user = wire::user(&json!({ "username": word, "displayName": word, "roles": [role, word] }).to_string()).unwrap();
        let version = wire::version(&json!({ "versionInfo": format!("{word} 8.14.3-{word}") }).to_string()).unwrap();
        let client = json!({
            "clientId": word, "clientSecret": word, "clientName": word, "scopes": [format!("role:{word}")],
            "clientAuthenticationMethods": [word], &word: word,
        });
        let created = wire::new_credentials(&client.to_string()).unwrap();
        let request = TokenRequest::of(&created.client, &created.secret, Method::Post);
        let token = json!({ "access_token": word, "scope": word, "token_type": word });
        let token = wire::issued_token(&token.to_string(), &request, NOW).unwrap();
        let words = if is_html { format!("<title>{word}</title>") } else { json!({ "error": word, "message": word }).to_string() };
        let refusal = ApiError::Refused(Refusal::new(status, &words)).observed();
        let asked = test_client(0);
        let grades = [
            grading::user_role(&user),
            grading::version(&version),
            grading::roles(&wire::roles(&json!([{ "name": word }]).to_string()).unwrap()),
            grading::list(std::slice::from_ref(&created.client), ListShape::default()),
            grading::fields(Some(&created.client), &asked, Some(NOW)),
            grading::listed_secret(&created.client, &created.secret, ListShape::default()),
            grading::token(&token, &asked, NOW),
            grading::token_kind(&token.value),
            grading::api_call(refusal, false),
            grading::status(refusal, 401),
            grading::delete(refusal, Deleted::StillListed),
            Grade::Failed.because(ApiError::unreadable(status, &words).observed()),
        ];
        let mut results = Results::default();
        results.0.extend(Check::ALL.into_iter().zip(grades));
        let report = markdown(&results, Some(&version), &instance, Host::Site);
        prop_assert!(report.contains("8.14.3") && report.contains(&status.to_string()) && report.contains("clientName"));
        prop_assert!(!report.to_lowercase().contains(&word), "{}", report);
    }
}
