//! The built panel, under the security policy that it runs with in production.

use std::path::Path;

use axum::Router;
use axum::http::header;
use axum::middleware::map_response;
use axum::response::{IntoResponse, Redirect, Response};
use axum::routing::get;
use tower_http::services::ServeDir;

use crate::world::Shared;

pub const PANEL_PATH: &str = "/oauth-clients";

const POLICY: &str = "default-src 'none'; script-src 'self' 'wasm-unsafe-eval'; style-src 'self'; img-src 'self'; \
    connect-src 'self'; base-uri 'none'; form-action 'none'; frame-ancestors 'none'";

pub fn routes(site: &Path) -> Router<Shared> {
    let with_slash = format!("{PANEL_PATH}/");
    let to_panel = get(async || Redirect::temporary(&format!("{PANEL_PATH}/")));
    Router::new()
        .nest_service(&with_slash, ServeDir::new(site).precompressed_gzip())
        .layer(map_response(add_headers))
        .route("/", to_panel.clone())
        // The panel's URLs are relative, so they need the final slash.
        .route(PANEL_PATH, to_panel)
}

async fn add_headers(response: Response) -> impl IntoResponse {
    let headers = [
        (header::CONTENT_SECURITY_POLICY, POLICY),
        (header::X_CONTENT_TYPE_OPTIONS, "nosniff"),
        (header::REFERRER_POLICY, "no-referrer"),
        (header::CACHE_CONTROL, "no-cache"),
    ];
    (headers, response)
}
