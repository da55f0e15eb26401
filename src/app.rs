//! The shell: the session gate, the routes, and the dialogs that outlive a route.

use leptos::prelude::*;
use leptos::task::spawn_local;

use crate::api::ApiError;
use crate::browser::{extension, focus, page};
use crate::model::instance::Instance;
use crate::model::instance::address::Address;
use crate::model::navigation::Route;
use crate::pages::client::ClientPage;
use crate::pages::connect::{ConnectPage, PermissionDialog};
use crate::pages::credentials::{BatchDialog, CredentialsDialog};
use crate::pages::delete::{BulkDeleteDialog, DeleteDialog};
use crate::pages::form::{NewPage, Verdicts};
use crate::pages::header::{Header, SessionHeader, VersionWarning};
use crate::pages::list::ListPage;
use crate::pages::plan::{ImportPage, RotatePage};
use crate::pages::replace::ReplacePage;
use crate::pages::sign_in::{SignInAgainDialog, SignInPage};
use crate::pages::tester::TesterPage;
use crate::pages::toast::ToastArea;
use crate::pages::unavailable::{BadSettings, NotFound, RoleTooLow, Unreachable};
use crate::state::State;
use crate::state::deletion::Target;
use crate::state::session::Status;
use crate::ui::{ErrorNotice, live};

pub fn mount() {
    let settings = page::take_over_from_loader().unwrap_or_else(|| "{}".into());
    mount_to_body(move || match Instance::from_settings(&settings, &page::origin()) {
        _ if extension::is_here() => view! { <Extension /> }.into_any(),
        Ok(instance) => view! { <App instance /> }.into_any(),
        Err(reason) => view! {
            <Bare>
                <BadSettings reason />
            </Bare>
        }
        .into_any(),
    });
}

/// Anyone can write a tab's address, so it counts only for a host that the user has allowed.
#[component]
fn Extension() -> impl IntoView {
    let (address, allowed) = (Address::from_query(&page::query()), RwSignal::new(None));
    let named = address.to_instance().ok();
    spawn_local(async move {
        allowed.set(Some(match named {
            Some(instance) if extension::is_allowed(&instance.origin).await => {
                extension::speak_as(&instance.origin).await;
                Some(instance)
            }
            _ => None,
        }));
    });
    live(move || match (allowed.get(), address.clone()) {
        (None, _) => view! { <Header /> }.into_any(),
        (Some(None), address) => view! {
            <Bare>
                <ConnectPage address />
            </Bare>
        }
        .into_any(),
        (Some(Some(instance)), _) => view! { <App instance /> }.into_any(),
    })
}

/// The part of the session's status that decides what is on screen.
#[derive(Clone, PartialEq)]
enum Gate {
    Checking,
    Unreachable(ApiError),
    SignedOut {
        by_choice: bool,
    },
    /// Another user gets fresh screens.
    Open {
        username: String,
    },
}

#[component]
fn App(instance: Instance) -> impl IntoView {
    let state = State::start(instance);
    let State { session, creation, deletion, .. } = state;
    let gate = Memo::new(move |_| match session.status.get() {
        Status::Checking => Gate::Checking,
        Status::Unreachable(error) => Gate::Unreachable(error),
        Status::SignedOut { by_choice } => Gate::SignedOut { by_choice },
        Status::SignedIn { user, .. } => Gate::Open { username: user.username },
    });
    let screen = move || match gate.get() {
        Gate::Checking => view! {
            <Bare>
                <p class="loading" role="status">
                    "Loading…"
                </p>
            </Bare>
        }
        .into_any(),
        Gate::Unreachable(error) => view! {
            <Bare>
                <Unreachable error />
            </Bare>
        }
        .into_any(),
        Gate::SignedOut { by_choice } => view! {
            <Bare>
                <SignInPage has_signed_out=by_choice />
            </Bare>
        }
        .into_any(),
        Gate::Open { .. } => view! { <Workspace /> }.into_any(),
    };
    let credentials =
        move || creation.handover.get().map(|handover| view! { <CredentialsDialog handover /> });
    let deleting = move || match deletion.target.get() {
        Some(Target::One(client)) => view! { <DeleteDialog client /> }.into_any(),
        Some(Target::Many(clients)) => view! { <BulkDeleteDialog clients /> }.into_any(),
        None => ().into_any(),
    };
    let lacks_permission = move || session.lacks_permission.get();
    // Dialogs stand in the order that they stack. The last two wait until a secret has been saved.
    view! {
        {live(screen)}
        {live(credentials)}
        <BatchDialog />
        {live(deleting)}
        <Show when=move || session.is_expired() && !lacks_permission() && !state.shows_secret()>
            <SignInAgainDialog />
        </Show>
        <Show when=move || lacks_permission() && !state.shows_secret()>
            <PermissionDialog />
        </Show>
    }
}

/// A screen without a session.
#[component]
fn Bare(children: Children) -> impl IntoView {
    view! {
        <Header />
        <main class="stack">{children()}</main>
    }
}

#[component]
fn Workspace() -> impl IntoView {
    let state = State::get();
    let State { session, router, creation, deletion, .. } = state;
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
        Route::Import => view! { <ImportPage /> }.into_any(),
        Route::Rotate => view! { <RotatePage /> }.into_any(),
    };
    Effect::new(move || {
        router.screen.track();
        creation.leave_form();
        focus::after_render(page::go_to_heading);
    });
    // The button that asked may be far below this notice.
    Effect::new(move || {
        if !deletion.withdrawal.read().is_empty() {
            focus::after_render(page::go_to_heading);
        }
    });
    view! {
        <SessionHeader />
        <main class="stack">
            <VersionWarning />
            <ErrorNotice title="Nothing was deleted" message=deletion.withdrawal />
            <Show when=move || !has_form() && !state.shows_secret()>
                <Verdicts />
            </Show>
            {live(screen)}
            <ToastArea />
        </main>
    }
}
