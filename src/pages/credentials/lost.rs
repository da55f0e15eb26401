//! The secrets that another page of this browser never confirmed as saved.

use std::collections::HashSet;
use std::sync::Arc;

use leptos::prelude::*;

use crate::model::client::Client;
use crate::model::ledger::{Record, RecordId};
use crate::pages::clients::short_list::{ClientList, Remarked};
use crate::pages::delete::buttons::DeleteTheseClients;
use crate::state::State;
use crate::state::work::Work;
use crate::ui::{Button, Notice, Size, Tone, live, note_line};

#[component]
pub fn LostSecrets() -> impl IntoView {
    let writes = Work::get().writes;
    let unsaved = Memo::new(move |_| writes.ledger().read().unsaved_elsewhere());
    live(move || Some(unsaved.get()).filter(|records| !records.is_empty()).map(notice))
}

fn notice(records: Vec<(RecordId, Record)>) -> impl IntoView {
    let clients = State::get().clients;
    let writes = Work::get().writes;
    let with_names = records.iter().flat_map(|(_, record)| {
        record.ids_without_secret().map(|id| (id.clone(), record.name.clone()))
    });
    let mut seen_ids = HashSet::new();
    let distinct = with_names.filter(|(id, _)| seen_ids.insert(id.clone()));
    let ids_and_names = StoredValue::new(distinct.collect::<Vec<_>>());
    let count = ids_and_names.read_value().len();
    let message = tr!(
        "The secret of {count} client was not confirmed as saved, in another tab or before this page \
         was loaded. If another tab still shows the secret, save it there. If nobody has it, delete \
         the client and create it again."
            | "The secrets of {count} clients were not confirmed as saved, in another tab or before \
               this page was loaded. If another tab still shows the secrets, save them there. If \
               nobody has them, delete the clients and create them again."
                % count
    );
    // The record names a client even when the list cannot be read.
    let client_list = move || {
        let row = |(id, name): (String, String)| {
            Remarked::with_roles(
                &clients
                    .get(&id)
                    .unwrap_or_else(|| Arc::new(Client { id, name, ..Client::default() })),
            )
        };
        let rows = ids_and_names.get_value().into_iter().map(row).collect();
        view! { <ClientList label=tr!("Clients with an unsaved secret") rows /> }
    };
    let listed = Memo::new(move |_| clients.get_all(&seen_ids));
    let ids: Vec<_> = records.iter().map(|(id, _)| *id).collect();
    let unconfirmed: Vec<_> =
        records.iter().filter(|(_, record)| record.is_unconfirmed()).map(|(id, _)| *id).collect();
    let confirm = (!unconfirmed.is_empty()).then(|| {
        let label = saved_label(unconfirmed.len());
        view! { <Button label size=Size::Small on_click=move |()| writes.confirm_saved(&unconfirmed) /> }
    });
    view! {
        <Notice tone=Tone::Error title=tr!("Some secrets may not have been saved") message>
            {live(client_list)}
            <div class="actions">
                {confirm} {live(move || view! { <DeleteTheseClients clients=listed.get() /> })}
                <Button
                    label=tr!("Dismiss")
                    size=Size::Small
                    on_click=move |()| writes.dismiss(&ids)
                />
            </div>
        </Notice>
    }
}

pub fn saved_label(count: usize) -> &'static str {
    if count == 1 { tr!("I have saved the secret") } else { tr!("I have saved the secrets") }
}

#[component]
pub fn NoRecordWarning() -> impl IntoView {
    let writes = Work::get().writes;
    let warning = tr!(
        "The browser's storage is full or blocked. If this page reloads or closes, no record of an \
         unsaved secret will be left."
    );
    live(move || writes.has_storage_failed().then(|| note_line(Tone::Warning, warning.into())))
}
