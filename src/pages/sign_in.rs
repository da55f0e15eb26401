//! The sign-in form. It is a page at first, and a dialog over the user's work when the session
//! expires.

use super::connect::OtherInstanceLink;
use super::header::version_text;
use super::language::LanguageSelect;
use crate::browser::extension;
use crate::model::client::secret::Secret;
use crate::pages::prelude::*;

#[component]
pub fn SignInPage(has_signed_out: bool, children: Children) -> impl IntoView {
    let host = State::get().session.instance().host().to_owned();
    focus::first_after_render("input");
    view! {
        <div class="sign-in card stack">
            <PageHeader
                title=tr!("Sign in")
                lead=tr!(
                    "Manage OAuth clients with your Turbonomic account. You need the ADMINISTRATOR \
                     or SITE_ADMIN role."
                )
            />
            {children()}
            <SignInForm has_signed_out />
            <LanguageSelect />
            <p class="sign-in-instance" translate="no">
                <span>{host}</span>
                <span prop:textContent=version_text()></span>
            </p>
            <OtherInstanceLink />
        </div>
    }
}

#[component]
pub fn SignInAgainDialog(children: Children) -> impl IntoView {
    view! {
        <Dialog title=tr!("Your session has ended") class="narrow session-ended">
            <div class="dialog-body stack">
                <p>
                    {tr!(
                        "Sign in again to continue. If you sign in as the same user, what you \
                         entered is kept."
                    )}
                </p>
                <SignInForm />
                {children()}
            </div>
        </Dialog>
    }
}

#[component]
fn SignInForm(#[prop(optional)] has_signed_out: bool) -> impl IntoView {
    let session = State::get().session;
    let username = kept_signal(untrack(|| session.username()).unwrap_or_default());
    let password = kept_signal(String::new());
    let error = kept_signal(None);
    let was_submitted = kept_signal(false);
    let task = ViewTask::new();
    let required =
        move |value: RwSignal<String>, is_missing: fn(&str) -> bool, message: &'static str| {
            Notes::default()
                .error(text_if(message, move || was_submitted.get() && is_missing(&value.read())))
        };
    let submit = move |()| {
        was_submitted.set(true);
        let username = tidy(&username.get());
        let password = Secret::new(password.get());
        // Do not send an empty field: the attempt would fail and still count towards locking the
        // account.
        if task.is_pending() || username.is_empty() || password.expose().is_empty() {
            return;
        }
        error.set(None);
        task.start(async move { error.set(session.sign_in(&username, &password).await.err()) });
    };
    view! {
        <Show when=move || has_signed_out && !was_submitted.get()>
            <Notice tone=Tone::Success message=tr!("You are signed out.") />
        </Show>
        <Form on_submit=submit>
            <TextField
                label=tr!("Username")
                kind=Kind::Username
                value=username
                on_input=move |typed| username.set(typed)
                notes=required(
                    username,
                    |typed| tidy(typed).is_empty(),
                    tr!("Enter your username."),
                )
            />
            <TextField
                label=tr!("Password")
                kind=Kind::Password
                value=password
                on_input=move |typed| password.set(typed)
                notes=required(password, str::is_empty, tr!("Enter your password."))
            />
            <ErrorNotice message=text_of(move || error.get()) />
            <Button label=tr!("Sign in") look=Look::Primary is_busy=move || task.is_pending() />
        </Form>
        <SingleSignOn />
    }
}

/// Opens Turbonomic in another tab, so that this tab keeps its state. Turbokeys detects the new
/// session when the user returns.
#[component]
fn SingleSignOn() -> impl IntoView {
    let instance = State::get().session.instance();
    let Some(path) = instance.single_sign_on_path() else {
        let why = tr!(
            "Single sign-on does not work through this proxy, because the session is valid only on \
             {host}. Use an account that has a password, or the Turbokeys browser extension, which \
             comes with each release.",
            host = instance.host()
        );
        return view! { <p class="hint">{why}</p> }.into_any();
    };
    let isolation_hint = extension::is_in_firefox().then(|| {
        tr!("Already signed in? If first-party isolation is on, Firefox does not share your \
             session with extensions. Sign in here with a password, or use another browser.")
    });
    let href = if extension::is_here() { instance.url_of(&path) } else { path };
    view! {
        <p class="single-sign-on">
            <a href=href target="_blank" rel="noopener">
                {tr!("Sign in through Turbonomic")}
            </a>
            <span class="hint">
                {tr!("For single sign-on. Sign in on the new tab that opens, then return here.")}
            </span>
        </p>
        <p class="hint">{isolation_hint}</p>
    }
    .into_any()
}
