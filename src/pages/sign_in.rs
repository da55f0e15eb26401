//! Signing in: as a page at first, and as a dialog over the user's work when the session expires.

use leptos::prelude::*;
use leptos::task::spawn_local;

use super::connect::OtherInstanceLink;
use super::header::version_text;
use super::shared::progress::StopAndSave;
use crate::browser::{extension, focus};
use crate::model::client::secret::Secret;
use crate::model::text::tidy;
use crate::state::State;
use crate::ui::{
    Button, Dialog, ErrorNotice, Form, Kind, Notes, Notice, PageHeader, TextField, Tone, text_if,
};

#[component]
pub fn SignInPage(has_signed_out: bool) -> impl IntoView {
    let host = State::get().session.instance().host().to_owned();
    focus::after_render(|| {
        focus::first("input");
    });
    view! {
        <div class="sign-in card stack">
            <PageHeader
                title="Sign in"
                lead="Manage OAuth clients with your Turbonomic account. It needs the role ADMINISTRATOR or SITE_ADMIN."
            />
            {has_signed_out
                .then(|| view! { <Notice tone=Tone::Success message="You are signed out." /> })}
            <SignInForm />
            <p class="sign-in-instance" translate="no">
                <span>{host}</span>
                <span prop:textContent=version_text()></span>
            </p>
            <OtherInstanceLink />
        </div>
    }
}

#[component]
pub fn SignInAgainDialog() -> impl IntoView {
    view! {
        <Dialog title="Your session has ended" class="narrow">
            <div class="dialog-body stack">
                <p>"Sign in again to carry on. For the same user, forms stay as they were."</p>
                <SignInForm />
                <StopAndSave />
            </div>
        </Dialog>
    }
}

#[component]
fn SignInForm() -> impl IntoView {
    let session = State::get().session;
    let [username, password, error] = [(); 3].map(|()| RwSignal::new(String::new()));
    let (is_pending, was_submitted) = (RwSignal::new(false), RwSignal::new(false));
    let required =
        move |value: RwSignal<String>, is_missing: fn(&str) -> bool, message: &'static str| {
            Notes::default()
                .error(text_if(message, move || was_submitted.get() && is_missing(&value.read())))
        };
    let submit = move |()| {
        was_submitted.set(true);
        let (username, password) = (tidy(&username.get()), Secret::new(password.get()));
        // An attempt that cannot succeed would still count towards locking the account.
        if is_pending.get() || username.is_empty() || password.expose().is_empty() {
            return;
        }
        is_pending.set(true);
        error.set(String::new());
        spawn_local(async move {
            if let Err(message) = session.sign_in(&username, &password).await {
                error.try_set(message);
            }
            is_pending.try_set(false);
        });
    };
    view! {
        <Form on_submit=submit>
            <TextField
                label="Username"
                kind=Kind::Username
                value=username
                on_input=move |typed| username.set(typed)
                notes=required(username, |typed| tidy(typed).is_empty(), "Enter your username.")
            />
            <TextField
                label="Password"
                kind=Kind::Password
                value=password
                on_input=move |typed| password.set(typed)
                notes=required(password, str::is_empty, "Enter your password.")
            />
            <ErrorNotice message=error />
            <Button label="Sign in" look="primary" is_busy=is_pending />
        </Form>
        <SingleSignOn />
    }
}

/// Opens Turbonomic in another tab, so that this one keeps its state. Coming back finds the session.
#[component]
fn SingleSignOn() -> impl IntoView {
    let instance = State::get().session.instance();
    let Some(path) = instance.single_sign_on_path() else {
        let why = format!(
            "Single sign-on cannot work through this proxy, because its session belongs to {}. Use \
             the Turbokeys browser extension, which comes with each release, or an account that \
             has a password.",
            instance.host()
        );
        return view! { <p class="hint">{why}</p> }.into_any();
    };
    let href = if extension::is_here() { instance.url_of(&path) } else { path };
    view! {
        <p class="single-sign-on">
            <a href=href target="_blank" rel="noopener">
                "Sign in through Turbonomic"
            </a>
            <span class="hint">
                "For single sign-on. It opens in a new tab; come back here afterwards."
            </span>
        </p>
    }
    .into_any()
}
