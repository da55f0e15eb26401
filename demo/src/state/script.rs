//! Scripted failures, and a record of the requests that arrived.

use std::collections::HashMap;

use serde::Deserialize;
use serde_json::Value;
use tokio::sync::watch;

#[derive(Clone, Default, Deserialize)]
#[serde(default, rename_all = "camelCase", deny_unknown_fields)]
pub struct Fault {
    /// The fault applies to requests that have this method, if given, and `path` in their URL.
    method: Option<String>,
    path: String,
    /// Lets this many matching requests through first.
    skip: usize,
    /// How many requests the fault applies to. None means all of them.
    times: Option<usize>,
    /// Responds with this status, `body` and `headers` instead of the normal response.
    pub status: Option<u16>,
    pub body: String,
    pub headers: HashMap<String, String>,
    /// Streams this many megabytes of spaces after the body.
    pub pad_megabytes: usize,
    /// Breaks the connection partway through the response.
    pub drop: bool,
    /// Performs the request before failing, as if only the response had been lost.
    pub after_effect: bool,
    /// Holds the response until `/_demo/release` is called.
    pub hold: bool,
    /// Delays the response by this long.
    pub delay_ms: u64,
}

#[derive(Default)]
pub struct Script {
    pub faults: Vec<Fault>,
    pub requests: Vec<Value>,
    pub releases: watch::Sender<()>,
}

impl Script {
    pub fn fault_for(&mut self, method: &str, url: &str) -> Fault {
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
