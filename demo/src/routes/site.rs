//! Serves the Turbokeys build, with the same Content Security Policy as in production.

use std::path::Path;

use axum::Router;
use axum::http::{Uri, header};
use axum::middleware::map_response;
use axum::response::{IntoResponse, Redirect, Response};
use axum::routing::get;
use tower_http::services::ServeDir;

use crate::state::Shared;

pub const PANEL_PATH: &str = "/oauth-clients";

const POLICY: &str = "default-src 'none'; script-src 'self' 'wasm-unsafe-eval'; style-src 'self'; img-src 'self'; \
    connect-src 'self'; base-uri 'none'; form-action 'none'; frame-ancestors 'none'";

pub fn routes(site: &Path) -> Router<Shared> {
    let with_slash = format!("{PANEL_PATH}/");
    let to_panel = get(async || Redirect::temporary(&format!("{PANEL_PATH}/")));
    Router::new()
        .nest_service(&with_slash, ServeDir::new(site).precompressed_br().precompressed_gzip())
        .layer(map_response(add_headers))
        .route("/", to_panel.clone())
        // Turbokeys uses relative URLs, so its address needs the trailing slash.
        .route(PANEL_PATH, to_panel)
}

/// Trunk puts a hash in the names of the files that it makes.
fn has_hash(path: &str) -> bool {
    let after_hyphen = path.rsplit_once('-').map_or("", |(_, ending)| ending);
    after_hyphen.bytes().take_while(u8::is_ascii_hexdigit).count() >= 8
}

async fn add_headers(uri: Uri, response: Response) -> impl IntoResponse {
    let never_changes = response.status().is_success() && has_hash(uri.path());
    let caching = if never_changes { "public, max-age=31536000, immutable" } else { "no-cache" };
    let headers = [
        (header::CONTENT_SECURITY_POLICY, POLICY),
        (header::X_CONTENT_TYPE_OPTIONS, "nosniff"),
        (header::REFERRER_POLICY, "no-referrer"),
        (header::CACHE_CONTROL, caching),
        (header::VARY, "Accept-Encoding"),
    ];
    (headers, response)
}
