//! Released widgets and names that Turbokeys no longer uses.

use leptos::prelude::*;
use leptos::tachys::view::either::EitherKeepAlive;

use super::Look;

pub const NOT_GIVEN: &str = "Not given";

/// In the released API, a look was a string of CSS classes.
impl From<&'static str> for Look {
    fn from(classes: &'static str) -> Self {
        Self::Classes(classes)
    }
}

/// Leptos's `Show`, for a condition that is a signal.
#[component]
pub fn When(#[prop(into)] is: Signal<bool>, children: ChildrenFn) -> impl IntoView {
    view! { <Show when=move || is.get()>{untrack(|| children())}</Show> }
}

/// Like `When`, for children that are shown and hidden often. Hidden children are removed from the
/// page but kept in memory.
#[component]
pub fn KeptWhen(#[prop(into)] is: Signal<bool>, children: Children) -> impl IntoView {
    let mut gap = Some(().into_any());
    let mut unbuilt = Some(children());
    move || {
        let is_shown = is.get();
        EitherKeepAlive { a: gap.take(), b: unbuilt.take_if(|_| is_shown), show_b: is_shown }
    }
}
