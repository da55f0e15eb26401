//! What stands in for a screen until the list, or its client, is there.

use std::sync::Arc;

use leptos::prelude::*;

use crate::api::ApiError;
use crate::api::clients::Gaps;
use crate::model::client::Client;

use crate::state::State;
use crate::state::clients::ListStatus;
use crate::ui::{Button, Notice, PageHeader, Size, Tone, ViewTask, live};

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

fn gap_notice(gaps: Gaps, withheld: usize) -> impl IntoView {
    let reasons = [
        (gaps.unreadable > 0).then(|| {
            tr!("{count} client in the server's list could not be read, and cannot be shown."
                | "{count} clients in the server's list could not be read, and cannot be shown." % gaps.unreadable)
        }),
        gaps.cursor_repeated.then(|| {
            "The server's paging went in circles and repeated a cursor, so the read was stopped."
                .into()
        }),
        (withheld > 0).then(|| {
            tr!("The server counts {count} client more than it sent. Refresh to read the list again."
                | "The server counts {count} clients more than it sent. Refresh to read the list again." % withheld)
        }),
    ];
    let message = reasons.into_iter().flatten().collect::<Vec<_>>().join(" ");
    (!message.is_empty()).then(
        || view! { <Notice tone=Tone::Error title=tr!("The list may be incomplete") message /> },
    )
}

/// Why the list is missing, old or incomplete.
#[component]
pub fn ListTrouble() -> impl IntoView {
    let State { clients, session, freshness, .. } = State::get();
    let status = Memo::new(move |_| clients.status());
    live(move || {
        let ListStatus { error, is_loaded, gaps, withheld } = status.get();
        let Some(error) = error else { return gap_notice(gaps, withheld).into_any() };
        let title = if is_loaded {
            "The list could not be refreshed, and may be out of date"
        } else {
            "The clients could not be read"
        };
        let remedy = remedy(&error, !untrack(|| session.user()).roles.is_empty());
        view! {
            <Notice tone=Tone::Error title message=error.to_string()>
                <p>{remedy}</p>
                <Button
                    label=tr!("Try again")
                    size=Size::Small
                    is_busy=move || clients.is_reading()
                    on_click=move |()| freshness.refresh()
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
        <Show when=move || !clients.status().is_loaded && clients.status().error.is_none()>
            <div class="skeleton" role="status">
                <span>"Loading clients…"</span>
            </div>
        </Show>
    }
}

/// Reads the list. The signal turns true once that has ended, however it did.
pub fn read_afresh() -> Signal<bool> {
    let freshness = State::get().freshness;
    let task = ViewTask::new();
    task.start(async move { drop(freshness.read().await) });
    Signal::derive(move || !task.is_pending())
}

/// Shows `screen` for the client with this ID, or says why there is none. A form that `stays` is
/// kept, with what was typed there, even if its client is then deleted elsewhere.
pub fn with_client<V: IntoView + 'static>(
    id: String,
    stays: bool,
    screen: impl Fn(Arc<Client>) -> V + Send + Sync + 'static,
) -> AnyView {
    let State { clients, router, .. } = State::get();
    let id = StoredValue::new(id);
    let client = Memo::new(move |last: Option<&Option<Arc<Client>>>| match last {
        Some(Some(client)) if stays => Some(client.clone()),
        _ => clients.get(&id.read_value()),
    });
    // The client may be newer than the list.
    let has_looked = if client.read_untracked().is_some() { true.into() } else { read_afresh() };
    let is_absent = Memo::new(move |_| has_looked.get() && clients.status().is_whole());
    live(move || {
        if let Some(client) = client.get() {
            return untrack(|| screen(client)).into_any();
        }
        let (title, lead) = if is_absent.get() {
            (
                "Client not found",
                format!("No client has the ID {}. It may have been deleted.", id.get_value()),
            )
        } else {
            ("Client", String::new())
        };
        view! {
            <PageHeader title lead back=("All clients", router.list().href()) />
            <ListTrouble />
            <Show when=move || !has_looked.get()>
                <p class="loading" role="status">
                    "Loading clients…"
                </p>
            </Show>
        }
        .into_any()
    })
}
