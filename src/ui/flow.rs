//! Reactive building blocks. Leptos compiles its rendering code anew for each closure's type, so
//! views pass their closures through these, which all share one type and one copy of that code.

use std::sync::Arc;
use std::time::Duration;

use leptos::either::Either;
use leptos::prelude::*;
use leptos::tachys::view::either::EitherKeepAlive;

use crate::browser::clock;

/// Text, or an attribute's value, that follows the signals it reads.
pub fn text(read: impl Fn() -> String + Send + Sync + 'static) -> Signal<String> {
    Signal::derive(read)
}

/// A view that is built afresh whenever a signal that `build` reads changes.
pub fn live(build: impl Fn() -> AnyView + Send + Sync + 'static) -> AnyView {
    remounting(Arc::new(build))
}

fn remounting(build: ChildrenFn) -> AnyView {
    let mut is_left = false;
    // Changing sides stops Leptos from patching the old elements, which could keep their state.
    (move || {
        is_left = !is_left;
        if is_left { Either::Left(build()) } else { Either::Right(build()) }
    })
    .into_any()
}

/// Shows its children while `is` holds, and rebuilds them only when that changes.
#[component]
pub fn When(#[prop(into)] is: Signal<bool>, children: ChildrenFn) -> impl IntoView {
    let is = Memo::new(move |_| is.get());
    live(move || if is.get() { untrack(|| children()) } else { ().into_any() })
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
