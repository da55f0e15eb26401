//! The header bar: the navigation, the instance and the signed-in user.

use leptos::html::Div;

use super::connect::OtherInstanceLink;
use super::language::LanguageSelect;
use crate::pages::prelude::*;
use crate::state::session::KnownVersion;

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
    let session = State::get().session;
    text(move || match session.version() {
        KnownVersion::Pending => "Turbonomic".into(),
        KnownVersion::Unreadable => tr!("Turbonomic, version unknown").into(),
        KnownVersion::Read(version) => format!("Turbonomic {}", version.text),
    })
}

#[component]
pub fn SessionHeader() -> impl IntoView {
    let State { session, router, clients, .. } = State::get();
    let task = ViewTask::new();
    let error = kept_signal(None);
    let sign_out = move |()| {
        error.set(None);
        task.start(async move { error.set(session.sign_out().await.err()) });
    };
    let tab = move |label: &'static str, route: Route| {
        let is_list = route == Route::home();
        let fixed_href = route.href();
        let href = move || {
            if is_list { Route::Clients(router.query()).href() } else { fixed_href.clone() }
        };
        let current = move || (tab_of(&router.screen()) == route).then_some("page");
        view! {
            <a href=href aria-current=current>
                {label}
            </a>
        }
    };
    view! {
        <Header>
            <nav aria-label=tr!(
                "Main"
            )>
                {tab(tr!("Clients"), Route::home())} {tab(tr!("Probes"), Route::Probes)}
                {tab(tr!("Token tester"), Route::Token { client: None })}
            </nav>
            <p class="instance" translate="no">
                <strong
                    class="instance-label"
                    dir="auto"
                    prop:textContent=text(move || clients.instance_label())
                ></strong>
                " "
                {session.instance().host().to_owned()}
            </p>
            <UserMenu />
            <Button
                label=tr!("Sign out")
                size=Size::Small
                described_by="sign-out-note"
                is_busy=move || task.is_pending()
                on_click=sign_out
            />
            <ErrorNotice message=text_of(move || error.get()) />
        </Header>
    }
}

#[component]
pub fn CheckLink() -> impl IntoView {
    view! { <a href=Route::Check.href()>{tr!("Check this instance")}</a> }
}

/// The route of the navigation tab to highlight for `screen`.
fn tab_of(screen: &Route) -> Route {
    match screen {
        Route::Token { .. } => Route::Token { client: None },
        Route::Probes | Route::Check => screen.clone(),
        _ => Route::home(),
    }
}

#[component]
fn UserMenu() -> impl IntoView {
    let State { session, clients, place, .. } = State::get();
    let roles = text(move || {
        let roles = session.user().roles;
        if roles.is_empty() { not_given() } else { list(roles) }
    });
    let shown = |text| view! { <span translate="no" prop:textContent=text></span> }.into_any();
    let facts = vec![(tr!("Role"), shown(roles)), (tr!("Version"), shown(version_text()))];
    let menu = NodeRef::<Div>::new();
    let close_menu = move |_| _ = menu.get().map(|menu| menu.hide_popover());
    let warning = match session.instance().single_sign_on_path() {
        Some(_) => tr!("Signing out also ends your Turbonomic session."),
        None => tr!("Signing out ends the session that you started through this proxy."),
    };
    view! {
        <button type="button" class="user" popovertarget="user-menu">
            <bdi translate="no" prop:textContent=text(move || session.user().label().into())></bdi>
            {Icon::Next.view()}
        </button>
        <div node_ref=menu id="user-menu" class="user-menu" popover="auto">
            {fact_list("facts compact", facts)}
            <LanguageSelect />
            <p id="sign-out-note" class="hint">
                {warning}
            </p>
            <p on:click=close_menu>
                <CheckLink />
            </p>
            <Show when=move || clients.may_see_inventory()>
                <p on:click=close_menu>
                    <Button
                        label=tr!("Instance settings")
                        size=Size::Small
                        on_click=move |()| place.shows_settings.set(true)
                    />
                </p>
            </Show>
            <OtherInstanceLink />
        </div>
    }
}

/// Only warns and never blocks, because white-label editions number their versions differently.
#[component]
pub fn VersionWarning() -> impl IntoView {
    let session = State::get().session;
    live(move || {
        let title = match session.version() {
            KnownVersion::Read(version) if !version.has_oauth() => {
                tr!("This instance reports version {version}", version = version.text)
            }
            KnownVersion::Unreadable => tr!("This instance's version could not be read").into(),
            _ => return None,
        };
        let message = tr!(
            "OAuth clients need Turbonomic 8.12.4 or later. If this instance is older, upgrade \
                 it. White-label editions use different version numbers and may not need an \
                 upgrade."
        );
        Some(view! { <Notice tone=Tone::Warning title message /> })
    })
}
