//! The area that shows a toast: a short, temporary message.

use leptos::prelude::*;

use crate::state::State;
use crate::state::session::toast::Announcement;
use crate::ui::{Button, Icon, Look, Size, Tone, live};

#[component]
pub fn ToastArea() -> impl IntoView {
    let toast = State::get().toast;
    // A toast's text is already translated, so clear it when a language change rebuilds this view.
    on_cleanup(move || toast.clear());
    let content = move || {
        toast.shown().map(|Announcement { tone, text }| {
            view! {
                {tone.icon().view()}
                <p role=(tone == Tone::Error).then_some("alert")>{text}</p>
                <Button
                    label=tr!("Dismiss message")
                    look=Look::Ghost
                    size=Size::Small
                    hide_label=true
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
