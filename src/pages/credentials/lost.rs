//! What an earlier page of this tab took with it.

use std::sync::Arc;

use leptos::prelude::*;

use crate::model::client::Client;
use crate::model::fleet::retirement::Retiree;
use crate::pages::delete::ClientList;
use crate::state::State;
use crate::ui::{Button, Look, Notice, Size, Tone, live};

#[component]
pub fn LostSecrets() -> impl IntoView {
    let State { unsaved, clients, .. } = State::get();
    let lost = Memo::new(move |_| unsaved.lost());
    let listed = Memo::new(move |_| {
        lost.read().ids.iter().filter_map(|id| clients.get(id)).collect::<Vec<_>>()
    });
    live(move || {
        let lost = lost.get();
        if lost.is_empty() {
            return None;
        }
        let unsaved_note = (!lost.ids.is_empty()).then(|| tr!(
            "{count} client's secret was not marked as saved. Unless you have it, delete the client and create it again."
            | "{count} clients' secrets were not marked as saved. Unless you have them, delete the clients and create them again."
            % lost.ids.len()
        ));
        let unanswered_note = (lost.unanswered > 0).then(|| tr!(
            "{count} create had no reply yet. Look in the list for a new client that you have no secret for."
            | "{count} creates had no reply yet. Look in the list for new clients that you have no secret for."
            % lost.unanswered
        ));
        Some(view! {
            <Notice
                tone=Tone::Error
                title=tr!("The page was closed before its secrets were saved")
                message=unsaved_note.unwrap_or_default()
            >
                <p>{unanswered_note}</p>
                {live(move || affected(listed.get()))}
                <Button
                    label=tr!("Dismiss")
                    size=Size::Small
                    on_click=move |()| unsaved.dismiss_lost()
                />
            </Notice>
        })
    })
}

fn affected(clients: Vec<Arc<Client>>) -> Option<impl IntoView> {
    if clients.is_empty() {
        return None;
    }
    let deletion = State::get().deletion;
    let rows = clients.iter().map(|client| (client.clone(), client.roles().join(" "))).collect();
    let retirees: Vec<_> =
        clients.into_iter().map(|client| Retiree { client, twin: None }).collect();
    Some(view! {
        <ClientList label=tr!("Clients with an unsaved secret") rows />
        <Button
            label=tr!("Delete these clients")
            look=Look::Danger
            size=Size::Small
            on_click=move |()| deletion.ask_about_many(&retirees)
        />
    })
}
