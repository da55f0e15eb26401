//! When an old client may be deleted: its replacement must exist, and the replacement's secret
//! must be confirmed as saved.

use std::collections::HashSet;
use std::sync::Arc;

use super::{Ledger, RecordId};
use crate::model::client::Client;
use crate::model::fleet::to_delete::ToDelete;
use crate::model::fleet::{Fleet, Snapshot};
use crate::model::text::one_line;

/// A replacement whose secret nobody has confirmed as saved.
#[derive(Clone, Debug, PartialEq)]
pub struct UnconfirmedReplacement {
    pub record: RecordId,
    pub name: String,
    /// This page is still waiting for the secret, so the user cannot have saved it.
    pub is_awaited: bool,
}

#[derive(Clone, Debug, PartialEq, thiserror::Error)]
pub enum MissingReplacement {
    #[error("{}", tr!("The replacement “{name}” is no longer in the list.", name = _0.short_label()))]
    Gone(Arc<Client>),
    #[error("{}", tr!(
        "The list could not be read, so Turbokeys cannot confirm that the replacement “{name}” \
         still exists. Try again.",
        name = _0.short_label()
    ))]
    ListUnread(Arc<Client>),
}

/// The old clients whose replacement stays, each with that replacement.
pub fn replacements_kept(to_delete: &[ToDelete]) -> Vec<(&Arc<Client>, &Arc<Client>)> {
    let ids_to_delete: HashSet<_> = to_delete.iter().map(|old| &old.client.id).collect();
    let pairs = to_delete.iter().filter_map(|old| Some((&old.client, old.replacement.as_ref()?)));
    pairs.filter(|(_, replacement)| !ids_to_delete.contains(&replacement.id)).collect()
}

/// `fresh` is None if the list could not be read.
pub fn check_replacements(
    to_delete: &[ToDelete],
    fresh: Option<&Snapshot>,
) -> Result<(), MissingReplacement> {
    for (_, replacement) in replacements_kept(to_delete) {
        let list = fresh.ok_or_else(|| MissingReplacement::ListUnread(replacement.clone()))?;
        if list.fleet.get(&replacement.id).is_none() {
            return Err(MissingReplacement::Gone(replacement.clone()));
        }
    }
    Ok(())
}

impl Ledger {
    /// Also finds the replacements that the list on screen does not have yet.
    pub fn unconfirmed_replacements(
        &self,
        to_delete: &[ToDelete],
        fleet: &Fleet,
    ) -> Vec<UnconfirmedReplacement> {
        let ids_to_delete: HashSet<_> = to_delete.iter().map(|old| &old.client.id).collect();
        let old_names: Vec<_> = to_delete.iter().map(|old| fleet.name(&old.client.name)).collect();
        let kept = replacements_kept(to_delete);

        let mut unconfirmed = Vec::new();
        for (id, record) in self.with_ids().filter(|(_, record)| record.is_unconfirmed()) {
            let client_ids: Vec<_> = record.client_ids().collect();
            if !client_ids.is_empty() && client_ids.iter().all(|id| ids_to_delete.contains(id)) {
                continue;
            }
            let listed = kept.iter().find(|(_, replacement)| client_ids.contains(&&replacement.id));
            let name = fleet.name(&record.name);
            let replaces_one = match &record.replaces {
                Some(old_id) if ids_to_delete.contains(old_id) => true,
                // A tag in the name says which of several clients with one name is replaced.
                Some(_) if name.lineage.tag.is_some() => false,
                _ => old_names.iter().any(|old| *old != name && old.leads_to(&name)),
            };
            let name = listed.map_or(record.name.as_str(), |(_, replacement)| replacement.label());
            if listed.is_some() || (replaces_one && !name.is_empty()) {
                let is_awaited = record.is_pending_here();
                unconfirmed.push(UnconfirmedReplacement {
                    record: id,
                    name: one_line(name, 120),
                    is_awaited,
                });
            }
        }
        unconfirmed
    }
}
