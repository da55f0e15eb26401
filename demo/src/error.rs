//! The API's errors, in Turbonomic's format.

use axum::Json;
use axum::http::StatusCode;
use axum::response::{IntoResponse, Response};
use serde_json::json;

pub enum ApiError {
    Json(StatusCode, String),
    /// The request has no session. The response is not JSON, and a gateway may redirect instead.
    NoSession {
        redirects: bool,
    },
}

impl ApiError {
    pub fn new(status: StatusCode, message: impl Into<String>) -> Self {
        Self::Json(status, message.into())
    }
}

impl IntoResponse for ApiError {
    fn into_response(self) -> Response {
        match self {
            Self::Json(status, message) => {
                (status, Json(json!({ "type": status.as_u16(), "exception": "SimulatedException", "message": message }))).into_response()
            }
            Self::NoSession { redirects: true } => axum::response::Redirect::to("/app/").into_response(),
            Self::NoSession { redirects: false } => (StatusCode::UNAUTHORIZED, "Unauthorized").into_response(),
        }
    }
}
