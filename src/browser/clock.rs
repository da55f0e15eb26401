//! The local time, the server's time, and formatting for the user's locale.

use std::cell::Cell;

use futures::channel::oneshot;
use futures::future::{Either, select};
use js_sys::{Array, Date, Intl, JSON, Promise};
use wasm_bindgen::{JsCast, JsValue};
use wasm_bindgen_futures::{JsFuture, spawn_local};

use super::language;
use crate::model::Timestamp;
use crate::model::text::time;

/// How often waiting work checks whether it can continue.
pub const WAIT_STEP_MS: i32 = 100;

thread_local! {
    /// How far the server's clock is ahead of this computer's. None until a response reports it.
    static SERVER_LEAD_MS: Cell<Option<i64>> = const { Cell::new(None) };
}

pub fn now_ms() -> i64 {
    Date::now() as i64
}

pub fn now() -> Timestamp {
    now_ms() / 1000
}

/// Records the server's time from the `Date` header of a response that has just arrived.
pub fn follow_server(date: &str) {
    if let Some(seconds) = parse(date) {
        SERVER_LEAD_MS.set(Some(seconds * 1000 - now_ms()));
    }
}

/// How far the server's clock is ahead of this computer's, if a response has reported it.
pub fn server_lead_ms() -> Option<i64> {
    SERVER_LEAD_MS.get()
}

/// Converts a time on this computer's clock to the server's clock, if the difference is known.
pub fn on_server(local_ms: i64) -> Option<Timestamp> {
    SERVER_LEAD_MS.get().map(|lead| (local_ms + lead) / 1000)
}

/// The server's time, or else the local time. Use it to compare dates and check expiry.
pub fn server_now() -> Timestamp {
    on_server(now_ms()).unwrap_or_else(now)
}

/// Reads an HTTP date.
pub fn parse(date: &str) -> Option<Timestamp> {
    Some(Date::parse(date)).filter(|ms| ms.is_finite()).map(|ms| ms as i64 / 1000)
}

pub async fn sleep(milliseconds: i32) {
    let timer = Promise::new(&mut |wake, _| {
        if let Some(window) = web_sys::window() {
            let _ =
                window.set_timeout_with_callback_and_timeout_and_arguments_0(&wake, milliseconds);
        }
    });
    let _ = JsFuture::from(timer).await;
}

pub async fn sleep_while(must_wait: impl Fn() -> bool) {
    while must_wait() {
        sleep(WAIT_STEP_MS).await;
    }
}

/// Starts `work`, and waits for at most `milliseconds`. After that, `work` continues in the
/// background.
pub async fn wait_at_most<T: 'static>(
    milliseconds: i32,
    work: impl Future<Output = T> + 'static,
) -> Option<T> {
    let (tell, told) = oneshot::channel();
    spawn_local(async move { _ = tell.send(work.await) });
    match select(told, std::pin::pin!(sleep(milliseconds))).await {
        Either::Left((result, _)) => result.ok(),
        Either::Right(_) => None,
    }
}

/// Today's date on this computer.
pub fn today() -> time::Date {
    let now = Date::new_0();
    time::Date {
        year: now.get_full_year() as u16,
        month: now.get_month() as u16 + 1,
        day: now.get_date() as u16,
    }
}

/// "15 Jan 2027, 08:00"
pub fn local(time: Timestamp) -> String {
    // Creating a formatter costs far more than using one, so boot.js caches one.
    let format = language::time_format().unwrap_or_else(|| {
        let options =
            JSON::parse(r#"{"dateStyle": "medium", "timeStyle": "short"}"#).unwrap_or_default();
        Intl::DateTimeFormat::new(&Array::new(), options.unchecked_ref()).format()
    });
    let text = format.call1(&JsValue::NULL, &JsValue::from_f64(time as f64 * 1000.0));
    text.ok().and_then(|text| text.as_string()).unwrap_or_default()
}
