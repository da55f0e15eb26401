//! `/sample-probes.csv`: a made-up report of `discover.sh` that matches the initial clients.

use axum::Router;
use axum::extract::State;
use axum::http::header;
use axum::response::IntoResponse;
use axum::routing::get;

use crate::state::Shared;

pub const PATH: &str = "/sample-probes.csv";

/// `{NAME}` stands for the ID of the client with that name.
const TEMPLATE: &str = include_str!("sample-probes.csv");

pub fn routes() -> Router<Shared> {
    Router::new().route(PATH, get(report))
}

async fn report(State(world): State<Shared>) -> impl IntoResponse {
    let mut report = TEMPLATE.to_owned();
    for client in world
        .lock()
        .clients
        .iter()
        .filter(|client| TEMPLATE.contains(&format!("{{{}}}", client.name)))
    {
        report = report.replace(&format!("{{{}}}", client.name), &client.id);
    }
    ([(header::CONTENT_TYPE, "text/csv")], report)
}
