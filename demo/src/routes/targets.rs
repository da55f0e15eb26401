//! `/targets`

use axum::extract::{Query, State};
use axum::http::HeaderMap;
use axum::routing::get;
use axum::{Json, Router};
use serde::Deserialize;
use serde_json::{Value, json};

use crate::auth;
use crate::error::ApiError;
use crate::state::Shared;

/// The `targetName` and health of each target. The other initial probe clients have no target.
const TARGETS: [(&str, &str); 2] = [("prod-east", "NORMAL"), ("prod-west", "MAJOR")];

pub fn routes() -> Router<Shared> {
    Router::new().route("/targets", get(targets))
}

#[derive(Deserialize)]
struct Detail {
    detail_level: Option<String>,
}

async fn targets(
    State(world): State<Shared>,
    headers: HeaderMap,
    Query(detail): Query<Detail>,
) -> Result<Json<Value>, ApiError> {
    auth::caller(&world.lock(), &headers)?;
    let describe = |(name, health)| {
        let identifier = format!("Kubernetes-{name}");
        let mut target = json!({
            "uuid": format!("simulated-{name}"),
            "displayName": identifier,
            "type": "Kubernetes",
            "status": "Validated",
            "isProbeRegistered": true,
            "inputFields": [{ "name": "targetIdentifier", "value": identifier }],
        });
        if detail.detail_level.as_deref() == Some("HEALTH")
            && let Some(fields) = target.as_object_mut()
        {
            fields.insert("healthSummary".into(), json!({ "healthState": health }));
        }
        target
    };
    Ok(Json(TARGETS.into_iter().map(describe).collect()))
}
