//! The snippets on a client's page. The formats that contain the secret need the user to paste it.

use super::encryption::Encryption;
use super::snippets::Snippets;
use crate::model::client::secret::Secret;
use crate::model::handover::PlannedClient;
use crate::model::token::request::TokenRequest;
use crate::pages::prelude::*;
use crate::pages::tester::problem::ProblemNotice;

#[component]
pub fn LaterSnippets(entry: Arc<Entry>) -> impl IntoView {
    let (clients, tester) = (State::get().clients, Work::get().tester);
    let entry = StoredValue::new(entry);
    let (typed, is_revealed) = (RwSignal::new(String::new()), RwSignal::new(false));
    let (checked, problem) = (RwSignal::new(None), RwSignal::new(None));
    let (task, encryption) = (ViewTask::dispensable(), Encryption::new());
    let check = move |()| {
        let (client, secret) =
            (entry.read_value().client.clone(), Secret::new(tidy(&typed.read())));
        task.start(async move {
            match tester
                .request_token(&TokenRequest::of(&client, &secret, client.preferred_method()))
                .await
            {
                Ok(_) => checked.set(Some(secret)),
                Err(reason) => problem.set(Some(reason)),
            }
        });
    };
    let on_input = move |text: String| {
        let is_pasted = !text.is_empty()
            && !typed.read().starts_with(&text)
            && text.chars().count().abs_diff(typed.read().chars().count()) != 1;
        task.cancel();
        typed.set(text);
        problem.set(None);
        checked.maybe_update(|secret| secret.take().is_some());
        if is_pasted {
            check(());
        }
    };
    let hint = text(move || match checked.read().is_some() {
        true => tr!("This secret works. It is not stored.").into(),
        false => tr!(
            "To get a format that contains the secret, such as a Kubernetes Secret, paste it here."
        )
        .into(),
    });
    let snippets = move || {
        let (entry, secret) = (entry.get_value(), checked.get());
        let planned = untrack(|| PlannedClient::of_existing(&entry, &clients.fleet()));
        view! { <Snippets client=entry.client.clone() secret planned is_revealed encryption /> }
    };
    view! {
        <SecretField
            label=tr!("Client secret")
            value=typed
            is_revealed
            on_input
            notes=Notes::default().hint(hint)
        >
            <Button
                label=tr!("Check secret")
                is_disabled=move || typed.read().is_empty() || checked.read().is_some()
                is_busy=move || task.is_pending()
                on_click=check
            />
        </SecretField>
        {live(move || Some(
            view! { <ProblemNotice title=tr!("No token") problem=problem.get()? /> },
        ))}
        {live(snippets)}
    }
}
