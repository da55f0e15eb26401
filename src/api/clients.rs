//! The three operations on clients.

use std::collections::HashSet;

use gloo_net::http::Method;
use web_sys::{AbortController, AbortSignal};

use super::error::{MAX_CLIENTS, MAX_REPLY_BYTES};
use super::session::{request, send};
use super::{ApiError, wire};
use crate::model::client::draft::NewClient;
use crate::model::client::{Client, NewCredentials};
use crate::model::instance::Instance;
use crate::model::text::url::escape;

const PATH: &str = "/authorization/oauth2/clients";
/// A server that sends this many pages in a row with nothing new is going in circles.
const MAX_FRUITLESS_PAGES: usize = 20;

/// What a read of the list missed.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Gaps {
    pub unreadable: usize,
    /// The server's paging never reached an end.
    pub cursor_repeated: bool,
}

pub(crate) struct List {
    pub clients: Vec<Client>,
    pub gaps: Gaps,
    /// How many more entries the server counted than it sent.
    pub withheld: usize,
}

pub async fn list(instance: &Instance) -> Result<(Vec<Client>, Gaps), ApiError> {
    read_list(instance).await.map(|list| (list.clients, list.gaps))
}

pub(crate) async fn read_list(instance: &Instance) -> Result<List, ApiError> {
    let (mut clients, mut gaps, mut total) = (Vec::new(), Gaps::default(), 0usize);
    let (mut ids, mut cursors) = (HashSet::new(), HashSet::new());
    let (mut path, mut bytes, mut fruitless_pages) = (PATH.to_owned(), 0, 0);
    loop {
        let reply = send(instance, request(instance, Method::GET, &path)).await?;
        bytes += reply.body.len();
        if bytes > MAX_REPLY_BYTES {
            return Err(ApiError::TooLarge);
        }
        fruitless_pages += 1;
        for entry in wire::client_page(reply.status, &reply.body)? {
            match entry {
                Some(client) if ids.insert(client.id.clone()) => {
                    clients.push(client);
                    fruitless_pages = 0;
                }
                // Pages overlap when a client is added during the read.
                Some(_) => {}
                None => gaps.unreadable += 1,
            }
        }
        if clients.len() + gaps.unreadable > MAX_CLIENTS {
            return Err(ApiError::TooManyClients);
        }
        let counted = reply.header("X-Total-Record-Count").and_then(|count| count.parse().ok());
        total = total.max(counted.unwrap_or(0));
        let Some(cursor) = reply.header("X-Next-Cursor") else { break };
        path = format!("{PATH}?cursor={}", escape(&cursor));
        if !cursors.insert(cursor) || fruitless_pages >= MAX_FRUITLESS_PAGES {
            gaps.cursor_repeated = true;
            break;
        }
    }
    Ok(List { withheld: total.saturating_sub(clients.len() + gaps.unreadable), clients, gaps })
}

pub async fn create(instance: &Instance, client: &NewClient) -> Result<NewCredentials, ApiError> {
    let never = AbortController::new().map_err(|_| ApiError::Network)?;
    create_until(instance, client, never.signal()).await
}

/// It has no time-out, because its reply holds the only copy of the secret.
pub(crate) async fn create_until(
    instance: &Instance,
    client: &NewClient,
    stop: AbortSignal,
) -> Result<NewCredentials, ApiError> {
    let request = request(instance, Method::POST, PATH)
        .body("application/json", &wire::create_request(client))
        .until(stop);
    let reply = send(instance, request).await?;
    wire::new_credentials(&reply.body, client).ok_or_else(|| reply.unreadable())
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Deletion {
    Deleted,
    AlreadyGone,
}

/// What the reply says. Only the list confirms it: see `model::client::outcome`.
pub async fn delete(instance: &Instance, id: &str) -> Result<Deletion, ApiError> {
    match request_deletion(instance, id).await {
        Ok(()) => Ok(Deletion::Deleted),
        Err(error) if error.status() == Some(404) => Ok(Deletion::AlreadyGone),
        Err(error) => Err(error),
    }
}

pub(crate) async fn request_deletion(instance: &Instance, id: &str) -> Result<(), ApiError> {
    send(instance, request(instance, Method::DELETE, &format!("{PATH}/{}", escape(id))))
        .await
        .map(drop)
}
