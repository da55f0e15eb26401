//! The shell: the session gate, the routes, and the dialogs that outlive a route.

use leptos::prelude::*;

use crate::api::ApiError;
use crate::browser::{focus, page};
use crate::model::instance::Instance;
use crate::model::route::Route;
use crate::pages::bulk_delete::BulkDeleteDialog;
use crate::pages::client::ClientPage;
use crate::pages::credentials::CredentialsDialog;
use crate::pages::delete::DeleteDialog;
use crate::pages::form::{CreateFailure, NewPage};
use crate::pages::header::{Header, SessionHeader, VersionWarning};
use crate::pages::list::ListPage;
use crate::pages::replace::ReplacePage;
use crate::pages::sign_in::{SignInAgainDialog, SignInPage};
use crate::pages::tester::TesterPage;
use crate::pages::unavailable::{BadSettings, NotFound, RoleTooLow, Unreachable};
use crate::state::State;
use crate::state::deletion::Target;
use crate::state::session::Status;
use crate::ui::{Button, Icon, When, live, text};

pub fn mount() {
    let settings = page::take_over_from_loader().unwrap_or_else(|| "{}".into());
    mount_to_body(move || match Instance::from_settings(&settings, &page::origin()) {
        Ok(instance) => view! { <App instance /> }.into_any(),
        Err(reason) => without_session(view! { <BadSettings reason /> }.into_any()),
    });
}

/// The part of the session's status that decides what is on screen.
#[derive(Clone, PartialEq)]
enum Gate {
    Checking,
    Unreachable(ApiError),
    SignedOut { by_choice: bool },
    Open,
}

#[component]
fn App(instance: Instance) -> impl IntoView {
    let State { session, creation, deletion, .. } = State::start(instance);
    let gate = Memo::new(move |_| match session.status.get() {
        Status::Checking => Gate::Checking,
        Status::Unreachable(error) => Gate::Unreachable(error),
        Status::SignedOut { by_choice } => Gate::SignedOut { by_choice },
        Status::SignedIn { .. } => Gate::Open,
    });
    let screen = move || match gate.get() {
        Gate::Checking => {
            without_session(view! { <p class="loading" role="status">"Loading…"</p> }.into_any())
        }
        Gate::Unreachable(error) => without_session(view! { <Unreachable error /> }.into_any()),
        Gate::SignedOut { by_choice } => {
            without_session(view! { <SignInPage has_signed_out=by_choice /> }.into_any())
        }
        Gate::Open => view! { <Workspace /> }.into_any(),
    };
    // Dialogs stand in the order that they stack. Signing in waits until a secret has been saved.
    view! {
        {live(screen)}
        {live(move || match deletion.target.get() {
            Some(Target::One(client)) => view! { <DeleteDialog client /> }.into_any(),
            Some(Target::Many(clients)) => view! { <BulkDeleteDialog clients /> }.into_any(),
            None => ().into_any(),
        })}
        <When is=move || session.is_expired() && creation.handover.get().is_none()><SignInAgainDialog /></When>
        {live(move || creation.handover.get().map(|handover| view! { <CredentialsDialog handover /> }.into_any()).into_any())}
    }
}

fn without_session(content: AnyView) -> AnyView {
    view! { <Header /> <main class="stack">{content}</main> }.into_any()
}

#[component]
fn Workspace() -> impl IntoView {
    let State { session, router, creation, toast, .. } = State::get();
    let may_manage = Memo::new(move |_| session.user().may_manage_clients());
    let has_form = move || {
        matches!(router.screen.get(), Route::New { .. } | Route::Replace { twin: None, .. })
    };
    let screen = move || match router.screen.get() {
        Route::Token { client } => view! { <TesterPage client /> }.into_any(),
        Route::NotFound => view! { <NotFound /> }.into_any(),
        _ if !may_manage.get() => view! { <RoleTooLow /> }.into_any(),
        Route::Clients(_) => view! { <ListPage /> }.into_any(),
        Route::Client { id } => view! { <ClientPage id /> }.into_any(),
        Route::New { duplicate_of } => view! { <NewPage duplicate_of /> }.into_any(),
        Route::Replace { id, twin } => view! { <ReplacePage id twin /> }.into_any(),
    };
    Effect::new(move || {
        router.screen.track();
        creation.leave_form();
        focus::after_render(page::go_to_heading);
    });
    view! {
        <SessionHeader />
        <main class="stack">
            <VersionWarning />
            <When is=move || !has_form()><CreateFailure /></When>
            {live(screen)}
            <div class="toast" role="status">
                <When is=move || !toast.message.get().is_empty()>
                    {Icon::Check.view()}
                    <p>{text(move || toast.message.get())}</p>
                    <Button label="Dismiss message" look="ghost icon-only small" icon=Icon::Close on_click=move |()| toast.clear() />
                </When>
            </div>
        </main>
    }
}
