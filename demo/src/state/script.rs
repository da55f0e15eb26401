//! Scripted failures, and a record of the requests that arrived.

use std::collections::HashMap;

use serde::Deserialize;
use serde_json::Value;
use tokio::sync::watch;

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
    pub status: Option<u16>,
    pub body: String,
    pub headers: HashMap<String, String>,
    /// Streams this many megabytes of spaces after the body.
    pub pad_megabytes: usize,
    /// Breaks the connection partway through the reply.
    pub drop: bool,
    /// Does what was asked before it fails, as when only the reply is lost.
    pub after_effect: bool,
    /// Keeps the reply back until `/_demo/release`.
    pub hold: bool,
    /// Keeps the reply back for this long.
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
