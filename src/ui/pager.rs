use leptos::prelude::*;

use super::{Button, Icon, text};
use crate::model::fleet::query::Page;
use crate::model::text::grouped;

/// Absent while there is only one page.
#[component]
pub fn Pager(
    label: &'static str,
    page: Memo<Page>,
    #[prop(into)] on_turn: Callback<usize>,
) -> impl IntoView {
    let position = move || {
        let page = page.get();
        format!("Page {} of {}", grouped(page.index as u64 + 1), grouped(page.count as u64))
    };
    view! {
        <Show when=move || { page.get().count > 1 }>
            <nav class="pager" aria-label=label>
                <span aria-live="polite" prop:textContent=text(position)></span>
                <Button
                    label="Previous page"
                    look="ghost icon-only"
                    icon=Icon::Previous
                    is_busy=move || page.get().index == 0
                    on_click=move |()| on_turn.run(page.get().index - 1)
                />
                <Button
                    label="Next page"
                    look="ghost icon-only"
                    icon=Icon::Next
                    is_busy=move || page.get().index + 1 == page.get().count
                    on_click=move |()| on_turn.run(page.get().index + 1)
                />
            </nav>
        </Show>
    }
}
