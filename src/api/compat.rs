//! Released functions that Turbokeys no longer uses, kept as thin wrappers.

pub mod wire {
    use serde_json::Value;

    use crate::api::ApiError;
    use crate::model::client::draft::NewClient;
    use crate::model::client::{Client, NewCredentials};
    use crate::model::text::raw_json;

    /// Parses each of `other_fields` into a full `Value` tree.
    pub fn client_page(status: u16, body: &str) -> Result<Vec<Option<Client>>, ApiError> {
        let mut page = crate::api::wire::page_of_clients(status, body)?;
        for client in page.iter_mut().flatten() {
            for value in client.other_fields.values_mut() {
                *value = serde_json::from_str(&raw_json::write(value)).unwrap_or(Value::Null);
            }
        }
        Ok(page)
    }

    /// Fields that the response omits are filled in from the request.
    pub fn new_credentials(body: &str, asked: &NewClient) -> Option<NewCredentials> {
        let mut credentials = crate::api::wire::credentials_as_given(body)?;
        asked.complete(&mut credentials.client);
        Some(credentials)
    }
}

#[cfg(target_arch = "wasm32")]
pub mod clients {
    use crate::api::ApiError;
    use crate::api::clients::{Gaps, read_list, send_create, send_delete};
    use crate::api::error::SendError;
    use crate::model::client::draft::NewClient;
    use crate::model::client::{Client, NewCredentials};
    use crate::model::instance::Instance;

    #[derive(Clone, Copy, Debug, PartialEq, Eq)]
    pub enum Deletion {
        Deleted,
        AlreadyGone,
    }

    pub async fn list(instance: &Instance) -> Result<(Vec<Client>, Gaps), ApiError> {
        read_list(instance).await.map(|list| (list.clients, list.gaps))
    }

    pub async fn create(
        instance: &Instance,
        client: &NewClient,
    ) -> Result<NewCredentials, ApiError> {
        let sent = send_create(instance, client, None).await;
        sent.map(|response| response.credentials).map_err(SendError::into_api_error)
    }

    pub async fn delete(instance: &Instance, id: &str) -> Result<Deletion, ApiError> {
        match send_delete(instance, id).await.map_err(SendError::into_api_error) {
            Ok(_) => Ok(Deletion::Deleted),
            Err(error) if error.status() == Some(404) => Ok(Deletion::AlreadyGone),
            Err(error) => Err(error),
        }
    }
}

#[cfg(target_arch = "wasm32")]
pub mod token {
    use crate::api::ApiError;
    use crate::api::token::send_request;
    use crate::model::instance::Instance;
    use crate::model::token::IssuedToken;
    use crate::model::token::request::TokenRequest;

    pub async fn request(
        instance: &Instance,
        request: &TokenRequest,
    ) -> Result<IssuedToken, ApiError> {
        send_request(instance, request).await.map_err(|failure| failure.error.into_api_error())
    }
}
