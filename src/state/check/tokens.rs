//! The checks that use the test client's credentials, both correctly and incorrectly.

use super::Recorder;
use crate::api::token::ApiReply;
use crate::api::{self, ApiError};
use crate::browser::clock;
use crate::model::check::{Check, Graded, OTHER_ROLE, Observed, grading};
use crate::model::client::draft::NewClient;
use crate::model::client::secret::Secret;
use crate::model::client::{Method, NewCredentials};
use crate::model::instance::Instance;
use crate::model::token::request::TokenRequest;

/// The paths to try if the test client's role is not allowed to read the example path.
const OTHER_PATHS: [&str; 3] = ["/roles", "/users/me", "/targets"];
const WRONG_SECRET: &str = "wrong-on-purpose";

/// A token, and a path that it could read and that needs a valid token.
pub struct Access {
    token: Secret,
    path: String,
}

impl Access {
    /// Grades a call that should now be refused.
    pub async fn check_refused(&self, instance: &Instance) -> Graded {
        grading::refusal(call(instance, &self.path, &self.token).await, &[401, 403])
    }
}
pub async fn check(
    instance: &Instance,
    credentials: &NewCredentials,
    asked: &NewClient,
    recorder: Recorder,
) -> Option<Access> {
    let mut working = None;
    for (method, check) in [(Method::Basic, Check::HeaderToken), (Method::Post, Check::BodyToken)] {
        let own = TokenRequest::of(&credentials.client, &credentials.secret, method);
        let request = TokenRequest { role: asked.role.clone(), ..own };
        let sent = api::token::request(instance, &request).await;
        let graded = match &sent {
            Ok(token) => grading::token(token, asked, clock::server_now()),
            Err(error) => grading::unexpected(error.observed()),
        };
        if recorder.record(check, graded) && working.is_none() {
            working = sent.ok().map(|token| (request, token.value));
        }
    }
    let (request, token) = working?;
    recorder.record(Check::TokenKind, grading::token_kind(&token));
    let path = check_call(instance, &token, recorder).await;
    check_refusals(instance, &request, recorder).await;
    let path = path?;
    check_without_scope(instance, &request, path.clone(), recorder).await;
    Some(Access { token, path })
}

async fn call(instance: &Instance, path: &str, token: &Secret) -> Observed {
    match api::token::call(&instance.request_url(path), token).await {
        Ok(ApiReply { error: Some(error), .. }) | Err(error) => error.observed(),
        Ok(response) => Observed::Status(response.status),
    }
}

/// Returns a path that the token can read, and that a wrong token cannot.
async fn check_call(instance: &Instance, token: &Secret, recorder: Recorder) -> Option<String> {
    let others = OTHER_PATHS.map(|path| format!("{}{path}", instance.api_base));
    let (mut first_response, mut readable, mut is_recognised) = (None, None, false);
    for path in [instance.example_path()].into_iter().chain(others) {
        let with_invalid = call(instance, &path, &Secret::new(WRONG_SECRET)).await;
        let with_token = call(instance, &path, token).await;
        first_response.get_or_insert(with_token);
        is_recognised |= with_token != with_invalid;
        if with_token.is_success() && !with_invalid.is_success() {
            readable = Some(path);
            break;
        }
    }
    recorder.record(Check::ApiCall, grading::api_call(first_response?, is_recognised));
    readable
}

/// Each request differs from the working request in exactly one way.
async fn check_refusals(instance: &Instance, working: &TokenRequest, recorder: Recorder) {
    let wrong_secret = TokenRequest { secret: Secret::new(WRONG_SECRET), ..working.clone() };
    match api::token::request(instance, &wrong_secret).await {
        Ok(_) => _ = recorder.record(Check::WrongSecret, grading::unwanted_token()),
        Err(error) => {
            if recorder.record(Check::WrongSecret, grading::status(error.observed(), 401))
                && let ApiError::Refused(refusal) = error
            {
                recorder
                    .record(Check::Challenge, grading::challenge(refusal.has_basic_challenge()));
            }
        }
    }

    let wrong_scope = TokenRequest { role: OTHER_ROLE.into(), ..working.clone() };
    let graded = match api::token::request(instance, &wrong_scope).await {
        Ok(_) => grading::unwanted_token(),
        Err(error) => grading::refusal(error.observed(), &[400]),
    };
    recorder.record(Check::WrongScope, graded);
}

async fn check_without_scope(
    instance: &Instance,
    working: &TokenRequest,
    path: String,
    recorder: Recorder,
) {
    let graded = match api::token::send_form(instance, working, &working.body_without_scope()).await
    {
        Ok(token) => Access { token: token.value, path }.check_refused(instance).await,
        Err(error) => grading::refusal(error.observed(), &[400, 401, 403]),
    };
    recorder.record(Check::NoScope, graded);
}
