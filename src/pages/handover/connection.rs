//! The plain values that any other OAuth tool needs.

use crate::model::client::role;
use crate::pages::clients::facts::copyable_id;
use crate::pages::prelude::*;

pub fn connection_settings(client: &Client) -> impl IntoView + use<> {
    let instance = State::get().session.instance();
    let scope = client.role().map(|role| role::scope(&role)).unwrap_or_default();
    let rows = [
        (tr!("Token URL"), tr!("Copy token URL"), instance.url_of(&instance.token_path)),
        (tr!("Client ID"), tr!("Copy ID"), client.id.clone()),
        (tr!("Scope"), tr!("Copy scope"), scope),
        (tr!("Method"), tr!("Copy method"), client.preferred_method().wire_name().into()),
    ];
    let row = |(term, label, value): (&'static str, &str, String)| {
        let value = copyable_id(&value, label.into());
        view! { <Fact term>{value}</Fact> }
    };
    view! { <dl class="facts compact">{rows.into_iter().map(row).collect_view()}</dl> }
}
