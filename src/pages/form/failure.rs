use std::sync::Arc;

use leptos::prelude::*;

use crate::model::client::Client;
use crate::model::text::one_line;
use crate::pages::shared::client_facts::{code, created};
use crate::state::State;
use crate::state::creation::{Aftermath, Failure};
use crate::state::deletion::Target;
use crate::ui::{Button, Notice, Tone, live};

/// Why the last create brought no secret, and what it may have left behind.
#[component]
pub fn CreateFailure() -> impl IntoView {
    let State { creation, clients, deletion, .. } = State::get();
    let offer = move |client: Arc<Client>| {
        view! {
            <div class="actions">
                {code(&client.id)} {created(&client)}
                <Button label="Delete this client" look="danger small" on_click=move |()| deletion.ask(Target::One(client.clone())) />
            </div>
        }
        .into_any()
    };
    live(move || {
        let Some(Failure { name, error, aftermath }) = creation.failure.get() else {
            return ().into_any();
        };
        let mut offers = Vec::new();
        let (verdict, advice) = match aftermath {
            Aftermath::NotCreated => ("was not created", ""),
            Aftermath::NotListed => (
                "seems not to have been created",
                "The list has no new client of that name, so you can try again.",
            ),
            Aftermath::Unknown => (
                "may or may not have been created",
                "The list could not be read either. Look there before you try again.",
            ),
            Aftermath::SecretLost(orphans) => {
                let fleet = clients.fleet.get();
                offers.extend(
                    orphans.into_iter().filter(|orphan| fleet.get(&orphan.id).is_some()).map(offer),
                );
                if offers.is_empty() {
                    return ().into_any();
                }
                (
                    "was created, but its secret is lost",
                    "The reply never arrived, and a secret is given only once. Delete the client, then create it again.",
                )
            }
        };
        view! {
            <div id="create-failure" tabindex="-1">
                <Notice tone=Tone::Error title=format!("“{}” {verdict}", one_line(&name, 60)) message=advice>
                    <p>{error.to_string()}</p>
                    {offers}
                    <Button label="Dismiss" look="small" on_click=move |()| creation.dismiss_failure() />
                </Notice>
            </div>
        }
        .into_any()
    })
}
