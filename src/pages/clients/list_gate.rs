//! Loading and error states for screens that need the client list, or one client from it.

use crate::api::ApiError;
use crate::model::fleet::ListShape;
use crate::pages::header::CheckLink;
use crate::pages::prelude::*;
use crate::state::list::ListStatus;

/// We do not know which status Turbonomic returns when OAuth is disabled, so most errors mention
/// that possibility.
fn remedy(error: &ApiError, knows_role: bool) -> String {
    let feature =
        tr!("OAuth 2.0 may be disabled or unavailable. The feature needs Turbonomic 8.12.4 or \
             later, t8c-operator 42.57 or later, and spec.oauth2.enabled set to true in the Xl \
             resource.");
    let role = tr!("You need the ADMINISTRATOR or SITE_ADMIN role to manage clients.");
    match error.status() {
        Some(401 | 403) if !knows_role => sentences([role, feature]),
        Some(429) => String::new(),
        Some(500..) => sentences([tr!("This error may be temporary."), feature]),
        Some(_) => feature.into(),
        None if matches!(error, ApiError::Unreadable { .. }) => feature.into(),
        None => String::new(),
    }
}

fn gap_notice(shape: ListShape) -> Option<impl IntoView> {
    let ListShape { unreadable, withheld, never_ends, .. } = shape;
    let mut reasons = Vec::new();
    if unreadable > 0 {
        reasons.push(tr!(
            "{count} client in the server's list could not be read, and cannot be shown."
                | "{count} clients in the server's list could not be read, and cannot be shown."
                    % unreadable
        ));
    }
    if never_ends {
        let reason =
            tr!("The server repeated a page cursor, so Turbokeys stopped loading the list.");
        reasons.push(reason.into());
    }
    if withheld > 0 {
        reasons.push(tr!(
            "The server reports {count} more client than it sent. Refresh to load the list again."
                | "The server reports {count} more clients than it sent. Refresh to load the list \
                   again."
                    % withheld
        ));
    }
    if reasons.is_empty() {
        return None;
    }
    let message = sentences(reasons);
    Some(view! { <Notice tone=Tone::Error title=tr!("The list may be incomplete") message /> })
}

/// Explains why the list is missing, out of date or incomplete.
#[component]
pub fn ListTrouble() -> impl IntoView {
    let State { clients, session, freshness, .. } = State::get();
    let status = Memo::new(move |_| clients.status());
    live(move || {
        let ListStatus { error, is_loaded, shape } = status.get();
        let Some(error) = error else { return gap_notice(shape).into_any() };
        let title = if is_loaded {
            tr!("The list could not be refreshed, and may be out of date")
        } else {
            tr!("The clients could not be loaded")
        };
        let remedy = remedy(&error, !untrack(|| session.user()).roles.is_empty());
        view! {
            <Notice tone=Tone::Error title message=error.to_string()>
                <p>{remedy}</p>
                <div class="actions">
                    <Button
                        label=tr!("Try again")
                        is_busy=move || clients.is_reading()
                        on_click=move |()| freshness.refresh()
                    />
                    <CheckLink />
                </div>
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
                <span>{tr!("Loading clients…")}</span>
            </div>
        </Show>
    }
}

/// Reads the list again. The signal becomes true when the read ends, even if it failed.
#[track_caller]
pub fn read_afresh() -> Signal<bool> {
    let freshness = State::get().freshness;
    let has_ended = kept_signal(false);
    ViewTask::dispensable().start(async move {
        drop(freshness.read().await);
        has_ended.set(true);
    });
    has_ended.into()
}

/// What a screen does if its client is deleted elsewhere.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum WhenDeleted {
    Leave,
    /// For a form, so that what was typed is kept.
    Stay,
}

/// Shows `screen` for the client with this ID, or says why there is none.
pub fn with_client<V: IntoView + 'static>(
    id: String,
    when_deleted: WhenDeleted,
    screen: impl Fn(Arc<Client>) -> V + Send + Sync + 'static,
) -> AnyView {
    let clients = State::get().clients;
    let id = StoredValue::new(id);
    let staying = kept_signal(None::<Arc<Client>>);
    let client = Memo::new(move |_| {
        let client = staying.get_untracked().or_else(|| clients.get(&id.read_value()));
        if when_deleted == WhenDeleted::Stay {
            staying.write_untracked().clone_from(&client);
        }
        client
    });
    // The client may be newer than the list.
    let has_looked = if client.read_untracked().is_some() { true.into() } else { read_afresh() };
    let is_absent = Memo::new(move |_| has_looked.get() && clients.status().is_whole());
    live(move || {
        if let Some(client) = client.get() {
            return untrack(|| screen(client)).into_any();
        }
        let mut title = tr!("Client");
        let mut lead = String::new();
        if is_absent.get() {
            title = tr!("Client not found");
            lead = tr!("No client has the ID {id}. It may have been deleted.", id = id.get_value());
        }
        view! {
            <PageHeader title lead back=back_to_list() />
            <ListTrouble />
            <Show when=move || !has_looked.get()>{loading_line(tr!("Loading clients…"))}</Show>
        }
        .into_any()
    })
}
