//! Views of a client's fields, shared so that every screen shows them the same way.

use crate::model::client::lifetime;
use crate::model::fleet::finding::Finding;
use crate::model::fleet::replacement::Replacement;
use crate::pages::prelude::*;

pub fn client_href(client: &Client) -> String {
    Route::Client { id: client.id.clone() }.href()
}

pub fn client_link(client: &Client) -> impl IntoView + use<> {
    let (href, name) = (client_href(client), full_name(client.label()));
    view! {
        <a href=href translate="no" dir="auto">
            {name}
        </a>
    }
}

pub fn code(text: &str) -> impl IntoView + use<> {
    view! {
        <code translate="no" data-copy-source="">
            {drawable(text).into_owned()}
        </code>
    }
}

/// Puts each value on its own line. The line breaks show only in an element with the class "value".
pub fn lines(values: &[String]) -> String {
    if values.is_empty() { not_given() } else { drawable(&values.join("\n")).into_owned() }
}

/// Shows values from the server, which the browser must not translate.
pub fn values(values: &[String]) -> impl IntoView + use<> {
    view! {
        <span class="value" translate="no">
            {lines(values)}
        </span>
    }
}

pub fn copyable_id(id: &str, label: String) -> impl IntoView + use<> {
    let shown = code(id);
    let value = id.to_owned();
    view! {
        <span class="copyable inline">
            {shown} <CopyButton label value look=Look::Ghost size=Size::Small hide_label=true />
        </span>
    }
}

pub fn token_lifetime(client: &Client) -> String {
    client.ttl_seconds.map_or_else(not_given, lifetime::in_words)
}

/// Why a finding matters, and what to do.
pub fn finding_notice(finding: Finding) -> impl IntoView {
    let description = finding.description();
    let message = sentences([description.why, description.remedy]);
    view! { <Notice tone=Tone::Info title=description.label.text() message /> }
}

/// The fields that tell a client apart from another client with the same name.
pub fn identity(client: &Client) -> impl IntoView + use<> {
    let name = client.label().to_owned();
    let shown_name = drawable(&name).into_owned();
    let id = code(&client.id);
    let roles = values(&client.roles());
    let created = client.created_at;
    view! {
        <dl class="facts compact">
            <Fact term=tr!("Name")>
                <span class="copyable inline">
                    <bdi translate="no" data-copy-source="">
                        {shown_name}
                    </bdi>
                    <CopyButton
                        label=tr!("Copy name")
                        value=name
                        look=Look::Ghost
                        size=Size::Small
                        hide_label=true
                    />
                </span>
            </Fact>
            <Fact term=tr!("Client ID")>{id}</Fact>
            <Fact term=tr!("Role")>{roles}</Fact>
            <Fact term=tr!("Created")>
                <Time at=created />
            </Fact>
        </dl>
    }
}

/// Names and links each replacement that a client already has.
#[component]
pub fn ExistingReplacements(old_id: String) -> impl IntoView {
    let clients = State::get().clients;
    let replacements = Memo::new(move |_| {
        clients.fleet().get(&old_id).map(|old| old.replacements.clone()).unwrap_or_default()
    });
    let line = |new: &Replacement| {
        let sentence = match new.is_by_name {
            true => {
                tr!("Judging by the names, {name} may be this client's replacement.", name = SLOT)
            }
            false => tr!("This client already has the replacement {name}.", name = SLOT),
        };
        view! { <p>{sentence_around(sentence, client_link(&new.client))}</p> }
    };
    live(move || {
        let lines: Vec<_> = replacements.read().iter().map(line).collect();
        (!lines.is_empty()).then(|| view! { <Notice tone=Tone::Info>{lines}</Notice> })
    })
}
