//! Turbonomic's targets, which hint at the probes that are in use.

use gloo_net::http::Method;

use super::session::request;
use super::wire;
use crate::model::fleet::target::Target;
use crate::model::instance::Instance;
use crate::model::text::url::escape;

const PATH: &str = "/targets?detail_level=HEALTH";
const MAX_PAGES: usize = 50;

/// Returns the targets that could be read. They are only a hint, so a failure causes no error and
/// no sign-in prompt.
pub async fn read_kubernetes_targets(instance: &Instance) -> Vec<Target> {
    let mut targets = Vec::new();
    let mut paths = vec![PATH.to_owned()];
    while let Some(path) = paths.last()
        && let Ok(page) = request(instance, Method::GET, path).success().await
        && let Some(listed) = wire::targets(&page.body)
    {
        targets.extend(listed);
        let Some(cursor) = page.header("X-Next-Cursor") else { break };
        let next = format!("{PATH}&cursor={}", escape(&cursor));
        if paths.len() == MAX_PAGES || paths.contains(&next) {
            break;
        }
        paths.push(next);
    }
    targets
}
