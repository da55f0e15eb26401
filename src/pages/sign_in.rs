//! Signing in: as a page at first, and as a dialog over the user's work when the session expires.

use std::time::Duration;

use leptos::ev;
use leptos::prelude::*;
use leptos::task::spawn_local;

use super::header::version_text;
use crate::browser::focus;
use crate::model::client::secret::Secret;
use crate::state::State;
use crate::ui::{
    Button, Dialog, ErrorNotice, Form, Kind, Notes, Notice, PageHeader, TextField, Tone, text,
};

const SESSION_POLL: Duration = Duration::from_secs(2);

#[component]
pub fn SignInPage(has_signed_out: bool) -> impl IntoView {
    let host = State::get().session.instance().host().to_owned();
    focus::after_render(|| {
        focus::first("input");
    });
    view! {
        <div class="sign-in card stack">
            <PageHeader title="Sign in" lead="Manage OAuth clients with your Turbonomic account. It needs the role ADMINISTRATOR or SITE_ADMIN." />
            {has_signed_out.then(|| view! { <Notice tone=Tone::Success message="You are signed out, of Turbonomic too." /> }.into_any())}
            <SignInForm />
            <p class="sign-in-instance" translate="no"><span>{host}</span> <span>{version_text()}</span></p>
        </div>
    }
}

#[component]
pub fn SignInAgainDialog() -> impl IntoView {
    view! {
        <Dialog title="Your session has ended" class="narrow">
            <div class="dialog-body stack">
                <p>"Sign in again to carry on. What you typed is still here."</p>
                <SignInForm />
            </div>
        </Dialog>
    }
}

#[component]
fn SignInForm() -> impl IntoView {
    let session = State::get().session;
    let [username, password, error] = [(); 3].map(|()| RwSignal::new(String::new()));
    let (is_pending, was_submitted) = (RwSignal::new(false), RwSignal::new(false));
    let required = move |value: RwSignal<String>, message: &'static str| {
        Notes::default().error(text(move || {
            if was_submitted.get() && value.get().is_empty() { message } else { "" }.into()
        }))
    };
    let submit = move |()| {
        was_submitted.set(true);
        let (username, password) = (username.get(), Secret::new(password.get()));
        // An attempt that cannot succeed would still count towards locking the account.
        if is_pending.get() || username.is_empty() || password.expose().is_empty() {
            return;
        }
        is_pending.set(true);
        error.set(String::new());
        spawn_local(async move {
            if let Err(message) = session.sign_in(username.trim(), &password).await {
                error.try_set(message);
            }
            is_pending.try_set(false);
        });
    };
    view! {
        <Form on_submit=submit>
            <TextField label="Username" kind=Kind::Username value=username on_input=move |typed| username.set(typed) notes=required(username, "Enter your username.") />
            <TextField label="Password" kind=Kind::Password value=password on_input=move |typed| password.set(typed) notes=required(password, "Enter your password.") />
            <ErrorNotice message=error />
            <Button label="Sign in" look="primary" is_busy=is_pending />
        </Form>
        <SingleSignOn />
    }
}

/// Opens Turbonomic in another tab, so that this one keeps its state, and watches for the session.
#[component]
fn SingleSignOn() -> impl IntoView {
    let session = State::get().session;
    let instance = session.instance();
    let Some(path) = instance.single_sign_on_path() else {
        let why = format!(
            "Single sign-on cannot work through this proxy, because its session belongs to {}. Use an account that has a password.",
            instance.host()
        );
        return view! { <p class="hint">{why}</p> }.into_any();
    };
    let was_opened = RwSignal::new(false);
    let on_return = window_event_listener(ev::focus, move |_| session.look_for_session());
    // Two windows side by side give no focus event.
    let poll = move || {
        if was_opened.get_untracked() {
            session.look_for_session();
        }
    };
    let timer = set_interval_with_handle(poll, SESSION_POLL).ok();
    on_cleanup(move || {
        on_return.remove();
        timer.inspect(IntervalHandle::clear);
    });
    view! {
        <p class="single-sign-on">
            <a href=path target="_blank" rel="noopener" on:click=move |_| was_opened.set(true)>"Sign in through Turbonomic"</a>
            <span class="hint">"For single sign-on. It opens in a new tab; come back here afterwards."</span>
        </p>
    }
    .into_any()
}
