//! What stands in for a screen until the list, or its client, is there.

use std::sync::Arc;

use leptos::prelude::*;

use crate::api::ApiError;
use crate::api::clients::Gaps;
use crate::model::fleet::Entry;
use crate::model::text::counted;
use crate::state::State;
use crate::ui::{Button, Notice, PageHeader, Tone, When, live};

/// The status with which a switched-off feature answers is unknown, so every refusal mentions it.
fn remedy(error: &ApiError, knows_role: bool) -> String {
    const FEATURE: &str = "OAuth 2.0 may be switched off or missing: it needs Turbonomic 8.12.4 or later, \
        t8c-operator 42.57 or later, and spec.oauth2.enabled set to true in the Xl resource.";
    match error.status() {
        Some(401 | 403) if !knows_role => format!(
            "Managing clients needs the role ADMINISTRATOR or SITE_ADMIN. If you have one, {FEATURE}"
        ),
        Some(429) => String::new(),
        Some(500..) => format!("If this goes on, {FEATURE}"),
        Some(_) => FEATURE.into(),
        None if matches!(error, ApiError::Unreadable { .. }) => FEATURE.into(),
        None => String::new(),
    }
}

fn gap_notices(gaps: Gaps) -> AnyView {
    let unreadable = format!(
        "{} in the server's list could not be read, and cannot be shown.",
        counted(gaps.unreadable, "client")
    );
    let repeated =
        "The server's paging went in circles and repeated a cursor, so the read was stopped.";
    let notices = [(gaps.unreadable > 0, unreadable.as_str()), (gaps.cursor_repeated, repeated)]
        .into_iter()
        .filter(|(applies, _)| *applies);
    notices
        .map(|(_, message)| {
            view! { <Notice tone=Tone::Error title="The list may be incomplete" message /> }
                .into_any()
        })
        .collect::<Vec<_>>()
        .into_any()
}

/// Why the list is missing, old or incomplete.
#[component]
pub fn ListTrouble() -> impl IntoView {
    let State { clients, session, .. } = State::get();
    let trouble = Memo::new(move |_| {
        let status = clients.status.get();
        (status.error, status.is_loaded, status.gaps)
    });
    live(move || {
        let (error, is_loaded, gaps) = trouble.get();
        let Some(error) = error else { return gap_notices(gaps) };
        let title = if is_loaded {
            "The list could not be refreshed, and may be out of date"
        } else {
            "The clients could not be read"
        };
        let remedy = remedy(&error, !session.user().roles.is_empty());
        view! {
            <Notice tone=Tone::Error title message=error.to_string()>
                <p>{remedy}</p>
                <Button
                    label="Try again"
                    look="small"
                    is_busy=move || { clients.status.get().reads_in_flight > 0 }
                    on_click=move |()| clients.refresh()
                />
            </Notice>
        }
        .into_any()
    })
}

#[component]
pub fn Loading() -> impl IntoView {
    let clients = State::get().clients;
    view! {
        <When is=move || !clients.status.get().is_loaded && clients.status.get().error.is_none()>
            <div class="skeleton" role="status"><span>"Loading clients…"</span></div>
        </When>
    }
}

/// Shows `screen` for the client with this ID, or says why there is none.
pub fn with_client(
    id: String,
    screen: impl Fn(Arc<Entry>) -> AnyView + Send + Sync + 'static,
) -> AnyView {
    let State { clients, router, .. } = State::get();
    // A refresh must not rebuild the screen, and lose what was typed there.
    let is_listed = {
        let id = id.clone();
        Memo::new(move |_| clients.fleet.get().get(&id).is_some())
    };
    let is_loaded = Memo::new(move |_| clients.status.get().is_loaded);
    live(move || {
        if let Some(entry) =
            is_listed.get().then(|| clients.fleet.get_untracked().get(&id).cloned()).flatten()
        {
            return untrack(|| screen(entry));
        }
        let (title, lead) = if is_loaded.get() {
            ("Client not found", format!("No client has the ID {id}. It may have been deleted."))
        } else {
            ("Client", String::new())
        };
        view! { <PageHeader title lead back=("All clients", router.list().href()) /> <ListTrouble /> <Loading /> }.into_any()
    })
}
