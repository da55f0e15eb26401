//! Where a passing message shows.

use leptos::prelude::*;

use crate::state::State;
use crate::ui::{Button, Icon, live};

#[component]
pub fn ToastArea() -> impl IntoView {
    let toast = State::get().toast;
    let content = move || {
        let (message, is_error) = (toast.message.get(), toast.is_error.get());
        (!message.is_empty()).then(|| {
            view! {
                {if is_error { Icon::Error } else { Icon::Check }.view()}
                <p role=is_error.then_some("alert")>{message}</p>
                <Button
                    label="Dismiss message"
                    look="ghost icon-only small"
                    icon=Icon::Close
                    on_click=move |()| toast.clear()
                />
            }
        })
    };
    view! {
        <div class="toast" role="status">
            {live(content)}
        </div>
    }
}
