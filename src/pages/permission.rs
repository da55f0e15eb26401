//! Asks the browser to let the extension access a host.

use crate::browser::extension;
use crate::pages::prelude::*;

const REFUSED: Message = message!(
    "The browser did not give Turbokeys permission to access this host. Try again and choose \
     Allow. If no prompt appears, a browser policy may be blocking this host."
);

/// Call this directly from a click handler: browsers show the prompt only after a user action.
pub fn ask(origin: &str, error: RwSignal<Option<Message>>, on_allowed: impl FnOnce() + 'static) {
    let is_allowed = extension::ask_for(origin);
    error.set(None);
    spawn_local(async move {
        if is_allowed.await {
            on_allowed();
        } else {
            error.try_set(Some(REFUSED));
        }
    });
}

#[component]
pub fn AllowAgain() -> impl IntoView {
    let instance = State::get().session.instance();
    let error = RwSignal::default();
    view! {
        <ErrorNotice message=text_of(move || error.get()) />
        <Button
            label=tr!("Allow again")
            look=Look::Primary
            on_click=move |()| ask(&instance.origin, error, || ())
        />
    }
}
