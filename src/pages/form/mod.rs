//! `#/new`, and the client form, which the Replace page also uses.

mod fields;
mod least_role;
pub mod role_select;

pub use fields::ClientForm;

use super::clients::list_gate::{WhenDeleted, with_client};
use crate::model::client::draft::Draft;
use crate::model::handover::planned::left_by;
use crate::pages::prelude::*;

pub fn new_page(duplicate_of: Option<String>) -> AnyView {
    let clients = State::get().clients;
    let Some(id) = duplicate_of else {
        let lead = tr!(
            "Turbonomic generates the ID and the secret. A client cannot be edited after it is \
             created."
        );
        return page(Draft::default(), lead.into(), None);
    };
    with_client(id, WhenDeleted::Stay, move |client| {
        let lead = tr!(
            "The settings are copied from “{name}”. The original client is not changed.",
            name = client.short_label()
        );
        page(Draft::replacement_of(&client, &clients.fleet()), lead, None)
    })
}

pub fn recreate_page(draft: Draft, revoked_id: Option<String>) -> AnyView {
    let lead = tr!(
        "The settings are filled in. Create the client, then give its consumer the new ID and secret."
    );
    page(draft.with_defaults(), lead.into(), revoked_id)
}

fn page(initial: Draft, lead: String, revoked_id: Option<String>) -> AnyView {
    let inventory = State::get().clients.inventory().read_untracked();
    let inherited = revoked_id.as_ref().map(|id| left_by(id, &inventory)).unwrap_or_default();
    view! {
        <PageHeader title=tr!("New client") lead back=back_to_list() />
        <ClientForm initial inherited revoked_id />
    }
    .into_any()
}
