//! The secrets that an earlier page of this tab never confirmed as saved.

use leptos::prelude::*;

use crate::i18n::{list, sentences};
use crate::model::ledger::{Outcome, Record, RecordId};
use crate::model::text::one_line;
use crate::pages::clients::short_list::{ClientList, Remarked};
use crate::pages::delete::buttons::DeleteTheseClients;
use crate::state::State;
use crate::state::work::Work;
use crate::ui::{Button, Notice, Size, Tone, live};

#[component]
pub fn LostSecrets() -> impl IntoView {
    let writes = Work::get().writes;
    let left = Memo::new(move |_| writes.ledger().read().left_by_earlier_pages());
    live(move || {
        let (ids, records): (Vec<_>, Vec<_>) = left.get().into_iter().unzip();
        (!ids.is_empty()).then(|| notice(ids, &records))
    })
}

fn notice(ids: Vec<RecordId>, records: &[Record]) -> impl IntoView + use<> {
    let clients = State::get().clients;
    let writes = Work::get().writes;
    let client_ids: Vec<_> = records.iter().flat_map(Record::ids_without_secret).cloned().collect();
    let message = advice(client_ids.len(), records);
    // Only a secret that reached the screen can have been saved.
    let shown = ids.iter().zip(records).filter(|(_, record)| record.has_unsaved_secret());
    let shown: Vec<_> = shown.map(|(id, _)| *id).collect();
    let may_have_saved = !shown.is_empty();
    let ids = StoredValue::new(ids);
    let listed = Memo::new(move |_| clients.get_all(&client_ids));
    let client_list = move || {
        let rows: Vec<_> = listed.get().iter().map(Remarked::with_roles).collect();
        (!rows.is_empty())
            .then(|| view! { <ClientList label=tr!("Clients with an unsaved secret") rows /> })
    };
    let confirm_label = if shown.len() == 1 {
        tr!("I have saved the secret")
    } else {
        tr!("I have saved the secrets")
    };
    let confirm = move |()| writes.confirm_saved(&shown);
    view! {
        <Notice tone=Tone::Error title=tr!("Some secrets may not have been saved") message>
            {live(client_list)}
            <div class="actions">
                {may_have_saved
                    .then(|| {
                        view! { <Button label=confirm_label size=Size::Small on_click=confirm /> }
                    })} {live(move || view! { <DeleteTheseClients clients=listed.get() /> })}
                <Button
                    label=tr!("Dismiss")
                    size=Size::Small
                    on_click=move |()| writes.dismiss(&ids.get_value())
                />
            </div>
        </Notice>
    }
}

fn advice(client_count: usize, records: &[Record]) -> String {
    let mut advice = Vec::new();
    if client_count > 0 {
        advice.push(tr!(
            "This tab was reloaded, restored or duplicated before the secret of {count} client was confirmed \
             as saved. If you do not have the secret, delete the client and create it again."
                | "This tab was reloaded, restored or duplicated before the secrets of {count} clients were \
               confirmed as saved. If you do not have the secrets, delete the clients and create \
               them again."
                    % client_count
        ));
    }
    let unanswered: Vec<_> =
        records.iter().filter(|record| record.outcome == Outcome::Unknown).collect();
    if !unanswered.is_empty() {
        advice.push(tr!(
            "{count} request to create a client had no response. Look in the list for a new \
             client whose secret you do not have."
                | "{count} requests to create a client had no response. Look in the list for new \
               clients whose secrets you do not have."
                    % unanswered.len()
        ));
    }
    let names = one_line(
        &list(unanswered.iter().map(|record| &record.name).filter(|name| !name.is_empty())),
        200,
    );
    if !names.is_empty() {
        advice.push(tr!("Look for these names: {names}.", names));
    }
    sentences(advice)
}
