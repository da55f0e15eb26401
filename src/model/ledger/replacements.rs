//! Which requests concern the replacement of a client that is about to be deleted.

use std::collections::{HashMap, HashSet};

use super::record::Record;
use super::{Ledger, RecordId};
use crate::model::fleet::name::Name;
use crate::model::fleet::to_delete::ToDelete;
use crate::model::text::short_name;

/// A request to create a replacement, whose client or secret is still in question.
#[derive(Clone, Debug, PartialEq)]
pub struct ReplacementRequest {
    pub record: RecordId,
    pub name: String,
    /// The replacement may exist, and nobody has confirmed that its secret is saved.
    pub is_unconfirmed: bool,
    /// This page is still waiting for the secret, so the user cannot have saved it.
    pub is_awaited: bool,
}

/// What can link a request to an old client.
#[derive(PartialEq, Eq, Hash)]
enum Link<'a> {
    OldId(&'a str),
    NewId(&'a str),
    Stem(String),
}

impl Ledger {
    /// By the ID of the old client. Also finds replacements that the list does not have yet.
    pub fn requests_to_replace(
        &self,
        to_delete: &[ToDelete],
    ) -> HashMap<String, Vec<ReplacementRequest>> {
        let ids_to_delete: HashSet<_> = to_delete.iter().map(|old| &old.client.id).collect();
        let mut linked: HashMap<Link, Vec<(RecordId, &Record, Name)>> = HashMap::new();
        for (id, record) in &self.records {
            let is_deleted_too = record.client_ids().next().is_some()
                && record.client_ids().all(|id| ids_to_delete.contains(id));
            if is_deleted_too || (!record.is_unconfirmed() && record.search.is_none()) {
                continue;
            }
            let name = Name::new(&record.name);
            // A record from the first version of the storage can lack its name until a list is read.
            let by_old_id =
                record.replaces.as_deref().filter(|_| !name.is_empty()).map(Link::OldId);
            // A tag in the name says which of several clients with one name is replaced.
            let is_exact = record.replaces.is_some() && name.lineage.tag.is_some();
            let by_name =
                (!is_exact && !name.is_empty()).then(|| Link::Stem(name.lineage.stem.clone()));
            for link in
                record.client_ids().map(|id| Link::NewId(id)).chain(by_old_id).chain(by_name)
            {
                linked.entry(link).or_default().push((*id, record, name.clone()));
            }
        }
        let requests_for = |job: &ToDelete| {
            let old = Name::new(&job.client.name);
            let records = |link| linked.get(&link).into_iter().flatten();
            let later_names = records(Link::Stem(old.lineage.stem.clone()))
                .filter(|(.., name)| old != *name && old.leads_to(name));
            let mut requests: Vec<_> = (records(Link::OldId(&job.client.id)).chain(later_names))
                .map(|(id, record, _)| request(*id, record, &record.name))
                .collect();
            for new in job.replacements.iter().filter(|new| !ids_to_delete.contains(&new.client.id))
            {
                let own = records(Link::NewId(&new.client.id));
                requests
                    .extend(own.map(|(id, record, _)| request(*id, record, new.client.label())));
            }
            (job.client.id.clone(), requests)
        };
        to_delete.iter().filter(|_| !linked.is_empty()).map(requests_for).collect()
    }
}

fn request(id: RecordId, record: &Record, name: &str) -> ReplacementRequest {
    ReplacementRequest {
        record: id,
        name: short_name(name),
        is_unconfirmed: record.is_unconfirmed(),
        is_awaited: record.is_pending_here(),
    }
}
