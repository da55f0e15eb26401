use std::sync::Arc;

use leptos::prelude::*;

use super::Verdicts;
use super::least_role::LeastRole;
use crate::browser::focus;
use crate::i18n::sentences;
use crate::model::client::draft::{ADMINISTRATOR_ONLY, Draft, Field};
use crate::model::client::lifetime;
use crate::model::client::role;
use crate::model::client::{Client, Method};
use crate::model::handover::{PURPOSES, Purpose};
use crate::model::plan::PlannedClient;
use crate::pages::shared::role_select::RoleSelect;
use crate::state::State;
use crate::ui::{
    Button, Choice, ChoiceGroup, Form, LinkButton, Look, Notes, TextField, text, text_if, text_of,
};

/// `replaces` is the client that the new one is the twin of.
#[component]
pub fn ClientForm(
    initial: Draft,
    #[prop(optional)] replaces: Option<Arc<Client>>,
) -> impl IntoView {
    let State { session, clients, creation, verdicts, router, .. } = State::get();
    let draft = RwSignal::new(initial);
    let was_submitted = RwSignal::new(false);
    let validate = move || draft.get().validate(&session.user());
    let error = move |field: Field| {
        text_of(move || {
            let errors = validate().err().filter(|_| was_submitted.get())?;
            errors.into_iter().find(|error| error.field() == field)
        })
    };
    let warning = move |field: Field| {
        text(move || {
            let warnings = draft.read().warnings(&clients.fleet());
            sentences(warnings.iter().filter(|warning| warning.field() == field))
        })
    };
    let notes = move |field| Notes::default().warning(warning(field)).error(error(field));
    let submit = move |()| {
        was_submitted.set(true);
        if let Ok(client) = validate() {
            let purpose = draft.read().purpose;
            creation.create(PlannedClient {
                purpose,
                replaces: replaces.clone(),
                ..PlannedClient::new(client)
            });
        }
    };
    let method_choice = move |method: Method| {
        view! {
            <Choice
                label=method.label()
                detail=method.wire_name()
                is_checked=move || draft.read().methods.contains(&method)
                on_change=move |is_on| draft.write().set_method(method, is_on)
            />
        }
    };
    let news = Memo::new(move |_| verdicts.news());
    // After Enter in the first field, the failure would stand below the fold.
    Effect::new(move || {
        if !news.read().is_empty() {
            focus::after_render(|| {
                focus::first(".verdict");
            });
        }
    });
    let lacks_administrator = move || !session.user().may_create_administrators();
    let role_hint = move || {
        let allows = role::parse(&draft.get().role).map_or("", |name| role::allows(&name));
        if lacks_administrator() { format!("{allows} {ADMINISTRATOR_ONLY}") } else { allows.into() }
    };
    let lifetime_hint = move || match lifetime::parse(&draft.get().lifetime) {
        Ok(seconds) => format!("Each token lasts {}.", lifetime::in_words(seconds)),
        Err(_) if was_submitted.get() => String::new(),
        Err(error) => error.to_string(),
    };
    view! {
        <Form on_submit=submit class="card client-form">
            <Purposes draft />
            <TextField
                label=tr!("Name")
                value=move || draft.get().name
                on_input=move |typed| draft.write().name = typed
                notes=notes(Field::Name).hint(tr!("Say what uses it, such as kubeturbo-prod-east."))
            />
            <RoleSelect
                value=move || draft.get().role
                on_change=move |name| draft.write().role = name
                error=error(Field::Role)
                notes=notes(Field::Role).hint(text(role_hint))
                lacks_administrator
            />
            <LeastRole on_advice=move |role: &str| draft.write().role = role.into() />
            <ChoiceGroup
                legend=tr!("How the consumer sends its secret")
                notes=notes(Field::Methods)
            >
                {Method::ALL.map(method_choice).collect_view()}
            </ChoiceGroup>
            <TextField
                label=tr!("Token lifetime")
                value=move || draft.get().lifetime
                on_input=move |typed| draft.write().lifetime = typed
                notes=notes(Field::Lifetime).hint(text(lifetime_hint))
            >
                <span class="unit">"seconds, or 10m, 1h30m, 2 days"</span>
            </TextField>
            <Verdicts />
            <div class="actions">
                <Button
                    label=tr!("Create client")
                    look=Look::Primary
                    is_busy=move || creation.is_pending()
                />
                <LinkButton label=tr!("Cancel") href=router.list().href() look=Look::Ghost />
                <span
                    class="muted"
                    aria-live="polite"
                    prop:textContent=text_if("Creating…", move || creation.is_pending())
                ></span>
            </div>
        </Form>
    }
}

#[component]
fn Purposes(draft: RwSignal<Draft>) -> impl IntoView {
    let tile = move |purpose: Option<&'static Purpose>| {
        view! {
            <Choice
                group="purpose"
                label=purpose.map_or(tr!("Something else"), |purpose| purpose.label.text())
                detail=purpose
                    .map_or(tr!("Choose the settings yourself."), |purpose| purpose.summary.text())
                is_checked=move || draft.read().purpose == purpose
                on_change=move |_| draft.write().set_purpose(purpose)
            />
        }
    };
    view! {
        <ChoiceGroup
            legend=tr!("What is it for?")
            class="tiles"
            notes=Notes::default()
                .hint(tr!("This fills in the settings below, and you can still change them."))
        >
            {PURPOSES.into_iter().map(Some).chain([None]).map(tile).collect_view()}
        </ChoiceGroup>
    }
}
