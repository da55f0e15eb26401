//! Waiting for signals.

use futures::channel::oneshot;
use leptos::prelude::*;

pub async fn until(is_ready: impl Fn() -> bool + Clone + 'static) {
    while !untrack(&is_ready) {
        change_of(is_ready.clone()).await;
    }
}

/// Ends when a signal that `read` reads has been written.
pub async fn change_of<T>(read: impl Fn() -> T + 'static) {
    let (tell, told) = oneshot::channel();
    let mut tell = Some(tell);
    let _watching = RenderEffect::new(move |earlier: Option<()>| match earlier {
        None => drop(read()),
        Some(()) => drop(tell.take().map(|tell| tell.send(()))),
    });
    _ = told.await;
}
