use leptos::prelude::*;

use super::Verdicts;
use super::least_role::LeastRole;
use crate::browser::focus;
use crate::model::client::Method;
use crate::model::client::draft::{ADMINISTRATOR_ONLY, Draft, Messages};
use crate::model::client::lifetime;
use crate::model::client::role;
use crate::model::handover::{CONSUMERS, Consumer};
use crate::pages::shared::role_select::RoleSelect;
use crate::state::State;
use crate::ui::{Button, Choice, ChoiceGroup, Form, LinkButton, Notes, TextField, text, text_if};

/// `replaces` is the ID of the client that the new one is the twin of.
#[component]
pub fn ClientForm(initial: Draft, #[prop(optional)] replaces: Option<String>) -> impl IntoView {
    let State { session, clients, creation, router, .. } = State::get();
    let consumer = RwSignal::new(Consumer::implied_by(&initial.role));
    let draft = RwSignal::new(initial);
    let was_submitted = RwSignal::new(false);
    let validate = move || draft.get().validate(&session.user());
    let error = move |field: fn(Messages) -> String| {
        text(move || {
            validate().err().filter(|_| was_submitted.get()).map(field).unwrap_or_default()
        })
    };
    let warning = move |field: fn(Messages) -> String| {
        text(move || field(draft.get().warnings_for(consumer.get(), &clients.fleet.get())))
    };
    let notes = move |field: fn(Messages) -> String| {
        Notes::default().warning(warning(field)).error(error(field))
    };
    let submit = move |()| {
        was_submitted.set(true);
        if let Ok(client) = validate() {
            creation.create(client, consumer.get(), replaces.clone());
        }
    };
    // After Enter in the first field, the failure would stand below the fold.
    Effect::new(move || {
        if !creation.verdicts.read().is_empty() {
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
            <Presets draft consumer />
            <TextField
                label="Name"
                value=move || draft.get().name
                on_input=move |typed| draft.write().name = typed
                notes=notes(|messages| messages.name)
                    .hint("Say what uses it, such as kubeturbo-prod-east.")
            />
            <RoleSelect
                value=move || draft.get().role
                on_change=move |name| draft.write().role = name
                error=error(|messages| messages.role)
                notes=notes(|messages| messages.role).hint(text(role_hint))
                lacks_administrator
            />
            <LeastRole on_advice=move |role: &str| draft.write().role = role.into() />
            <ChoiceGroup
                legend="How the consumer sends its secret"
                notes=notes(|messages| messages.methods)
            >
                <Choice
                    label=Method::Basic.label()
                    detail=Method::Basic.wire_name()
                    is_checked=move || draft.get().basic
                    on_change=move |is_on| draft.write().basic = is_on
                />
                <Choice
                    label=Method::Post.label()
                    detail=Method::Post.wire_name()
                    is_checked=move || draft.get().post
                    on_change=move |is_on| draft.write().post = is_on
                />
            </ChoiceGroup>
            <TextField
                label="Token lifetime"
                value=move || draft.get().lifetime
                on_input=move |typed| draft.write().lifetime = typed
                notes=notes(|messages| messages.lifetime).hint(text(lifetime_hint))
            >
                <span class="unit">"seconds, or 10m, 1h30m, 2 days"</span>
            </TextField>
            <Verdicts />
            <div class="actions">
                <Button label="Create client" look="primary" is_busy=creation.is_pending />
                <LinkButton label="Cancel" href=router.list().href() look="ghost" />
                <span
                    class="muted"
                    aria-live="polite"
                    prop:textContent=text_if("Creating…", move || creation.is_pending.get())
                ></span>
            </div>
        </Form>
    }
}

#[component]
fn Presets(draft: RwSignal<Draft>, consumer: RwSignal<Option<&'static Consumer>>) -> impl IntoView {
    let preset = move |own: Option<&'static Consumer>| {
        let choose = move |_| {
            consumer.set(own);
            if let Some(own) = own {
                draft.write().take_preset(own);
            }
        };
        view! {
            <Choice
                group="purpose"
                label=own.map_or("Something else", |own| own.label)
                detail=own.map_or("Choose the settings yourself.", |own| own.summary)
                is_checked=move || consumer.get() == own
                on_change=choose
            />
        }
    };
    view! {
        <ChoiceGroup
            legend="What is it for?"
            class="tiles"
            notes=Notes::default()
                .hint("This fills in the settings below, and you can still change them.")
        >
            {CONSUMERS.into_iter().map(Some).chain([None]).map(preset).collect_view()}
        </ChoiceGroup>
    }
}
