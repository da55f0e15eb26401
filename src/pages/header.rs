//! The dark bar: where you are, on which instance, and as whom.

use leptos::prelude::*;
use leptos::task::spawn_local;

use super::connect::OtherInstanceLink;
use crate::model::navigation::Route;
use crate::state::State;
use crate::state::session::KnownVersion;
use crate::ui::{Button, ErrorNotice, Fact, Icon, NOT_GIVEN, Notice, Tone, live, text};

#[component]
pub fn Header(#[prop(optional)] children: Option<Children>) -> impl IntoView {
    view! {
        <header class="header">
            <span class="brand" translate="no">
                {Icon::Key.view()}
                <span>"Turbokeys"</span>
            </span>
            {children.map(|children| children())}
        </header>
    }
}

pub fn version_text() -> Signal<String> {
    let version = State::get().session.version;
    text(move || match version.get() {
        KnownVersion::Pending => "Turbonomic".into(),
        KnownVersion::Unreadable => "Turbonomic, version unknown".into(),
        KnownVersion::Read(version) => format!("Turbonomic {}", version.text),
    })
}

#[component]
pub fn SessionHeader() -> impl IntoView {
    let State { session, router, .. } = State::get();
    let (is_pending, error) = (RwSignal::new(false), RwSignal::new(String::new()));
    let sign_out = move |()| {
        is_pending.set(true);
        error.set(String::new());
        spawn_local(async move {
            if let Err(message) = session.sign_out().await {
                error.try_set(message);
                is_pending.try_set(false);
            }
        });
    };
    let tab = move |label: &'static str, route: Route| {
        let is_tester = |route: &Route| matches!(route, Route::Token { .. });
        let href = route.href();
        let current =
            move || (is_tester(&router.screen.get()) == is_tester(&route)).then_some("page");
        view! {
            <a href=href aria-current=current>
                {label}
            </a>
        }
    };
    view! {
        <Header>
            <nav aria-label="Main">
                {tab("Clients", Route::home())} {tab("Token tester", Route::Token { client: None })}
            </nav>
            <p class="instance" translate="no">
                {session.instance().host().to_owned()}
            </p>
            <UserMenu />
            <Button
                label="Sign out"
                look="small"
                described_by="sign-out-note"
                is_busy=is_pending
                on_click=sign_out
            />
            <ErrorNotice message=error />
        </Header>
    }
}

#[component]
fn UserMenu() -> impl IntoView {
    let session = State::get().session;
    let roles = text(move || {
        Some(session.user().roles.join(", "))
            .filter(|roles| !roles.is_empty())
            .unwrap_or(NOT_GIVEN.into())
    });
    let warning = match session.instance().single_sign_on_path() {
        Some(_) => "Signing out ends your Turbonomic session too.",
        None => "Signing out ends the session that you began through this proxy.",
    };
    view! {
        <button type="button" class="user" popovertarget="user-menu">
            <bdi translate="no" prop:textContent=text(move || session.user().label().into())></bdi>
            {Icon::Next.view()}
        </button>
        <div id="user-menu" class="user-menu" popover="auto">
            <dl class="facts compact">
                <Fact term="Role">
                    <span translate="no" prop:textContent=roles></span>
                </Fact>
                <Fact term="Version">
                    <span translate="no" prop:textContent=version_text()></span>
                </Fact>
            </dl>
            <p id="sign-out-note" class="hint">
                {warning}
            </p>
            <OtherInstanceLink />
        </div>
    }
}

/// It never blocks, because white-label editions number their versions differently.
#[component]
pub fn VersionWarning() -> impl IntoView {
    let version = State::get().session.version;
    live(move || {
        let title = match version.get() {
            KnownVersion::Read(version) if !version.has_oauth() => {
                format!("This instance reports version {}", version.text)
            }
            KnownVersion::Unreadable => "This instance's version could not be read".into(),
            _ => return None,
        };
        let message = "OAuth clients need Turbonomic 8.12.4 or later, so upgrade an older instance. \
            A white-label edition numbers differently, and may work as it is.";
        Some(view! { <Notice tone=Tone::Warning title message /> })
    })
}
