//! The only Rust code that calls `fetch`.

use gloo_net::http::{Headers, Method, RequestBuilder};
use js_sys::{Array, Map, Promise, Reflect, Uint8Array};
use wasm_bindgen::{JsCast, JsValue};
use wasm_bindgen_futures::JsFuture;
use web_sys::{
    AbortSignal, ReadableStreamDefaultReader, ReadableStreamReadResult, ReferrerPolicy,
    RequestCache, RequestCredentials, RequestMode, RequestRedirect, ResponseType,
};

use super::error::{ApiError, MAX_REPLY_BYTES, TIMEOUT_SECONDS, is_web_page};
use crate::browser::{clock, extension};
use crate::model::token::refusal::Refusal;

pub struct Request {
    url: String,
    builder: RequestBuilder,
    body: JsValue,
    cut_at: Option<usize>,
    signal: Option<AbortSignal>,
    /// What it means if `signal` ends the request.
    if_aborted: ApiError,
    /// The response to the same request, which boot.js sent while the module was still downloading,
    /// and the time at which it did.
    early: Option<(Promise, i64)>,
}

pub struct Response {
    pub status: u16,
    pub body: String,
    pub is_cut: bool,
    pub requested_at_ms: i64,
    headers: Headers,
}

impl Request {
    pub fn with_cookies(method: Method, url: &str) -> Self {
        let is_read = method == Method::GET;
        let mut request = Self::new(method, url, RequestCredentials::Include);
        if is_read {
            request.take_over_early_request();
        }
        request
    }

    /// Without cookies, the user's session cannot make a bad token look valid, and a Basic challenge
    /// does not open the browser's sign-in box.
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
            signal: Some(AbortSignal::timeout_with_u32(TIMEOUT_SECONDS * 1000)),
            if_aborted: ApiError::Timeout,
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

    /// Keeps the first `bytes` of a long response instead of refusing it.
    pub fn cut_at(self, bytes: usize) -> Self {
        Self { cut_at: Some(bytes), ..self }
    }

    pub fn without_time_out(self, stop: Option<AbortSignal>) -> Self {
        Self { signal: stop, if_aborted: ApiError::Abandoned, ..self }
    }

    /// Returns a `Response` for every HTTP status. Never retries.
    pub async fn send(self) -> Result<Response, ApiError> {
        // The user can withdraw the permission at any time, and the browser would still send a simple request.
        if extension::is_here() && !extension::is_allowed(&self.url).await {
            return Err(ApiError::NotSent);
        }
        let Self { builder, body, cut_at, signal, if_aborted, early, .. } = self;
        let no_response = || match &signal {
            Some(signal) if signal.aborted() => if_aborted.clone(),
            _ => ApiError::Network,
        };
        let requested_at_ms = early.as_ref().map_or_else(clock::now_ms, |early| early.1);
        let fetch = async || match early {
            Some((response, _)) => Some(
                JsFuture::from(response).await.ok()?.unchecked_into::<web_sys::Response>().into(),
            ),
            None => builder.abort_signal(signal.as_ref()).body(body).ok()?.send().await.ok(),
        };
        let head = fetch().await.ok_or_else(no_response)?;
        if head.type_() == ResponseType::Opaqueredirect {
            return Err(ApiError::Redirected);
        }
        let response =
            Response::read(&head, cut_at, requested_at_ms).await.ok_or_else(no_response)?;
        if response.is_cut && cut_at.is_none() {
            return Err(ApiError::TooLarge);
        }
        Ok(response)
    }

    pub async fn success(self) -> Result<Response, ApiError> {
        let response = self.send().await?;
        response.error().map_or(Ok(response), Err)
    }

    fn take_over_early_request(&mut self) -> Option<()> {
        let requests = Reflect::get(&js_sys::global(), &"earlyRequests".into()).ok()?;
        let (requests, url) = (requests.dyn_ref::<Map>()?, self.url.as_str().into());
        let parts: Array = requests.get(&url).dyn_into().ok()?;
        requests.delete(&url);
        // On a very slow network the module can arrive after the deadline.
        let deadline = Some(parts.get(1).unchecked_into::<AbortSignal>());
        self.signal = Some(deadline.filter(|deadline| !deadline.aborted())?);
        self.early = Some((parts.get(0).unchecked_into(), parts.get(2).as_f64()? as i64));
        Some(())
    }
}

/// Up to `limit` bytes, and whether there were more.
async fn read_body(
    response: &gloo_net::http::Response,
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

impl Response {
    async fn read(
        head: &gloo_net::http::Response,
        cut_at: Option<usize>,
        requested_at_ms: i64,
    ) -> Option<Self> {
        let headers = head.headers();
        // An error response may come from a gateway, whose clock is not the server's.
        if head.ok()
            && let Some(date) = headers.get("Date")
        {
            clock::follow_server(&date);
        }
        let declared = headers.get("Content-Length").and_then(|length| length.parse().ok());
        let declared: u64 = declared.unwrap_or(0);
        let usual_limit = if declared > MAX_REPLY_BYTES as u64 { 0 } else { MAX_REPLY_BYTES };
        let (bytes, is_cut) =
            read_body(head, cut_at.unwrap_or(usual_limit), declared).await.ok()?;
        let body = String::from_utf8(bytes)
            .unwrap_or_else(|error| String::from_utf8_lossy(error.as_bytes()).into());
        Some(Self { status: head.status(), body, is_cut, requested_at_ms, headers })
    }

    pub fn header(&self, name: &str) -> Option<String> {
        self.headers.get(name).filter(|value| !value.is_empty())
    }

    /// None for a 2xx response, unless it is a web page.
    pub fn error(&self) -> Option<ApiError> {
        if (200..300).contains(&self.status) {
            return is_web_page(&self.body).then(|| self.unreadable());
        }
        Some(ApiError::Refused(Refusal {
            challenge: self.header("WWW-Authenticate").unwrap_or_default(),
            retry_after_seconds: self.retry_after_seconds(),
            ..Refusal::new(self.status, &self.body)
        }))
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
