//! Middleware for every route: records the request, and applies any scripted fault to it.

use std::io;
use std::time::{Duration, SystemTime, UNIX_EPOCH};

use axum::body::{Body, Bytes};
use axum::extract::{Request, State};
use axum::http::{HeaderMap, HeaderValue, header};
use axum::middleware::Next;
use axum::response::Response;
use futures_util::{StreamExt, stream};
use serde_json::{Map, Value, json};

use crate::state::Shared;
use crate::state::script::Fault;

fn describe(method: &str, url: &str, headers: &HeaderMap) -> Value {
    let headers: Map<_, _> = headers
        .iter()
        .map(|(name, value)| (name.to_string(), json!(value.to_str().ok())))
        .collect();
    let at = SystemTime::now().duration_since(UNIX_EPOCH).unwrap_or_default().as_millis();
    json!({ "method": method, "url": url, "headers": headers, "at": at })
}

pub async fn intercept(State(world): State<Shared>, request: Request, next: Next) -> Response {
    let (fault, mut releases) = {
        let (method, url) = (request.method().as_str(), request.uri().to_string());
        let script = &mut world.lock().script;
        script.requests.push(describe(method, &url, request.headers()));
        (script.fault_for(method, &url), script.releases.subscribe())
    };
    let scripted = scripted_response(&fault);
    let mut response = match scripted {
        Some(scripted) if fault.after_effect => {
            next.run(request).await;
            scripted
        }
        Some(scripted) => scripted,
        None => next.run(request).await,
    };
    if fault.hold {
        let _ = releases.changed().await;
    }
    if fault.delay_ms > 0 {
        tokio::time::sleep(Duration::from_millis(fault.delay_ms)).await;
    }
    let now = UNIX_EPOCH + Duration::from_secs(world.lock().now().unsigned_abs());
    if let Ok(date) = HeaderValue::try_from(httpdate::fmt_http_date(now)) {
        response.headers_mut().entry(header::DATE).or_insert(date);
    }
    response
}

fn scripted_response(fault: &Fault) -> Option<Response> {
    let mut response = Response::builder().status(fault.status.or(fault.drop.then_some(200))?);
    for (name, value) in &fault.headers {
        response = response.header(name, value);
    }
    let start = stream::iter([Ok(Bytes::from(fault.body.clone()))]);
    let padding =
        stream::repeat(Bytes::from(vec![b' '; 1024 * 1024])).take(fault.pad_megabytes).map(Ok);
    // Send the headers before breaking the connection. If no response arrived at all, the browser
    // would resend the request by itself.
    let breakage = stream::once(async {
        tokio::time::sleep(Duration::from_millis(50)).await;
        Err(io::Error::other("dropped on purpose"))
    });
    let is_streamed = fault.drop || fault.pad_megabytes > 0;
    let body = if is_streamed {
        Body::from_stream(start.chain(padding).chain(breakage.take(fault.drop.into())))
    } else {
        fault.body.clone().into()
    };
    response.body(body).ok()
}
