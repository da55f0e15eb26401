//! A client's fields, as every screen spells them.

use leptos::prelude::*;

use crate::model::client::Client;
use crate::model::client::lifetime;
use crate::model::fleet::flag::Flag;
use crate::model::navigation::Route;
use crate::ui::{CopyButton, Fact, NOT_GIVEN, Notice, Time, Tone};

pub fn client_href(client: &Client) -> String {
    Route::Client { id: client.id.clone() }.href()
}

pub fn code(text: &str) -> impl IntoView + use<> {
    view! {
        <code translate="no" data-copy-source="">
            {text.to_owned()}
        </code>
    }
}

/// Each on its own line, in an element of the class "value".
pub fn lines(values: &[String]) -> String {
    if values.is_empty() { NOT_GIVEN.into() } else { values.join("\n") }
}

/// Values that belong to the server.
pub fn values(values: &[String]) -> impl IntoView + use<> {
    view! {
        <span class="value" translate="no">
            {lines(values)}
        </span>
    }
}

pub fn copyable_id(id: &str, label: String) -> impl IntoView + use<> {
    let (shown, value) = (code(id), id.to_owned());
    view! {
        <span class="copyable inline">
            {shown} <CopyButton label value look="ghost icon-only small" />
        </span>
    }
}

pub fn token_lifetime(client: &Client) -> String {
    client.ttl_seconds.map_or(NOT_GIVEN.into(), lifetime::in_words)
}

/// Why a finding matters, and what to do.
pub fn flag_notice(flag: Flag, tone: Tone) -> impl IntoView {
    let wording = flag.wording();
    let message = format!("{} {}", wording.why, wording.remedy);
    view! { <Notice tone title=wording.label message /> }
}

/// Enough to tell a client from another of the same name.
pub fn identity(client: &Client) -> impl IntoView + use<> {
    let (name, id, roles, created) =
        (client.label().to_owned(), code(&client.id), values(&client.roles()), client.created_at);
    view! {
        <dl class="facts compact">
            <Fact term="Name">
                <span class="copyable inline">
                    <bdi translate="no" data-copy-source="">
                        {name.clone()}
                    </bdi>
                    <CopyButton label="Copy name" value=name look="ghost icon-only small" />
                </span>
            </Fact>
            <Fact term="Client ID">{id}</Fact>
            <Fact term="Role">{roles}</Fact>
            <Fact term="Created">
                <Time at=created />
            </Fact>
        </dl>
    }
}
