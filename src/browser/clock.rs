//! The page's steady time, the server's time, the computer's time, and waiting.

use std::cell::Cell;

use chrono::NaiveDate;
use futures::channel::oneshot;
use futures::future::{Either, select};
use gloo_timers::future::TimeoutFuture;
use js_sys::Date;
use wasm_bindgen_futures::spawn_local;

use crate::model::Timestamp;

thread_local! {
    /// How far the server's clock is ahead of `now_ms`. None until a response reports it.
    static SERVER_LEAD_MS: Cell<Option<i64>> = const { Cell::new(None) };
}

/// Starts at the computer's time, but never jumps as that does.
pub fn now_ms() -> i64 {
    let performance = super::window().performance();
    performance.map_or(0.0, |performance| performance.time_origin() + performance.now()) as i64
}

/// The computer's time, which may be wrong and may jump.
pub fn now() -> Timestamp {
    Date::now() as i64 / 1000
}

/// Records the server's time from the `Date` header of a response that has just arrived.
pub fn follow_server(date: &str) {
    if let Some(seconds) = parse(date) {
        // The header drops the fraction of its second, so a slightly larger lead is the better one.
        let least = seconds * 1000 - now_ms();
        let better = SERVER_LEAD_MS.get().filter(|lead| (least..least + 1000).contains(lead));
        SERVER_LEAD_MS.set(better.or(Some(least)));
    }
}

/// How far the server's clock is ahead of `now_ms`, if a response has reported it.
pub fn server_lead_ms() -> Option<i64> {
    SERVER_LEAD_MS.get()
}

/// Converts a time from `now_ms` to the server's clock, if the difference is known.
pub fn on_server(local_ms: i64) -> Option<Timestamp> {
    SERVER_LEAD_MS.get().map(|lead| (local_ms + lead) / 1000)
}

/// The server's time, or else the local time. Use it to compare dates and check expiry.
pub fn server_now() -> Timestamp {
    server_now_ms() / 1000
}

pub fn server_now_ms() -> i64 {
    now_ms() + SERVER_LEAD_MS.get().unwrap_or(0)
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
