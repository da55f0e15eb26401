//! Helpers for content that changes. A browser's translator replaces each text node with its own
//! elements, so Leptos would update a node that is no longer on screen. These helpers never change
//! a text node.

use std::fmt::Display;
use std::sync::Arc;
use std::time::Duration;

use leptos::either::Either;
use leptos::prelude::*;

use crate::browser::clock;

/// Changing text, for `prop:textContent`, which replaces whatever the translator left in the
/// element. Unchanged text is not set again, so it stays translated and is not announced twice.
pub fn text(read: impl Fn() -> String + Send + Sync + 'static) -> Signal<String> {
    memoised(Box::new(read))
}

/// Like `remounting`, this is not generic, so that the module has one copy of it.
fn memoised(read: Box<dyn Fn() -> String + Send + Sync>) -> Signal<String> {
    Memo::new(move |_| read()).into()
}

/// The value that `read` returns as text, or an empty string for None.
pub fn text_of<T: Display>(read: impl Fn() -> Option<T> + Send + Sync + 'static) -> Signal<String> {
    text(move || read().map(|fact| fact.to_string()).unwrap_or_default())
}

/// `words` while `applies` returns true, and otherwise an empty string.
pub fn text_if(
    words: &'static str,
    applies: impl Fn() -> bool + Send + Sync + 'static,
) -> Signal<String> {
    text(move || if applies() { words } else { "" }.into())
}

/// A view that is rebuilt, never patched, whenever a signal that `build` reads changes.
pub fn live<V: IntoView + 'static>(build: impl Fn() -> V + Send + Sync + 'static) -> AnyView {
    remounting(Arc::new(move || build().into_any()))
}

/// Leptos's own `Show` is compiled again for each use.
#[component]
pub fn Show(
    #[prop(into)] when: Signal<bool>,
    #[prop(optional, into)] fallback: ViewFn,
    children: ChildrenFn,
) -> impl IntoView {
    let when = Memo::new(move |_| when.get());
    live(move || if when.get() { children() } else { fallback.run() })
}

fn remounting(build: ChildrenFn) -> AnyView {
    let mut is_left = false;
    // Leptos patches a view only if its `Either` variant stays the same, so alternate the variant.
    (move || {
        is_left = !is_left;
        if is_left { Either::Left(build()) } else { Either::Right(build()) }
    })
    .into_any()
}

/// Marks the place in a sentence where `sentence_around` inserts an element.
pub const SLOT: char = '\u{fffc}';

/// One whole sentence, with an element in place of its `SLOT`.
pub fn sentence_around(sentence: String, element: impl IntoView + 'static) -> AnyView {
    let (before, after) = sentence.split_once(SLOT).unwrap_or((&sentence, ""));
    (before.to_owned(), element, after.to_owned()).into_any()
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
