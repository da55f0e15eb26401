//! Screens shown when Turbokeys cannot work. Each one gives the cause and how to fix it.

use super::connect::OtherInstanceLink;
use super::header::CheckLink;
use crate::api::ApiError;
use crate::browser::extension;
use crate::model::instance::Instance;
use crate::model::instance::settings::SettingsError;
use crate::pages::prelude::*;

struct Explanation {
    title: &'static str,
    remedy: String,
}

fn explain(error: &ApiError, instance: &Instance) -> Explanation {
    if matches!(error, ApiError::Unreadable { .. }) || matches!(error.status(), Some(404 | 405)) {
        let remedy = where_to_look(&instance.request_url(&instance.api_base));
        return Explanation { title: tr!("Turbonomic was not found at this address"), remedy };
    }
    // The browser does not tell an extension why a connection failed.
    if extension::is_here() && *error == ApiError::Network {
        let remedy = tr!(
            "The address is unreachable, or the browser does not trust its certificate yet. Open \
             the instance, review any certificate warning, then return here."
        );
        return Explanation { title: tr!("Turbonomic cannot be reached"), remedy: remedy.into() };
    }
    let remedy = tr!("Check that Turbonomic and any proxy in front of it are running.");
    Explanation { title: tr!("Turbonomic is not responding"), remedy: remedy.into() }
}

fn where_to_look(address: &str) -> String {
    if extension::is_here() {
        return tr!(
            "No Turbonomic API was found at {address}. Check the address, or connect again with an \
             API prefix.",
            address
        );
    }
    tr!(
        "No Turbonomic API was found at {address}. Use the browser extension, host Turbokeys on \
         the same origin as Turbonomic, or start the included proxy with “deploy/serve \
         https://your-instance”. If the API has a prefix, set API_BASE.",
        address
    )
}

#[component]
pub fn Unreachable(error: ApiError) -> impl IntoView {
    let session = State::get().session;
    let instance = session.instance();
    let Explanation { title, remedy } = explain(&error, &instance);
    let link = extension::is_here().then(|| {
        view! {
            <a href=instance.url_of("/") target="_blank" rel="noopener">
                {tr!("Open {host}", host = instance.host())}
            </a>
        }
    });
    view! {
        <PageHeader title />
        <Notice tone=Tone::Error title=error.to_string() message=remedy>
            <div class="actions">
                <Button label=tr!("Try again") on_click=move |()| session.start() />
                {link}
                <CheckLink />
            </div>
        </Notice>
        <OtherInstanceLink />
    }
}

#[component]
pub fn BadSettings(error: SettingsError) -> impl IntoView {
    view! {
        <PageHeader title=tr!("Turbokeys is not set up correctly") />
        <Notice
            tone=Tone::Error
            title=error.to_string()
            message=tr!(
                "Fix the setting on the server that hosts Turbokeys, then reload this page."
            )
        />
    }
}

#[component]
pub fn RoleTooLow() -> impl IntoView {
    let message = tr!(
        "Your role is {roles}. Sign out and use another account, or ask an administrator. The \
         token tester works with any role.",
        roles = list(State::get().session.user().roles)
    );
    view! {
        <PageHeader title=tr!("OAuth clients") />
        <Notice
            tone=Tone::Error
            title=tr!("You need the ADMINISTRATOR or SITE_ADMIN role to manage clients")
            message
        >
            <p>
                <CheckLink />
            </p>
        </Notice>
    }
}

#[component]
pub fn NotFound() -> impl IntoView {
    view! {
        <PageHeader
            title=tr!("Page not found")
            lead=tr!("Turbokeys has no page at this address.")
        />
        <div>
            <LinkButton
                label=tr!("Go to the client list")
                href=Route::home().href()
                look=Look::Primary
            />
        </div>
    }
}
