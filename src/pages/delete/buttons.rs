//! Buttons that notices use to offer deleting clients that have no saved secret.

use crate::model::fleet::to_delete::ToDelete;
use crate::pages::prelude::*;
use crate::state::writes::delete_dialog::Question;

#[component]
pub fn DeleteThisClient(client: Arc<Client>) -> impl IntoView {
    let clients = State::get().clients;
    let deletion = Work::get().deletion;
    let on_click =
        move |()| deletion.ask(Question::One(ToDelete::in_fleet(&client, &clients.fleet())));
    view! { <Button label=tr!("Delete this client") look=Look::Danger size=Size::Small on_click /> }
}

#[component]
pub fn DeleteTheseClients(clients: Vec<Arc<Client>>) -> impl IntoView {
    let list = State::get().clients;
    let deletion = Work::get().deletion;
    match clients.as_slice() {
        [] => return ().into_any(),
        [only] => return view! { <DeleteThisClient client=only.clone() /> }.into_any(),
        _ => {}
    }
    let label = tr!("Delete these {number} clients", number = crate::i18n::number(clients.len()));
    let on_click = move |()| {
        let fleet = list.fleet();
        deletion
            .ask_many(clients.iter().map(|client| ToDelete::in_fleet(client, &fleet)).collect());
    };
    view! { <Button label look=Look::Danger size=Size::Small on_click /> }.into_any()
}
