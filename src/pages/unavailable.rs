//! Screens for when the panel cannot do its job. Each names the cause and the remedy.

use leptos::prelude::*;

use crate::api::ApiError;
use crate::model::route::Route;
use crate::state::State;
use crate::ui::{Button, LinkButton, Notice, PageHeader, Tone};

#[component]
pub fn Unreachable(error: ApiError) -> impl IntoView {
    let session = State::get().session;
    let instance = session.instance();
    let is_something_else =
        matches!(error, ApiError::Unreadable { .. }) || matches!(error.status(), Some(404 | 405));
    let (title, remedy) = if is_something_else {
        let remedy = format!(
            "Nothing answers as Turbonomic at {}{}. Serve the panel on Turbonomic's own origin, or behind its proxy: \
             deploy/serve https://your-instance. If the API has a prefix, set API_BASE.",
            instance.origin, instance.api_base
        );
        ("No Turbonomic at this address", remedy)
    } else {
        (
            "Turbonomic is not answering",
            "Check that Turbonomic, and any proxy in front of it, is running.".into(),
        )
    };
    view! {
        <PageHeader title />
        <Notice tone=Tone::Error title=error.to_string() message=remedy>
            <Button label="Try again" look="small" on_click=move |()| session.check() />
        </Notice>
    }
}

#[component]
pub fn BadSettings(reason: String) -> impl IntoView {
    view! {
        <PageHeader title="The panel is not set up correctly" />
        <Notice tone=Tone::Error title=format!("settings.json cannot be used: {reason}.") message="Correct the setting where the panel is hosted, then reload." />
    }
}

#[component]
pub fn RoleTooLow() -> impl IntoView {
    let roles = State::get().session.user().roles.join(", ");
    view! {
        <PageHeader title="OAuth clients" />
        <Notice
            tone=Tone::Error
            title="Managing clients needs the role ADMINISTRATOR or SITE_ADMIN"
            message=format!("Your role is {roles}. Sign out and use another account, or ask an administrator. The token tester works with any role.")
        />
    }
}

#[component]
pub fn NotFound() -> impl IntoView {
    view! {
        <PageHeader title="Page not found" lead="The panel has no screen at this address." />
        <div><LinkButton label="Go to the clients" href=Route::home().href() look="primary" /></div>
    }
}
