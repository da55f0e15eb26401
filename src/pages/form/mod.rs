//! `#/new`, and the client form, which the Replace page also uses.

mod fields;
mod least_role;
pub mod role_select;

pub use fields::ClientForm;
use leptos::prelude::*;

use super::clients::list_gate::{WhenDeleted, with_client};
use crate::model::client::draft::Draft;
use crate::state::State;
use crate::ui::PageHeader;

#[component]
pub fn NewPage(duplicate_of: Option<String>) -> impl IntoView {
    let State { clients, router, .. } = State::get();
    let page = move |initial: Draft, lead: String| {
        view! {
            <PageHeader
                title=tr!("New client")
                lead
                back=(tr!("All clients"), router.list().href())
            />
            <ClientForm initial />
        }
        .into_any()
    };
    match duplicate_of {
        None => page(
            Draft::default(),
            tr!(
                "Turbonomic generates the ID and the secret. A client cannot be edited after it is \
                 created."
            )
            .into(),
        ),
        Some(id) => with_client(id, WhenDeleted::Stay, move |client| {
            let lead = tr!(
                "The settings are copied from “{name}”. The original client is not changed.",
                name = client.short_label()
            );
            page(Draft::replacement_of(&client, &clients.fleet()), lead)
        }),
    }
}
