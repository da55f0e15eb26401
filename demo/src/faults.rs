//! Scripted failures, and a record of the requests that arrived.

use std::collections::HashMap;
use std::io;
use std::time::{Duration, SystemTime, UNIX_EPOCH};

use axum::body::{Body, Bytes};
use axum::extract::{Request, State};
use axum::http::HeaderMap;
use axum::middleware::Next;
use axum::response::Response;
use futures_util::{StreamExt, stream};
use serde::Deserialize;
use serde_json::{Map, Value, json};
use tokio::sync::watch;

use crate::world::Shared;

#[derive(Clone, Default, Deserialize)]
#[serde(default, rename_all = "camelCase", deny_unknown_fields)]
pub struct Fault {
    /// Applies to requests with this method, if it is given, and with `path` in their URL.
    method: Option<String>,
    path: String,
    /// Lets this many matching requests through first.
    skip: usize,
    /// How often it applies. Always, if absent.
    times: Option<usize>,
    /// Answers with this status, `body` and `headers` instead.
    status: Option<u16>,
    body: String,
    headers: HashMap<String, String>,
    /// Streams this many megabytes of spaces after the body.
    pad_megabytes: usize,
    /// Breaks the connection partway through the reply.
    drop: bool,
    /// Does what was asked before it fails, as when only the reply is lost.
    after_effect: bool,
    /// Keeps the reply back until `/_demo/release`.
    hold: bool,
}

#[derive(Default)]
pub struct Script {
    pub faults: Vec<Fault>,
    pub requests: Vec<Value>,
    pub releases: watch::Sender<()>,
}

impl Script {
    fn fault_for(&mut self, method: &str, url: &str) -> Fault {
        let applies = |fault: &&mut Fault| {
            fault.method.as_ref().is_none_or(|wanted| wanted == method)
                && url.contains(&fault.path)
                && fault.times != Some(0)
        };
        for fault in self.faults.iter_mut().filter(applies) {
            if fault.skip == 0 {
                fault.times = fault.times.map(|times| times - 1);
                return fault.clone();
            }
            fault.skip -= 1;
        }
        Fault::default()
    }
}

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
    let scripted = fault.response();
    let response = match scripted {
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
    response
}

impl Fault {
    fn response(&self) -> Option<Response> {
        let mut response = Response::builder().status(self.status.or(self.drop.then_some(200))?);
        for (name, value) in &self.headers {
            response = response.header(name, value);
        }
        let start = stream::iter([Ok(Bytes::from(self.body.clone()))]);
        let padding =
            stream::repeat(Bytes::from(vec![b' '; 1024 * 1024])).take(self.pad_megabytes).map(Ok);
        // The headers go out first. With no reply at all, a browser would resend the request itself.
        let breakage = stream::once(async {
            tokio::time::sleep(Duration::from_millis(50)).await;
            Err(io::Error::other("dropped on purpose"))
        });
        let is_streamed = self.drop || self.pad_megabytes > 0;
        let body = if is_streamed {
            Body::from_stream(start.chain(padding).chain(breakage.take(self.drop.into())))
        } else {
            self.body.clone().into()
        };
        response.body(body).ok()
    }
}
