//! Text messages between the open tabs of this origin.

use wasm_bindgen::prelude::{Closure, JsCast};
use web_sys::{BroadcastChannel, MessageEvent};

pub struct Channel(BroadcastChannel);

impl Channel {
    /// None where the browser has no `BroadcastChannel`, or blocks it along with storage.
    pub fn open(name: &str, on_message: impl Fn(String) + 'static) -> Option<Self> {
        let channel = BroadcastChannel::new(name).ok()?;
        let listener = Closure::<dyn Fn(MessageEvent)>::new(move |event: MessageEvent| {
            on_message(event.data().as_string().unwrap_or_default());
        });
        channel.set_onmessage(Some(listener.into_js_value().unchecked_ref()));
        Some(Self(channel))
    }

    pub fn send(&self, message: &str) {
        let _ = self.0.post_message(&message.into());
    }
}
