//! A client's fields, as every screen spells them.

use leptos::prelude::*;

use crate::model::client::Client;
use crate::model::lifetime;
use crate::ui::{CopyButton, Fact, Time};

pub fn not_given() -> AnyView {
    view! { <span class="muted">"Not given"</span> }.into_any()
}

pub fn code(text: &str) -> AnyView {
    view! { <code translate="no" data-copy-source="">{text.to_owned()}</code> }.into_any()
}

/// Values that belong to the server, each on its own line.
pub fn values(values: Vec<String>) -> AnyView {
    if values.is_empty() {
        return not_given();
    }
    let lines = values
        .into_iter()
        .map(|value| view! { <span class="value" translate="no">{value}</span> }.into_any());
    lines.collect::<Vec<_>>().into_any()
}

pub fn copyable_id(client: &Client, label: String) -> AnyView {
    view! {
        <span class="copyable inline">
            {code(&client.id)} <CopyButton label value=client.id.clone() look="ghost icon-only small" />
        </span>
    }
    .into_any()
}

pub fn token_lifetime(client: &Client) -> AnyView {
    client.ttl_seconds.map_or_else(not_given, |seconds| lifetime::in_words(seconds).into_any())
}

pub fn created(client: &Client) -> AnyView {
    client.created_at.map_or_else(not_given, |at| view! { <Time at /> }.into_any())
}

/// Enough to tell a client from another of the same name.
pub fn identity(client: &Client) -> AnyView {
    let (name, id, roles, created) =
        (client.label().to_owned(), code(&client.id), values(client.roles()), created(client));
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
