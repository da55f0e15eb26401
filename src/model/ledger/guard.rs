//! When an old client may be deleted: its replacement must exist, and the replacement's secret
//! must be confirmed as saved.

use std::collections::{HashMap, HashSet};
use std::sync::Arc;

use super::{Ledger, Outcome, Record, RecordId};
use crate::model::client::Client;
use crate::model::fleet::name::Name;
use crate::model::fleet::to_delete::ToDelete;
use crate::model::fleet::{Fleet, Snapshot};
use crate::model::text::one_line;

const MAX_NAME_CHARACTERS: usize = 120;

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
    #[error("{}", tr!(
        "The list could not be read in full, so Turbokeys cannot tell whether the replacement \
         “{name}” was created without its secret. Try again.",
        name = _0
    ))]
    MayBeLate(String),
}

/// The old clients whose replacement stays, each with that replacement.
pub fn replacements_kept(to_delete: &[ToDelete]) -> Vec<(&Arc<Client>, &Arc<Client>)> {
    let ids_to_delete: HashSet<_> = to_delete.iter().map(|old| &old.client.id).collect();
    let pairs = to_delete
        .iter()
        .flat_map(|old| old.replacements.iter().map(|new| (&old.client, &new.client)));
    pairs.filter(|(_, replacement)| !ids_to_delete.contains(&replacement.id)).collect()
}

/// The part of `to_delete` that concerns `clients`. A replacement that the user also chose to delete
/// is not required to exist.
pub fn narrowed(to_delete: &[ToDelete], clients: &[Arc<Client>]) -> Vec<ToDelete> {
    let kept: HashMap<_, _> =
        replacements_kept(to_delete).into_iter().map(|(old, new)| (&old.id, new)).collect();
    let with_replacement = |client: &Arc<Client>| ToDelete {
        client: client.clone(),
        replacements: kept
            .get(&client.id)
            .copied()
            .map(crate::model::fleet::replacement::Replacement::stated)
            .into_iter()
            .collect(),
    };
    clients.iter().map(with_replacement).collect()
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
        let old = OldClients::new(to_delete, fleet);
        let kept = replacements_kept(to_delete);

        let mut unconfirmed = Vec::new();
        for (id, record) in self.with_ids().filter(|(_, record)| record.is_unconfirmed()) {
            let client_ids: Vec<_> = record.client_ids().collect();
            if !client_ids.is_empty() && client_ids.iter().all(|id| old.ids.contains(id)) {
                continue;
            }
            let listed = kept.iter().find(|(_, replacement)| client_ids.contains(&&replacement.id));
            let name = listed.map_or(record.name.as_str(), |(_, replacement)| replacement.label());
            if listed.is_some() || (old.is_one_replaced_by(record) && !name.is_empty()) {
                let is_awaited = record.is_pending_here();
                unconfirmed.push(UnconfirmedReplacement {
                    record: id,
                    name: one_line(name, MAX_NAME_CHARACTERS),
                    is_awaited,
                });
            }
        }
        unconfirmed
    }

    /// The name of a replacement that the last list lacked, but that a slow server may have created
    /// since then.
    pub fn late_replacement(&self, to_delete: &[ToDelete], fleet: &Fleet) -> Option<String> {
        let old = OldClients::new(to_delete, fleet);
        let is_open =
            |record: &&Record| record.outcome == Outcome::NotListed && record.search.is_some();
        let late = self.records.iter().filter(is_open).find(|open| old.is_one_replaced_by(open))?;
        Some(one_line(&late.name, MAX_NAME_CHARACTERS))
    }
}

/// The clients that are about to be deleted.
struct OldClients<'a> {
    ids: HashSet<&'a String>,
    names: Vec<Name>,
    fleet: &'a Fleet,
}

impl<'a> OldClients<'a> {
    fn new(to_delete: &'a [ToDelete], fleet: &'a Fleet) -> Self {
        Self {
            ids: to_delete.iter().map(|old| &old.client.id).collect(),
            names: to_delete.iter().map(|old| fleet.name(&old.client.name)).collect(),
            fleet,
        }
    }

    fn is_one_replaced_by(&self, record: &Record) -> bool {
        let name = self.fleet.name(&record.name);
        match &record.replaces {
            Some(old_id) if self.ids.contains(old_id) => true,
            // A tag in the name says which of several clients with one name is replaced.
            Some(_) if name.lineage.tag.is_some() => false,
            _ => self.names.iter().any(|old| *old != name && old.leads_to(&name)),
        }
    }
}
