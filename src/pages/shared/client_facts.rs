//! A client's fields, as every screen spells them.

use leptos::prelude::*;

use crate::model::client::Client;
use crate::model::client::lifetime;
use crate::ui::{CopyButton, Fact, NOT_GIVEN, Time};

pub fn code(text: &str) -> AnyView {
    as_code(text.to_owned().into_any())
}

fn as_code(text: AnyView) -> AnyView {
    view! { <code translate="no" data-copy-source="">{text}</code> }.into_any()
}

/// Each on its own line, in an element of the class "value".
pub fn lines(values: &[String]) -> String {
    if values.is_empty() { NOT_GIVEN.into() } else { values.join("\n") }
}

/// Values that belong to the server.
pub fn values(values: &[String]) -> AnyView {
    view! { <span class="value" translate="no">{lines(values)}</span> }.into_any()
}

pub fn copyable_id(id: Signal<String>, label: Signal<String>) -> AnyView {
    view! {
        <span class="copyable inline">
            {as_code(id.into_any())}
            <CopyButton label value=id look="ghost icon-only small" />
        </span>
    }
    .into_any()
}

pub fn token_lifetime(client: &Client) -> String {
    lines(&client.ttl_seconds.map(lifetime::parts).unwrap_or_default())
}

pub fn created(client: &Client) -> AnyView {
    view! { <Time at=client.created_at /> }.into_any()
}

/// Enough to tell a client from another of the same name.
pub fn identity(client: &Client) -> AnyView {
    let (name, id, roles, created) =
        (client.label().to_owned(), code(&client.id), values(&client.roles()), created(client));
    view! {
        <dl class="facts compact">
            <Fact term="Name">
                <span class="copyable inline">
                    <bdi translate="no" data-copy-source="">{name.clone()}</bdi>
                    <CopyButton label="Copy name" value=name look="ghost icon-only small" />
                </span>
            </Fact>
            <Fact term="Client ID">{id}</Fact>
            <Fact term="Role">{roles}</Fact>
            <Fact term="Created">{created}</Fact>
        </dl>
    }
    .into_any()
}
