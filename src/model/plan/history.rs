//! What has become of the client whose ID a row gives, as when last quarter's export is the file.

use super::matching::Match;
use super::reason::History;
use super::{Action, Context, Step};
use crate::model::text::short_name;

/// Whether the file has client IDs, and none of them exists here.
pub fn is_foreign(matches: &[Match], context: &Context) -> bool {
    context.is_fleet_whole
        && matches.iter().any(|found| found.row.id.is_some())
        && matches.iter().all(|found| found.with_id.is_none())
}

pub fn history(found: &Match, step: &Step, context: &Context) -> Option<History> {
    let old = short_name(found.row.id.as_deref()?);
    let is_gone = found.with_id.is_none();
    if step.action == Action::Ambiguous || (is_gone && !context.is_fleet_whole) {
        return None;
    }
    let Some(entry) = found.client else { return Some(History::Deleted { old }) };
    let new = short_name(&entry.client.id);
    if is_gone && entry.name == found.name {
        return Some(History::CreatedAgain { old, new });
    }
    found
        .with_id
        .is_none_or(|own| own.client.id != entry.client.id)
        .then_some(History::Replaced { old, new })
}
