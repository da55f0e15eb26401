//! Derives a request's outcome from what is stored and from the newest list.

use super::Ledger;
use crate::model::fleet::claims::Unsaved;
use crate::model::inventory::{Inventory, LATE_MS, Origin, Reply, Request, RequestId};
use crate::model::order::OrderBy;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Outcome {
    /// No response has arrived. If another page sent the request, that page may have been closed.
    Pending,
    /// The response contained the secret.
    Created,
    /// A list has shown the client, but its secret never arrived.
    SecretLost,
    Refused,
    /// A whole list lacks the client. A slow server may still create it.
    NotListed,
    Unknown,
}

#[derive(Clone, Debug, PartialEq)]
pub struct Record {
    pub name: String,
    pub origin: Origin,
    pub outcome: Outcome,
    /// The client whose secret arrived, until that secret is saved or the client is gone.
    pub(super) received_id: Option<String>,
    /// Clients that this request created without delivering their secret.
    pub lost_ids: Vec<String>,
    /// New clients of this name that may come from this request, or from someone else.
    pub uncertain_ids: Vec<String>,
    /// Sending the same request again is not expected to create a second client.
    pub may_retry: bool,
    pub(super) is_own: bool,
    /// A whole list has been read since the last moment at which the request could take effect.
    pub(super) is_searched: bool,
}

impl Record {
    /// The clients that are known to come from this request, and whose secret nobody has confirmed.
    pub fn unsaved_ids(&self) -> impl Iterator<Item = &String> {
        self.received_id.iter().chain(&self.lost_ids)
    }

    /// The clients that a notice names. A secret that this page received is in its dialog instead.
    pub(super) fn reported_ids(&self) -> impl Iterator<Item = &String> {
        let received = self.received_id.iter().filter(|_| !self.is_own);
        received.chain(&self.lost_ids).chain(&self.uncertain_ids)
    }

    /// Whether the list has shown clients that arrived without a secret.
    pub fn has_found_clients(&self) -> bool {
        !self.lost_ids.is_empty() || !self.uncertain_ids.is_empty()
    }

    /// Whether no list has shown a client from this request, though one may still appear.
    pub fn is_not_listed(&self) -> bool {
        self.outcome == Outcome::NotListed || (self.outcome == Outcome::Pending && !self.is_own)
    }

    pub(super) fn is_pending_here(&self) -> bool {
        self.is_own && self.outcome == Outcome::Pending
    }
}

#[derive(Clone, Copy)]
pub struct Records<'a> {
    pub(super) ledger: &'a Ledger,
    pub(super) inventory: &'a Inventory,
}

impl<'a> Records<'a> {
    pub(super) fn request(self, id: RequestId) -> Option<&'a Request> {
        self.ledger.own.get(&id).map(|own| &own.request).or(self.inventory.request(id))
    }

    /// The stored requests.
    pub(super) fn all(self) -> Vec<(RequestId, Record)> {
        self.in_order(self.inventory.requests().map(|(id, _)| id).collect())
    }

    pub(super) fn in_order(self, mut ids: Vec<RequestId>) -> Vec<(RequestId, Record)> {
        ids.order_by(|id| *id);
        ids.into_iter().filter_map(|id| Some((id, self.get(id)?))).collect()
    }

    pub fn get(self, id: RequestId) -> Option<Record> {
        let Ledger { own, listed_ids, deleted_ids, newest_list, .. } = self.ledger;
        let (request, own) = (self.request(id)?, own.get(&id));
        // Only a whole list that was requested after the request had ended shows what is absent.
        let is_pending_here = own.is_some() && request.reply == Reply::Pending;
        let later_list = newest_list.as_ref().filter(|list| {
            list.is_whole
                && !is_pending_here
                && self.inventory.is_unchanged_since(id, list.revision)
        });
        let is_too_late = later_list
            .is_some_and(|list| list.requested_at_server_ms() > request.ended_at_ms + LATE_MS);
        let listed_ids = listed_ids.get(&id).map_or(&[][..], Vec::as_slice);
        // A list can lag behind a new client, so one that never showed it is no proof that it is gone.
        let is_gone = |client_id: &String| {
            deleted_ids.contains(client_id)
                || later_list.is_some_and(|list| {
                    list.lacks(client_id) && (is_too_late || listed_ids.contains(client_id))
                })
        };
        let (lost_ids, uncertain_ids) = self.found(id, request);
        let outcome = match request.reply {
            Reply::Created => Outcome::Created,
            _ if is_pending_here => Outcome::Pending,
            _ if !lost_ids.is_empty() => Outcome::SecretLost,
            _ if !uncertain_ids.is_empty() => Outcome::Unknown,
            _ if listed_ids.iter().any(is_gone) => Outcome::SecretLost,
            Reply::Refused => Outcome::Refused,
            // The page that sent the request may still be waiting for a slow server.
            Reply::Pending if !is_too_late => Outcome::Pending,
            _ if later_list.is_some() && request.search.is_some() => Outcome::NotListed,
            _ => Outcome::Unknown,
        };
        let may_retry = match outcome {
            Outcome::Refused => true,
            Outcome::SecretLost => lost_ids.is_empty(),
            Outcome::NotListed => own.is_some_and(|own| own.is_rechecked),
            _ => false,
        };
        Some(Record {
            name: request.name.clone(),
            origin: request.origin,
            outcome,
            received_id: request
                .received_id
                .clone()
                .filter(|id| !self.inventory.is_saved(id) && !is_gone(id)),
            lost_ids,
            uncertain_ids,
            may_retry,
            is_own: own.is_some(),
            is_searched: is_too_late || (later_list.is_some() && request.is_answered()),
        })
    }

    /// The lost clients and the uncertain ones. A response may have arrived since the list did.
    fn found(self, id: RequestId, request: &Request) -> (Vec<String>, Vec<String>) {
        let claims = self.ledger.newest_list.iter().flat_map(|list| list.fleet.claimed_by(id));
        let (mut lost_ids, mut uncertain_ids) = (Vec::new(), Vec::new());
        for (client_id, unsaved) in claims {
            let is_received = request.received_id.as_ref() == Some(client_id)
                || self.ledger.created_ids.contains(client_id);
            match unsaved {
                _ if is_received || self.inventory.is_saved(client_id) => {}
                Unsaved::Uncertain => uncertain_ids.push(client_id.clone()),
                Unsaved::Lost | Unsaved::Unconfirmed => lost_ids.push(client_id.clone()),
            }
        }
        (lost_ids, uncertain_ids)
    }
}
