//! Views of a client's fields, shared so that every screen shows them the same way.

use crate::model::client::lifetime;
use crate::model::fleet::finding::Finding;
use crate::model::fleet::replacement::Replacement;
use crate::pages::prelude::*;

pub fn client_href(client: &Client) -> String {
    Route::Client { id: client.id.clone() }.href()
}

pub fn client_link(client: &Client) -> AnyView {
    link_to(client, full_name(client.label()))
}

pub fn link_to(client: &Client, name: String) -> AnyView {
    let href = client_href(client);
    view! { <a href=href translate="no" dir="auto" prop:textContent=name></a> }.into_any()
}

pub fn code(text: &str) -> AnyView {
    let text = drawable(text).into_owned();
    view! { <code translate="no" data-copy-source="" prop:textContent=text></code> }.into_any()
}

/// Puts each value on its own line. The line breaks show only in an element with the class "value".
pub fn lines(values: &[String]) -> String {
    if values.is_empty() { not_given() } else { drawable(&values.join("\n")).into_owned() }
}

/// Shows values from a user or the server, which the browser must not translate.
pub fn values(values: &[String]) -> AnyView {
    let text = lines(values);
    view! { <bdi class="value" translate="no" prop:textContent=text></bdi> }.into_any()
}

/// `shown` has the attribute `data-copy-source`.
fn copyable(shown: AnyView, value: &str, label: String) -> AnyView {
    let (value, look, size) = (value.to_owned(), Look::Ghost, Size::Small);
    view! { <span class="copyable inline">{shown} <CopyButton label value look size /></span> }
        .into_any()
}

pub fn copyable_id(id: &str, label: String) -> AnyView {
    copyable(code(id), id, label)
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
pub fn identity(client: &Client) -> AnyView {
    let name = verbatim(drawable(client.label()).into()).attr("data-copy-source", "");
    let facts = vec![
        (tr!("Name"), copyable(name.into_any(), client.label(), tr!("Copy name").into())),
        (tr!("Client ID"), code(&client.id)),
        (tr!("Role"), values(&client.roles())),
        (tr!("Created"), time(client.created_at)),
    ];
    fact_list("facts compact", facts)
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
