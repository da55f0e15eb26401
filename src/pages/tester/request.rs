//! Step 1: getting a token with an ID and a secret.

use super::SentRequest;
use crate::model::client::Method;
use crate::model::client::role::{self, OBSERVER};
use crate::model::client::secret::Secret;
use crate::model::token::request::TokenRequest;
use crate::pages::form::role_select::RoleSelect;
use crate::pages::prelude::*;
use crate::pages::tester::problem::ProblemNotice;

/// The form's values. The role and the method come from the listed client until the user changes
/// them.
#[derive(Clone, Copy)]
struct Entries {
    id: RwSignal<String>,
    secret: RwSignal<String>,
    chosen_role: RwSignal<Option<String>>,
    chosen_method: RwSignal<Option<Method>>,
    listed: Memo<Option<Arc<Client>>>,
}

impl Entries {
    fn new(client_id: String) -> Self {
        let clients = State::get().clients;
        let id = kept_signal(client_id);
        Self {
            id,
            secret: kept_signal(String::new()),
            chosen_role: kept_signal(None),
            chosen_method: kept_signal(None),
            listed: Memo::new(move |_| clients.get(&tidy(&id.read()))),
        }
    }

    fn role(self) -> String {
        let listed = || self.listed.get()?.role();
        self.chosen_role.get().or_else(listed).unwrap_or_else(|| OBSERVER.into())
    }

    fn method(self) -> Method {
        let listed = || self.listed.get()?.usable_methods().first().copied();
        self.chosen_method.get().or_else(listed).unwrap_or(Method::Basic)
    }

    /// None while a field is empty or wrong.
    fn request(self) -> Option<TokenRequest> {
        let client_id = tidy(&self.id.read());
        let secret = Secret::new(tidy(&self.secret.read()));
        if client_id.is_empty() || secret.expose().is_empty() {
            return None;
        }
        let role = role::parse(&self.role()).ok()?;
        Some(TokenRequest { client_id, secret, role, method: self.method() })
    }
}

#[component]
pub fn RequestForm(client: Option<String>) -> impl IntoView {
    let session = State::get().session;
    let tester = Work::get().tester;
    let entries = Entries::new(client.unwrap_or_default());
    let was_submitted = kept_signal(false);
    let task = ViewTask::new();
    let sent = kept_signal(None);
    let outcome = kept_signal(None);
    let submit = move |()| {
        was_submitted.set(true);
        let Some(request) = entries.request() else { return };
        if task.is_pending() {
            return;
        }
        outcome.set(None);
        // Drop the previous token, so that it is not mistaken for the result of this request.
        tester.drop_token();
        sent.set(Some(request.masked(&session.instance().token_path)));
        task.start(async move {
            let result = tester.request_token(&request).await;
            outcome.set(Some(result.map(|token| tester.keep(token))));
        });
    };
    let status = text_of(move || match outcome.get() {
        Some(Ok(())) => Some(tr!("Got a token.")),
        Some(Err(_)) => None,
        None => task.is_pending().then(|| tr!("Requesting…")),
    });
    let failure = move || {
        let problem = outcome.get()?.err()?;
        Some(view! { <ProblemNotice title=tr!("No token") problem /> })
    };
    view! {
        <Form on_submit=submit>
            <Fields entries was_submitted />
            <div class="actions">
                <Button
                    label=tr!("Request token")
                    look=Look::Primary
                    is_busy=move || task.is_pending()
                />
                <span class="muted" role="status" prop:textContent=status></span>
            </div>
        </Form>
        {live(failure)}
        <SentRequest label=tr!("Token request") sent />
    }
}

#[component]
fn Fields(entries: Entries, was_submitted: RwSignal<bool>) -> impl IntoView {
    let required = move |value: RwSignal<String>, message: &'static str| {
        let is_missing = move || was_submitted.get() && tidy(&value.read()).is_empty();
        Notes::default().error(text_if(message, is_missing))
    };
    let id_hint = text_of(move || {
        Some(tr!("This ID belongs to “{name}”.", name = entries.listed.get()?.short_label()))
    });
    let role_error =
        text_of(
            move || if was_submitted.get() { role::parse(&entries.role()).err() } else { None },
        );
    let method_choice = move |method: Method| {
        view! {
            <Choice
                group="method"
                label=method.label()
                is_checked=move || entries.method() == method
                on_change=move |_| entries.chosen_method.set(Some(method))
            />
        }
    };
    let methods = Method::ALL.map(method_choice).collect_view();
    view! {
        <TextField
            label=tr!("Client ID")
            kind=Kind::Code
            value=entries.id
            on_input=move |typed| entries.id.set(typed)
            notes=required(entries.id, tr!("Enter the client ID.")).hint(id_hint)
        />
        <SecretField
            label=tr!("Client secret")
            value=entries.secret
            is_revealed=RwSignal::new(false)
            on_input=move |typed| entries.secret.set(typed)
            notes=required(entries.secret, tr!("Enter the client secret."))
        />
        <RoleSelect
            value=text(move || entries.role())
            on_change=move |name| entries.chosen_role.set(Some(name))
            error=role_error
            notes=Notes::default()
                .hint(tr!("The role is sent as the scope, and must match the client's role."))
        />
        <ChoiceGroup legend=tr!("Method")>{methods}</ChoiceGroup>
    }
}
