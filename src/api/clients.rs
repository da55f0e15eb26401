//! The three operations on clients.

use std::collections::HashSet;

use gloo_net::http::Method;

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

pub async fn list(instance: &Instance) -> Result<(Vec<Client>, Gaps), ApiError> {
    let (mut clients, mut gaps) = (Vec::new(), Gaps::default());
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
        let Some(cursor) = reply.header("X-Next-Cursor") else { return Ok((clients, gaps)) };
        path = format!("{PATH}?cursor={}", escape(&cursor));
        if !cursors.insert(cursor) || fruitless_pages >= MAX_FRUITLESS_PAGES {
            return Ok((clients, Gaps { cursor_repeated: true, ..gaps }));
        }
    }
}

pub async fn create(instance: &Instance, client: &NewClient) -> Result<NewCredentials, ApiError> {
    let request = request(instance, Method::POST, PATH)
        .body("application/json", &wire::create_request(client));
    let reply = send(instance, request).await?;
    wire::new_credentials(&reply.body, client).ok_or_else(|| reply.unreadable())
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Deletion {
    Deleted,
    AlreadyGone,
}

pub async fn delete(instance: &Instance, id: &str) -> Result<Deletion, ApiError> {
    match send(instance, request(instance, Method::DELETE, &format!("{PATH}/{}", escape(id)))).await
    {
        Ok(_) => Ok(Deletion::Deleted),
        Err(error) if error.status() == Some(404) => Ok(Deletion::AlreadyGone),
        Err(error) => Err(error),
    }
}
