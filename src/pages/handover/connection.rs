//! The plain values that any other OAuth tool needs.

use crate::model::client::role;
use crate::pages::clients::facts::copyable_id;
use crate::pages::prelude::*;

pub fn connection_settings(client: &Client) -> AnyView {
    let instance = State::get().session.instance();
    let scope = client.role().map(|role| role::scope(&role)).unwrap_or_default();
    let rows = [
        (tr!("Token URL"), tr!("Copy token URL"), instance.url_of(&instance.token_path)),
        (tr!("Client ID"), tr!("Copy ID"), client.id.clone()),
        (tr!("Scope"), tr!("Copy scope"), scope),
        (tr!("Method"), tr!("Copy method"), client.preferred_method().wire_name().into()),
    ];
    let fact = |(term, label, value): (_, &str, String)| (term, copyable_id(&value, label.into()));
    fact_list("facts compact", rows.map(fact).into())
}
