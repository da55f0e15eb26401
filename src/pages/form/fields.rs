//! The form for a new client, or for a replacement.

use super::least_role::LeastRole;
use crate::model::client::draft::{ADMINISTRATOR_ONLY, Draft, DraftError, Field};
use crate::model::client::warning::Warning;
use crate::model::client::{Method, lifetime, role};
use crate::model::handover::{PURPOSES, PlannedClient, Purpose};
use crate::model::inventory::Facts;
use crate::pages::form::role_select::RoleSelect;
use crate::pages::inventory::{Input, RemarkFields};
use crate::pages::prelude::*;
use crate::pages::requests::create_notices::CreateNotices;

/// The draft's errors and warnings. Each field shows the ones that concern it.
#[derive(Clone, Copy)]
struct Remarks {
    /// Empty until the form has been submitted.
    errors: Memo<Vec<DraftError>>,
    warnings: Memo<Vec<Warning>>,
}

impl Remarks {
    fn error(self, field: Field) -> Signal<String> {
        text_of(move || self.errors.get().into_iter().find(|error| error.field() == field))
    }

    fn notes(self, field: Field) -> Notes {
        let own = move || self.warnings.get().into_iter().filter(move |(own, _)| *own == field);
        let warning = text(move || sentences(own().map(|(_, objection)| objection)));
        Notes::default().warning(warning).error(self.error(field))
    }
}

/// `replaces` is the old client, when the form creates a replacement.
#[component]
pub fn ClientForm(
    initial: Draft,
    inherited: Facts,
    #[prop(optional)] replaces: Option<Arc<Client>>,
    #[prop(optional_no_strip)] revoked_id: Option<String>,
) -> impl IntoView {
    let State { session, clients, .. } = State::get();
    let creation = Work::get().creation;
    let initial_role = initial.role.clone();
    let draft = kept_signal(initial);
    let owner = Input::remark(&inherited.owner);
    let note = Input::remark(&inherited.note);
    let was_submitted = kept_signal(false);
    let validate = move || draft.read().validate(&session.user());
    let remarks = Remarks {
        errors: Memo::new(move |_| match validate() {
            Err(errors) if was_submitted.get() => errors,
            _ => Vec::new(),
        }),
        warnings: Memo::new(move |_| draft.read().warnings(&clients.fleet())),
    };
    let submit = move |()| {
        was_submitted.set(true);
        let (Ok(client), Some(_)) = (validate(), owner.value().and(note.value())) else { return };
        let mut facts = inherited.clone();
        owner.save_to(&mut facts.owner);
        note.save_to(&mut facts.note);
        let mut planned = PlannedClient::new(client, draft.read().purpose);
        if let Some(old) = &replaces {
            planned = planned.replacing(old, &clients.fleet());
        }
        // Another role means another kind of consumer, which needs another file.
        if planned.client.role == initial_role {
            planned.destination =
                planned.destination.with_facts(&inherited).unwrap_or(planned.destination);
        }
        creation.create(PlannedClient {
            facts: Arc::new(facts),
            // Anyone can write a link, so it cannot mark a client that exists as replaced.
            revoked_id: revoked_id.clone().filter(|id| clients.get(id).is_none()),
            ..planned
        });
    };
    focus_new_problems();
    view! {
        <Form on_submit=submit class="card client-form">
            <Purposes draft />
            <div class="stack">
                <TextField
                    label=tr!("Name")
                    value=move || draft.get().name
                    on_input=move |typed| draft.write().name = typed
                    notes=remarks
                        .notes(Field::Name)
                        .hint(
                            tr!(
                                "Name the client after the application that uses it, such as \
                             kubeturbo-prod-east."
                            ),
                        )
                />
                <RoleField draft remarks />
                <div class="field-pair">
                    <MethodsField draft remarks />
                    <LifetimeField draft remarks />
                </div>
                <RemarkFields owner note was_submitted />
                <CreateNotices />
                <Actions />
            </div>
        </Form>
    }
}

/// If the user submits with Enter from the first field, the error notice could be below the fold.
fn focus_new_problems() {
    let writes = Work::get().writes;
    let problems = Memo::new(move |_| writes.records(|records| records.problems()));
    Effect::new(move || {
        if !problems.read().is_empty() {
            focus::first_after_render(".create-problem");
        }
    });
}

#[component]
fn Purposes(draft: RwSignal<Draft>) -> impl IntoView {
    let tile = move |purpose: Option<&'static Purpose>| {
        let label = purpose.map_or(message!("Something else"), |purpose| purpose.label);
        let summary =
            purpose.map_or(message!("Choose the settings yourself."), |purpose| purpose.summary);
        view! {
            <Choice
                group="purpose"
                label=label.text()
                detail=summary.text()
                is_checked=move || draft.read().purpose == purpose
                on_change=move |_| draft.write().set_purpose(purpose)
            />
        }
    };
    let hint = tr!("Your choice fills in the settings. You can still change them.");
    view! {
        <ChoiceGroup
            legend=tr!("What is the client for?")
            class="tiles"
            notes=Notes::default().hint(hint)
        >
            {PURPOSES.into_iter().map(Some).chain([None]).map(tile).collect_view()}
        </ChoiceGroup>
    }
}

#[component]
fn RoleField(draft: RwSignal<Draft>, remarks: Remarks) -> impl IntoView {
    let session = State::get().session;
    let lacks_administrator = move || !session.user().may_create_administrators();
    let hint = move || {
        let allows = role::parse(&draft.read().role).ok().map(|name| role::allows(&name));
        let limit = lacks_administrator().then(|| ADMINISTRATOR_ONLY.text());
        sentences(allows.into_iter().chain(limit))
    };
    view! {
        <RoleSelect
            value=move || draft.get().role
            on_change=move |name| draft.write().role = name
            error=remarks.error(Field::Role)
            notes=remarks.notes(Field::Role).hint(text(hint))
            lacks_administrator
        />
        <LeastRole draft />
    }
}

#[component]
fn MethodsField(draft: RwSignal<Draft>, remarks: Remarks) -> impl IntoView {
    let choice = move |method: Method| {
        view! {
            <Choice
                label=method.label()
                detail=method.wire_name()
                is_checked=move || draft.read().methods.contains(&method)
                on_change=move |is_on| draft.write().set_method(method, is_on)
            />
        }
    };
    view! {
        <ChoiceGroup
            legend=tr!("How the application sends its secret")
            notes=remarks.notes(Field::Methods)
        >
            {Method::ALL.map(choice).collect_view()}
        </ChoiceGroup>
    }
}

#[component]
fn LifetimeField(draft: RwSignal<Draft>, remarks: Remarks) -> impl IntoView {
    let hint = move || match lifetime::parse(&draft.read().lifetime) {
        Ok(seconds) => tr!("Each token lasts {duration}.", duration = lifetime::in_words(seconds)),
        Err(error) if remarks.errors.read().is_empty() => error.to_string(),
        // The field already shows this text as its error.
        Err(_) => String::new(),
    };
    view! {
        <TextField
            label=tr!("Token lifetime")
            value=move || draft.get().lifetime
            on_input=move |typed| draft.write().lifetime = typed
            notes=remarks.notes(Field::Lifetime).hint(text(hint))
        >
            <span class="unit">{tr!("seconds, or a duration such as 10m, 1h30m, 2 days")}</span>
        </TextField>
    }
}

#[component]
fn Actions() -> impl IntoView {
    let router = State::get().router;
    let creation = Work::get().creation;
    let status = text_if(tr!("Creating…"), move || creation.is_pending());
    view! {
        <div class="actions form-actions">
            <Button
                label=tr!("Create client")
                look=Look::Primary
                is_busy=move || creation.is_pending()
            />
            <LinkButton
                label=tr!("Cancel")
                href=router.list().href()
                look=Look::Ghost
                on:click=move |_| creation.withdraw()
            />
            <span class="muted" aria-live="polite" prop:textContent=status></span>
        </div>
    }
}
