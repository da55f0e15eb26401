use leptos::prelude::*;

use super::{aria_flag, text};
use crate::i18n::number;

/// A list item that shows a count and toggles a filter. Its children are its label.
#[component]
pub fn CountFilter(
    #[prop(into)] count: Signal<usize>,
    #[prop(into)] is_on: Signal<bool>,
    #[prop(into)] on_change: Callback<bool>,
    children: Children,
) -> impl IntoView {
    view! {
        <li hidden=move || count.get() == 0 && !is_on.get()>
            <button
                type="button"
                class="count-filter"
                aria-pressed=aria_flag(is_on)
                on:click=move |_| on_change.run(!is_on.get())
            >
                {children()}
                " "
                <span class="count" prop:textContent=text(move || number(count.get()))></span>
            </button>
        </li>
    }
}
