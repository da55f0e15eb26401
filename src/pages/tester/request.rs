use leptos::prelude::*;

use super::SentRequest;
use crate::model::client::Method;
use crate::model::client::role::{self, OBSERVER};
use crate::model::client::secret::Secret;
use crate::model::text::tidy;
use crate::model::token::request::TokenRequest;
use crate::pages::shared::problem::ProblemNotice;
use crate::pages::shared::role_select::RoleSelect;
use crate::state::State;
use crate::state::tester::Problem;
use crate::ui::{
    Button, Choice, ChoiceGroup, Form, Kind, Look, Notes, SecretField, TextField, ViewTask, live,
    text, text_if, text_of,
};

#[component]
pub fn RequestForm(client: Option<String>) -> impl IntoView {
    let State { tester, clients, session, .. } = State::get();
    let id = RwSignal::new(client.unwrap_or_default());
    let secret = RwSignal::new(String::new());
    let listed = Memo::new(move |_| Some(clients.fleet().get(&tidy(&id.read()))?.client.clone()));
    // Role and method follow the listed client until the user chooses for themselves.
    let chosen_role = RwSignal::new(None::<String>);
    let chosen_method = RwSignal::new(None::<Method>);
    let role = text(move || {
        chosen_role.get().or_else(|| listed.get()?.role()).unwrap_or_else(|| OBSERVER.into())
    });
    let method = move || {
        chosen_method
            .get()
            .or_else(|| listed.get()?.usable_methods().first().copied())
            .unwrap_or(Method::Basic)
    };
    let was_submitted = RwSignal::new(false);
    let task = ViewTask::new();
    let sent = RwSignal::new(String::new());
    let outcome = RwSignal::new(None::<Result<(), Problem>>);

    let required = move |value: RwSignal<String>, message: &'static str| {
        Notes::default()
            .error(text_if(message, move || was_submitted.get() && tidy(&value.read()).is_empty()))
    };
    let submit = move |()| {
        was_submitted.set(true);
        let Ok(role) = role::parse(&role.get()) else { return };
        let request = TokenRequest {
            client_id: tidy(&id.read()),
            secret: Secret::new(tidy(&secret.read())),
            role,
            method: method(),
        };
        if task.is_pending() || request.client_id.is_empty() || request.secret.expose().is_empty() {
            return;
        }

        outcome.set(None);
        // A token from before must not pass for this request's.
        tester.drop_token();
        sent.set(request.masked(&session.instance().token_path));
        task.start(async move {
            let result = tester.request_token(&request).await;
            outcome.set(Some(result.map(|token| tester.keep(token))));
        });
    };
    let method_choice = move |choice: Method| {
        view! {
            <Choice
                group="method"
                label=choice.label()
                is_checked=move || method() == choice
                on_change=move |_| chosen_method.set(Some(choice))
            />
        }
    };
    let listed_hint = move || {
        listed
            .get()
            .map(|client| format!("This is “{}”.", client.short_label()))
            .unwrap_or_default()
    };
    let status = move || match outcome.get() {
        _ if task.is_pending() => "Requesting…".into(),
        Some(Ok(())) => "Got a token.".into(),
        _ => String::new(),
    };
    view! {
        <Form on_submit=submit>
            <TextField
                label=tr!("Client ID")
                kind=Kind::Code
                value=id
                on_input=move |typed| id.set(typed)
                notes=required(id, "Enter the client ID.").hint(text(listed_hint))
            />
            <SecretField
                label=tr!("Client secret")
                value=secret
                is_revealed=RwSignal::new(false)
                on_input=move |typed| secret.set(typed)
                notes=required(secret, "Enter the client secret.")
            />
            <RoleSelect
                value=role
                on_change=move |name| chosen_role.set(Some(name))
                error=text_of(move || {
                    role::parse(&role.get()).err().filter(|_| was_submitted.get())
                })
                notes=Notes::default()
                    .hint(tr!("Sent as the scope. It must be the client's own role."))
            />
            <ChoiceGroup legend=tr!(
                "Method"
            )>{Method::ALL.map(method_choice).collect_view()}</ChoiceGroup>
            <div class="actions">
                <Button
                    label=tr!("Request token")
                    look=Look::Primary
                    is_busy=move || task.is_pending()
                />
                <span class="muted" role="status" prop:textContent=text(status)></span>
            </div>
        </Form>
        {live(move || Some(
            view! { <ProblemNotice title=tr!("No token") problem=outcome.get()?.err()? /> },
        ))}
        <SentRequest label=tr!("Token request") sent />
    }
}
