//! Changing content. A browser's translator swaps each text node for elements of its own, so a
//! text node that Leptos goes on to change is no longer on screen. Nothing here changes one.

use std::sync::Arc;
use std::time::Duration;

use leptos::either::Either;
use leptos::prelude::*;
use leptos::tachys::view::either::EitherKeepAlive;

use crate::browser::clock;

/// Changing text, for `prop:textContent`, which replaces whatever the translator left in the
/// element. Unchanged text is not set again, so it stays translated and is not announced twice.
pub fn text(read: impl Fn() -> String + Send + Sync + 'static) -> Signal<String> {
    Memo::new(move |_| read()).into()
}

/// `words` for as long as `applies`, and otherwise nothing.
pub(crate) fn text_if(
    words: &'static str,
    applies: impl Fn() -> bool + Send + Sync + 'static,
) -> Signal<String> {
    text(move || if applies() { words } else { "" }.into())
}

/// A view that is built afresh, and never patched, whenever a signal that `build` reads changes.
pub fn live<V: IntoView + 'static>(build: impl Fn() -> V + Send + Sync + 'static) -> AnyView {
    remounting(Arc::new(move || build().into_any()))
}

fn remounting(build: ChildrenFn) -> AnyView {
    let mut is_left = false;
    // Leptos patches a view only while it stays on the same side.
    (move || {
        is_left = !is_left;
        if is_left { Either::Left(build()) } else { Either::Right(build()) }
    })
    .into_any()
}

/// Leptos's `Show`, for a condition that is a signal.
#[component]
pub fn When(#[prop(into)] is: Signal<bool>, children: ChildrenFn) -> impl IntoView {
    view! { <Show when=move || is.get()>{untrack(|| children())}</Show> }
}

/// As `When`, for children that come and go often: they leave the page, and are kept for their return.
#[component]
pub fn KeptWhen(#[prop(into)] is: Signal<bool>, children: Children) -> impl IntoView {
    let (mut gap, mut unbuilt) = (Some(().into_any()), Some(children()));
    move || {
        let is_shown = is.get();
        EitherKeepAlive { a: gap.take(), b: unbuilt.take_if(|_| is_shown), show_b: is_shown }
    }
}

/// The time in milliseconds, updated each second for as long as the caller is on screen.
pub fn ticking_clock() -> Signal<i64> {
    let tick = RwSignal::new(0u32);
    let timer =
        set_interval_with_handle(move || tick.update(|count| *count += 1), Duration::from_secs(1));
    if let Ok(timer) = timer {
        on_cleanup(move || timer.clear());
    }
    Signal::derive(move || {
        tick.track();
        clock::now_ms()
    })
}
