//! Reads a URL-encoded or multipart form. vmt-connect and Kubeturbo send multipart forms.

use axum::extract::{Form, FromRequest, Multipart, Request};
use axum::http::{StatusCode, header};
use axum::response::{IntoResponse, Response};
use serde::de::DeserializeOwned;
use serde_json::{Map, Value};

use crate::auth::header_text;

pub struct AnyForm<T>(pub T);

impl<T: DeserializeOwned, S: Send + Sync> FromRequest<S> for AnyForm<T> {
    type Rejection = Response;

    async fn from_request(request: Request, state: &S) -> Result<Self, Response> {
        let kind = header_text(request.headers(), header::CONTENT_TYPE).unwrap_or_default();
        if !kind.starts_with("multipart/form-data") {
            let form = Form::from_request(request, state).await;
            return form.map(|Form(form)| Self(form)).map_err(IntoResponse::into_response);
        }
        let mut parts =
            Multipart::from_request(request, state).await.map_err(IntoResponse::into_response)?;
        let mut fields = Map::new();
        while let Some(part) = parts.next_field().await.map_err(IntoResponse::into_response)? {
            let name = part.name().unwrap_or_default().to_owned();
            fields.insert(name, part.text().await.map_err(IntoResponse::into_response)?.into());
        }
        serde_json::from_value(Value::Object(fields))
            .map(Self)
            .map_err(|error| (StatusCode::BAD_REQUEST, error.to_string()).into_response())
    }
}
