//! The local time, the server's time, and waiting.

use std::cell::Cell;

use chrono::NaiveDate;
use futures::channel::oneshot;
use futures::future::{Either, select};
use gloo_timers::future::TimeoutFuture;
use js_sys::Date;
use wasm_bindgen_futures::spawn_local;

use crate::model::Timestamp;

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

pub fn sleep(milliseconds: u32) -> TimeoutFuture {
    TimeoutFuture::new(milliseconds)
}

/// None sleeps for ever.
pub async fn sleep_until(time_ms: Option<i64>) {
    match time_ms {
        Some(time_ms) => sleep((time_ms - now_ms()).clamp(0, i32::MAX.into()) as u32).await,
        None => std::future::pending().await,
    }
}

/// Starts `work`, and waits for at most `milliseconds`. After that, `work` continues in the
/// background.
pub async fn wait_at_most<T: 'static>(
    milliseconds: u32,
    work: impl Future<Output = T> + 'static,
) -> Option<T> {
    let (tell, told) = oneshot::channel();
    spawn_local(async move { _ = tell.send(work.await) });
    match select(told, sleep(milliseconds)).await {
        Either::Left((result, _)) => result.ok(),
        Either::Right(_) => None,
    }
}

/// Today's date on this computer.
pub fn today() -> NaiveDate {
    let now = Date::new_0();
    NaiveDate::from_ymd_opt(now.get_full_year() as i32, now.get_month() + 1, now.get_date())
        .unwrap_or_default()
}
