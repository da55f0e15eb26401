//! The dark bar: where you are, on which instance, and as whom.

use leptos::prelude::*;
use leptos::task::spawn_local;

use crate::model::route::Route;
use crate::state::State;
use crate::state::session::KnownVersion;
use crate::ui::{Button, ErrorNotice, Icon, Notice, Tone, live, text};

#[component]
pub fn Header(#[prop(optional)] children: Option<Children>) -> impl IntoView {
    view! {
        <header class="header">
            <span class="brand" translate="no">{Icon::Key.view()} "Turbokeys"</span>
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
    let state = State::get();
    let State { session, router, .. } = state;
    let (is_pending, error) = (RwSignal::new(false), RwSignal::new(String::new()));
    let sign_out = move |()| {
        is_pending.set(true);
        error.set(String::new());
        spawn_local(async move {
            if let Err(failure) = state.sign_out().await {
                error.try_set(failure.to_string());
                is_pending.try_set(false);
            }
        });
    };
    let tab = move |label: &'static str, route: Route| {
        let is_tester = |route: &Route| matches!(route, Route::Token { .. });
        let href = route.href();
        let current = text(move || {
            if is_tester(&router.screen.get()) == is_tester(&route) { "page" } else { "false" }
                .into()
        });
        view! { <a href=href aria-current=current>{label}</a> }.into_any()
    };
    view! {
        <Header>
            <nav aria-label="Main">{tab("Clients", Route::home())} {tab("Token tester", Route::Token { client: None })}</nav>
            <div class="header-facts">
                <p class="instance" translate="no">
                    <span>{session.instance().host().to_owned()}</span>
                    <span>{version_text()}</span>
                </p>
                <p class="user" translate="no">
                    <bdi>{text(move || session.user().label().into())}</bdi>
                    <span>{text(move || session.user().roles.join(", "))}</span>
                </p>
            </div>
            <div class="sign-out">
                <Button label="Sign out" look="small" described_by="sign-out-note" is_busy=is_pending on_click=sign_out />
                <span id="sign-out-note">"Ends your Turbonomic session too"</span>
            </div>
            <ErrorNotice title="You are still signed in" message=error />
        </Header>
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
            _ => return ().into_any(),
        };
        let message = "OAuth clients need Turbonomic 8.12.4 or later, so upgrade an older instance. \
            A white-label edition numbers differently, and may work as it is.";
        view! { <Notice tone=Tone::Warning title message /> }.into_any()
    })
}
