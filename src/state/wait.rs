//! Waiting for signals.

use std::rc::Rc;

use futures::channel::oneshot;
use leptos::prelude::*;

pub async fn until(is_ready: impl Fn() -> bool + 'static) {
    let is_ready = Rc::new(is_ready);
    while !untrack(|| is_ready()) {
        let is_ready = is_ready.clone();
        change_of(Box::new(move || _ = is_ready())).await;
    }
}

/// Ends when a signal that `read` reads has been written.
pub async fn change_of(read: Box<dyn Fn()>) {
    let (tell, told) = oneshot::channel();
    let mut tell = Some(tell);
    let _watching = RenderEffect::new(move |earlier: Option<()>| match earlier {
        None => read(),
        Some(()) => drop(tell.take().map(|tell| tell.send(()))),
    });
    _ = told.await;
}
