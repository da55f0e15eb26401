//! Listing, creating and deleting clients.

use gloo_net::http::Method;
use rustc_hash::FxHashSet;
use web_sys::AbortSignal;

use super::error::{MAX_CLIENTS, MAX_REPLY_BYTES};
use super::http::Response;
use super::session::{request, send};
use super::{ApiError, wire};
use crate::model::client::draft::NewClient;
use crate::model::client::{Client, NewCredentials};
use crate::model::fleet::ListShape;
use crate::model::instance::Instance;
use crate::model::text::url::escape;

const PATH: &str = "/authorization/oauth2/clients";
/// A server that sends this many pages in a row with nothing new is stuck in a loop.
const MAX_FRUITLESS_PAGES: usize = 20;

#[derive(Default)]
pub struct List {
    pub clients: Vec<Client>,
    pub shape: ListShape,
    /// When the first page was requested. The list says nothing about anything later.
    pub requested_at_ms: i64,
    /// How many entries the server said that it has.
    counted: usize,
}

impl List {
    /// `ids` has the IDs read so far. Pages overlap when a client is added during the read.
    fn add_page(&mut self, page: &Response, ids: &mut FxHashSet<String>) -> Result<(), ApiError> {
        let shape = &mut self.shape;
        for entry in wire::client_page(page.status, &page.body)? {
            shape.has_secret_field |= entry.has_secret;
            match entry.client {
                Some(client) if ids.insert(client.id.clone()) => self.clients.push(client),
                Some(_) => {}
                None => shape.unreadable += 1,
            }
        }
        if shape.pages == 0 {
            self.requested_at_ms = page.requested_at_ms;
        }
        shape.pages += 1;
        shape.is_bare_object |= page.body.trim_start().starts_with('{');
        let counted = page.header("X-Total-Record-Count").and_then(|count| count.parse().ok());
        self.counted = self.counted.max(counted.unwrap_or(0));
        let entries_sent = self.clients.len() + shape.unreadable;
        shape.withheld = self.counted.saturating_sub(entries_sent);
        if entries_sent > MAX_CLIENTS { Err(ApiError::TooManyClients) } else { Ok(()) }
    }
}

pub async fn list(instance: &Instance) -> Result<List, ApiError> {
    let mut list = List::default();
    let mut ids = FxHashSet::default();
    let mut cursors = FxHashSet::default();
    let mut path = PATH.to_owned();
    let mut bytes = 0;
    let mut fruitless_pages = 0;
    loop {
        let page = send(instance, request(instance, Method::GET, &path)).await?;
        bytes += page.body.len();
        if bytes > MAX_REPLY_BYTES {
            return Err(ApiError::TooLarge);
        }
        let count_before = list.clients.len();
        list.add_page(&page, &mut ids)?;
        fruitless_pages = if list.clients.len() > count_before { 0 } else { fruitless_pages + 1 };
        let Some(cursor) = page.header("X-Next-Cursor") else { return Ok(list) };
        path = format!("{PATH}?cursor={}", escape(&cursor));
        if !cursors.insert(cursor) || fruitless_pages >= MAX_FRUITLESS_PAGES {
            list.shape.never_ends = true;
            return Ok(list);
        }
    }
}

pub struct CreateResponse {
    pub status: u16,
    pub credentials: NewCredentials,
    /// The client as the server sent it, before missing fields were filled in from the request.
    pub client_as_given: Client,
}

/// Only `stop` ends the wait, because the response holds the only copy of the secret.
pub async fn create(
    instance: &Instance,
    client: &NewClient,
    stop: Option<AbortSignal>,
) -> Result<CreateResponse, ApiError> {
    let request = request(instance, Method::POST, PATH)
        .body("application/json", &wire::create_request(client))
        .without_time_out(stop);
    let response = send(instance, request).await?;
    let mut credentials =
        wire::new_credentials(&response.body).ok_or_else(|| response.unreadable())?;
    let client_as_given = credentials.client.clone();
    client.complete(&mut credentials.client);
    Ok(CreateResponse { status: response.status, credentials, client_as_given })
}

/// Returns the status of a successful response. Only the list confirms a deletion: see `deletion`.
pub async fn delete(instance: &Instance, id: &str) -> Result<u16, ApiError> {
    let request = request(instance, Method::DELETE, &format!("{PATH}/{}", escape(id)));
    Ok(send(instance, request).await?.status)
}
