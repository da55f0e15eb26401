//! The module's one place that calls `fetch`.

use gloo_net::http::{Headers, Method, RequestBuilder, Response};
use js_sys::{Array, Map, Promise, Reflect, Uint8Array};
use wasm_bindgen::{JsCast, JsValue};
use wasm_bindgen_futures::JsFuture;
use web_sys::{
    AbortSignal, ReadableStreamDefaultReader, ReadableStreamReadResult, ReferrerPolicy,
    RequestCache, RequestCredentials, RequestMode, RequestRedirect, ResponseType,
};

use super::error::{ApiError, MAX_REPLY_BYTES, Refusal, TIMEOUT_SECONDS};
use crate::browser::{clock, extension};

pub struct Request {
    url: String,
    builder: RequestBuilder,
    body: JsValue,
    cut_at: Option<usize>,
    /// What ends the wait, in place of the usual time-out.
    stop: Option<AbortSignal>,
    /// The same request, where boot.js has sent it already, and its deadline.
    early: Option<(Promise, AbortSignal)>,
}

pub struct Reply {
    pub status: u16,
    pub body: String,
    pub is_cut: bool,
    headers: Headers,
}

impl Request {
    pub fn with_cookies(method: Method, url: &str) -> Self {
        let early = (method == Method::GET).then(|| take_early_request(url)).flatten();
        Self { early, ..Self::new(method, url, RequestCredentials::Include) }
    }

    /// The session then cannot make a bad token look good, and a Basic challenge opens no login box.
    pub fn without_cookies(method: Method, url: &str, authorization: Option<&str>) -> Self {
        let mut request = Self::new(method, url, RequestCredentials::Omit);
        if let Some(authorization) = authorization {
            request.builder = request.builder.header("Authorization", authorization);
        }
        request
    }

    fn new(method: Method, url: &str, credentials: RequestCredentials) -> Self {
        let builder = RequestBuilder::new(url)
            .method(method)
            .credentials(credentials)
            // On the web, the browser itself then refuses any other origin.
            .mode(if extension::is_here() { RequestMode::Cors } else { RequestMode::SameOrigin })
            // A redirect leads to a sign-in page, and following it could carry a secret there.
            .redirect(RequestRedirect::Manual)
            // With no referrer at all, Firefox sends "Origin: null", which servers refuse.
            .referrer_policy(ReferrerPolicy::Origin)
            .cache(RequestCache::NoStore)
            .header("Accept", "application/json, */*;q=0.5");
        Self {
            url: url.into(),
            builder,
            body: JsValue::NULL,
            cut_at: None,
            stop: None,
            early: None,
        }
    }

    pub fn body(self, content_type: &str, body: &str) -> Self {
        Self {
            builder: self.builder.header("Content-Type", content_type),
            body: body.into(),
            ..self
        }
    }

    /// Keeps the first `bytes` of a long reply instead of refusing it.
    pub fn cut_at(self, bytes: usize) -> Self {
        Self { cut_at: Some(bytes), ..self }
    }

    /// Waits until `stop`, however long that is.
    pub fn until(self, stop: AbortSignal) -> Self {
        Self { stop: Some(stop), ..self }
    }

    /// Any status is a `Reply`. Nothing is ever retried here.
    pub async fn send(self) -> Result<Reply, ApiError> {
        // A permission can go at any time, and the browser would still send a simple request.
        if extension::is_here() && !extension::is_allowed(&self.url).await {
            return Err(ApiError::Network);
        }
        let (early_reply, deadline) = self.early.unzip();
        let deadline = deadline
            .or(self.stop)
            .unwrap_or_else(|| AbortSignal::timeout_with_u32(TIMEOUT_SECONDS * 1000));
        let failure = || if deadline.aborted() { ApiError::Timeout } else { ApiError::Network };
        let response = if let Some(reply) = early_reply {
            let raw = JsFuture::from(reply).await.map_err(|_| failure())?;
            Response::from(raw.unchecked_into::<web_sys::Response>())
        } else {
            let request = self.builder.abort_signal(Some(&deadline)).body(self.body);
            request.map_err(|_| failure())?.send().await.map_err(|_| failure())?
        };
        if response.type_() == ResponseType::Opaqueredirect {
            return Err(ApiError::Redirected);
        }
        let headers = response.headers();
        // An error may be a gateway's, with the gateway's clock.
        if response.ok()
            && let Some(date) = headers.get("Date")
        {
            clock::follow_server(&date);
        }
        let declared = headers.get("Content-Length").and_then(|length| length.parse::<u64>().ok());
        let is_hopeless =
            self.cut_at.is_none() && declared.is_some_and(|length| length > MAX_REPLY_BYTES as u64);
        let limit = if is_hopeless { 0 } else { self.cut_at.unwrap_or(MAX_REPLY_BYTES) };
        let (bytes, is_cut) =
            read(&response, limit, declared.unwrap_or(0)).await.map_err(|_| failure())?;
        if is_cut && self.cut_at.is_none() {
            return Err(ApiError::TooLarge);
        }
        let body = String::from_utf8(bytes)
            .unwrap_or_else(|error| String::from_utf8_lossy(error.as_bytes()).into_owned());
        Ok(Reply { status: response.status(), body, is_cut, headers })
    }
}

fn take_early_request(url: &str) -> Option<(Promise, AbortSignal)> {
    let requests = Reflect::get(&js_sys::global(), &"earlyRequests".into()).ok()?;
    let (requests, url) = (requests.dyn_ref::<Map>()?, url.into());
    let pair: Array = requests.get(&url).unchecked_into();
    let request =
        requests.delete(&url).then(|| (pair.get(0).unchecked_into(), pair.get(1).unchecked_into()));
    // On a very slow network the module can arrive after the deadline.
    request.filter(|(_, deadline): &(Promise, AbortSignal)| !deadline.aborted())
}

/// Up to `limit` bytes, and whether there were more.
async fn read(
    response: &Response,
    limit: usize,
    declared: u64,
) -> Result<(Vec<u8>, bool), JsValue> {
    let mut bytes = Vec::with_capacity(declared.min(limit as u64) as usize);
    let Some(stream) = response.body() else { return Ok((bytes, false)) };
    let reader: ReadableStreamDefaultReader = stream.get_reader().unchecked_into();
    loop {
        let result: ReadableStreamReadResult =
            JsFuture::from(reader.read()).await?.unchecked_into();
        if result.get_done() == Some(true) {
            return Ok((bytes, false));
        }
        bytes.extend(result.get_value().unchecked_into::<Uint8Array>().to_vec());
        if bytes.len() > limit {
            bytes.truncate(limit);
            JsFuture::from(reader.cancel()).await?;
            return Ok((bytes, true));
        }
    }
}

impl Reply {
    pub fn header(&self, name: &str) -> Option<String> {
        self.headers.get(name).filter(|value| !value.is_empty())
    }

    /// The reply, if it is a success and not a web page that stands in for one.
    pub fn success(self) -> Result<Self, ApiError> {
        if !(200..300).contains(&self.status) {
            Err(ApiError::Refused(Refusal::new(
                self.status,
                &self.body,
                self.retry_after_seconds(),
            )))
        } else if self.body.trim_start().starts_with('<') {
            Err(self.unreadable())
        } else {
            Ok(self)
        }
    }

    pub fn unreadable(&self) -> ApiError {
        ApiError::unreadable(self.status, &self.body)
    }

    /// Retry-After is seconds or a date. A date is measured by the server's own clock.
    fn retry_after_seconds(&self) -> Option<u32> {
        let value = self.header("Retry-After")?;
        value.parse().ok().or_else(|| {
            let now =
                self.header("Date").and_then(|date| clock::parse(&date)).unwrap_or_else(clock::now);
            u32::try_from(clock::parse(&value)? - now).ok()
        })
    }
}
