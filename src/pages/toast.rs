//! The area that shows a toast: a short, temporary message.

use crate::pages::prelude::*;
use crate::state::session::toast::Announcement;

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
                <CloseButton label=tr!("Dismiss message") on_click=move |()| toast.clear() />
            }
        })
    };
    view! {
        <div class="toast" role="status">
            {live(content)}
        </div>
    }
}
