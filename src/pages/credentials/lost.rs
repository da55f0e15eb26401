//! The secrets that another page of this browser never confirmed as saved.

use crate::model::fleet::query::{Filter, Query};
use crate::model::inventory::RequestId;
use crate::model::ledger::{Record, UnsavedSecret};
use crate::pages::clients::short_list::{ClientList, Remarked};
use crate::pages::prelude::*;

#[component]
pub fn LostSecrets() -> impl IntoView {
    let writes = Work::get().writes;
    let unsaved = Memo::new(move |_| writes.records(|records| records.unsaved_elsewhere()));
    live(move || Some(unsaved.get()).filter(|records| !records.is_empty()).map(notice))
}

/// Another tab may still be showing these secrets, so the notice offers no deletion.
fn notice(records: Vec<(RequestId, Record)>) -> impl IntoView {
    let clients = State::get().clients;
    let writes = Work::get().writes;
    let with_names = records.iter().flat_map(|(request, record)| {
        record.unsaved_ids().map(|id| {
            (UnsavedSecret { request: *request, client_id: id.clone() }, record.name.clone())
        })
    });
    let (secrets, names): (Vec<_>, Vec<_>) = with_names.unzip();
    let client_ids = secrets.iter().map(|secret| secret.client_id.clone());
    let ids_and_names = StoredValue::new(client_ids.clone().zip(names).collect::<Vec<_>>());
    let filter = Filter { ids: client_ids.collect(), ..Filter::default() };
    let href = Route::Clients(Query { filter, ..Query::default() }).href();
    let count = ids_and_names.read_value().len();
    let message = tr!(
        "The secret of {count} client was not confirmed as saved, in another tab or before this page \
         was loaded. If another tab still shows the secret, save it there. If nobody has it, replace \
         the client."
            | "The secrets of {count} clients were not confirmed as saved, in another tab or before \
               this page was loaded. If another tab still shows the secrets, save them there. If \
               nobody has them, replace the clients."
                % count
    );
    // The record names a client even when the list cannot be read.
    let client_list = move || {
        let row = |(id, name): (String, String)| {
            let recorded = Client { id, name, ..Client::default() };
            Remarked::with_roles(&clients.get(&recorded.id).unwrap_or(recorded.into()))
        };
        let rows = ids_and_names.get_value().into_iter().map(row).collect();
        view! { <ClientList label=tr!("Clients with an unsaved secret") rows has_links=true /> }
    };
    let ids: Vec<_> = records.iter().map(|(id, _)| *id).collect();
    view! {
        <Notice tone=Tone::Error title=tr!("Some secrets may not have been saved") message>
            {live(client_list)}
            <div class="actions">
                <Button
                    label=saved_label(count)
                    on_click=move |()| writes.confirm_saved(secrets.clone())
                />
                <a href=href>{tr!("Show in the list")}</a>
                <Button label=tr!("Dismiss") on_click=move |()| writes.dismiss(&ids) />
            </div>
        </Notice>
    }
}

pub fn saved_label(count: usize) -> &'static str {
    if count == 1 { tr!("I have saved the secret") } else { tr!("I have saved the secrets") }
}

#[component]
pub fn NoRecordWarning() -> impl IntoView {
    let inventory = State::get().clients.inventory();
    let has_failed = Memo::new(move |_| inventory.read().unstored().requests > 0);
    let warning = tr!(
        "The browser's storage is full or blocked. If this page reloads or closes, no record of an \
         unsaved secret will be left."
    );
    live(move || has_failed.get().then(|| note_line(Tone::Warning, warning.into())))
}
