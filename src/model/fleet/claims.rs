//! Which listed clients come from a recorded request, and have no saved secret.

use std::cmp::Reverse;
use std::sync::Arc;

use rustc_hash::{FxHashMap, FxHashSet};

use super::Knowledge;
use super::lineages::Lineages;
use super::name::Name;
use crate::model::client::Client;
use crate::model::inventory::{Creator, Reply, Request, RequestId};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Unsaved {
    /// The secret arrived, or may have arrived in another tab, and nobody has confirmed it.
    Unconfirmed,
    /// The secret never arrived.
    Lost,
    /// Someone else may have created the client.
    Uncertain,
}

/// A request that has created a client, or may have.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Claim {
    pub request: RequestId,
    pub unsaved: Unsaved,
}

/// The claims on each client, by its ID. The strongest comes first.
pub type Claims = FxHashMap<String, Vec<Claim>>;

/// A client whose secret was saved, or arrived with one request, is never claimed by another.
pub fn find(clients: &[Arc<Client>], lineages: &Lineages, knowledge: &Knowledge) -> Claims {
    let inventory = knowledge.inventory;
    let received: FxHashSet<_> =
        inventory.requests().filter_map(|(_, request)| request.received_id.as_ref()).collect();
    let mut claims = Claims::default();
    let mut rivals: FxHashMap<_, Vec<_>> = FxHashMap::default();
    for (id, request) in inventory.requests() {
        if let Some(own) = request.received_id.as_ref().filter(|own| !inventory.is_saved(own)) {
            claims.insert(own.clone(), vec![Claim { request: id, unsaved: Unsaved::Unconfirmed }]);
        }
        for client in candidates(request, clients, lineages) {
            let creator = request.creator_of(client, knowledge.knows_server_time);
            if creator != Creator::SomeoneElse
                && !received.contains(&client.id)
                && !inventory.is_saved(&client.id)
            {
                rivals.entry(&client.id).or_default().push((creator, id, request));
            }
        }
    }
    claims.extend(rivals.into_iter().map(|(id, rivals)| (id.clone(), weigh(&rivals))));
    claims
}

fn candidates<'a>(
    request: &Request,
    clients: &'a [Arc<Client>],
    lineages: &Lineages,
) -> Vec<&'a Arc<Client>> {
    if !request.name.is_empty() {
        let members = lineages.named(&Name::new(&request.name));
        return members.iter().filter_map(|member| clients.get(member.position)).collect();
    }
    let old = clients.iter().find(|client| client.id == request.facts.replaces);
    let newest = old
        .map(|old| Name::new(&old.name))
        .and_then(|old| lineages.latest_after(&old.lineage, old.version));
    newest.and_then(|position| clients.get(position)).into_iter().collect()
}

/// A pending request may still receive the secret, so no other request may call that secret lost.
/// Among the others, one without a clear response is the likelier creator, and then the latest.
fn weigh(rivals: &[(Creator, RequestId, &Request)]) -> Vec<Claim> {
    let likeliest = |is_pending| {
        let group =
            rivals.iter().filter(|(.., request)| (request.reply == Reply::Pending) == is_pending);
        group.min_by_key(|(creator, id, request)| {
            (*creator, request.is_answered(), Reverse((request.ended_at_ms, *id)))
        })
    };
    let (pending, ended) = (likeliest(true), likeliest(false));
    let is_certain = |rival: Option<&(Creator, _, _)>| {
        rival.is_some_and(|rival| rival.0 == Creator::ThisRequest)
    };
    let mut claims = Vec::new();
    if let Some(&(_, request, _)) = pending {
        let unsaved = if is_certain(pending) { Unsaved::Unconfirmed } else { Unsaved::Uncertain };
        claims.push(Claim { request, unsaved });
    }
    match ended {
        Some(&(_, request, _)) if is_certain(ended) && !is_certain(pending) => {
            claims = vec![Claim { request, unsaved: Unsaved::Lost }]
        }
        Some(&(_, request, _)) => claims.push(Claim { request, unsaved: Unsaved::Uncertain }),
        None => {}
    }
    claims
}
