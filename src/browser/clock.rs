//! The time, and its spelling in the user's locale.

use js_sys::{Array, Date, Function, Intl, JSON, Promise};
use wasm_bindgen::{JsCast, JsValue};
use wasm_bindgen_futures::JsFuture;

use crate::model::Timestamp;

pub fn now_ms() -> i64 {
    Date::now() as i64
}

pub fn now() -> Timestamp {
    now_ms() / 1000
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

/// "15 Jan 2027, 08:00"
pub fn local(time: Timestamp) -> String {
    thread_local! {
        // Making a formatter costs far more than using one.
        static FORMAT: Function = {
            let options = JSON::parse(r#"{"dateStyle": "medium", "timeStyle": "short"}"#).unwrap_or_default();
            Intl::DateTimeFormat::new(&Array::new(), options.unchecked_ref()).format()
        };
    }
    let text = FORMAT
        .with(|format| format.call1(&JsValue::NULL, &JsValue::from_f64(time as f64 * 1000.0)));
    text.ok().and_then(|text| text.as_string()).unwrap_or_default()
}
