//! The second WebAssembly module: everything beyond signing in and the list.
//!
//! The build puts all code that only `load` can reach into that module. So the shell must use what
//! is here only through the function pointers in `WorkModule`.

use leptos::wasm_split::SplitLoaderError;

use crate::browser::page;
use crate::model::instance::address::Address;
use crate::model::plan::Row;
use crate::pages::check::{CheckPage, LeftTestClients, TestClientReminder};
use crate::pages::client::ClientPage;
use crate::pages::connect::{ConnectPage, ContainerWarning, PermissionDialog};
use crate::pages::credentials::{CredentialsDialog, LostSecrets, RunDialog};
use crate::pages::delete::DeleteDialogs;
use crate::pages::delete::revocations::Revocations;
use crate::pages::form::{new_page, recreate_page};
use crate::pages::inventory::{SettingsDialog, StorageNotice, export};
use crate::pages::list::ListAction;
use crate::pages::plan::{ImportPage, RotatePage};
use crate::pages::prelude::*;
use crate::pages::probes::ProbesPage;
use crate::pages::replace::ReplacePage;
use crate::pages::requests::create_notices::CreateNotices;
use crate::pages::requests::progress::StopWork;
use crate::pages::tester::TesterPage;
use crate::state::import::plan_run::Stage;

/// A place in the shell that shows a view from here.
#[derive(Clone)]
pub enum Slot {
    Screen(Route),
    /// Above each screen that has a session.
    Notices,
    SignInNotices,
    Dialogs,
    /// Inside a dialog that a run is waiting for.
    StopRun,
    Permission,
    /// These two come before there is an instance, so they use no context.
    Connect(Address),
    ContainerWarning(Callback<()>),
}

#[derive(Clone, Copy)]
pub struct WorkModule {
    /// Provides the `Work` context, which the other three need.
    pub start: fn(State),
    pub fill: fn(Slot) -> AnyView,
    pub perform: fn(ListAction),
    pub may_interrupt: fn() -> bool,
}

const WORK_MODULE: WorkModule =
    WorkModule { start: Work::start, fill, perform, may_interrupt: || Work::get().may_interrupt() };

#[cfg(feature = "split")]
#[leptos::wasm_split::wasm_split(work, wasm_split_path = ::leptos::wasm_split, fallible)]
pub fn load() -> Result<WorkModule, SplitLoaderError> {
    Ok(WORK_MODULE)
}

#[cfg(not(feature = "split"))]
pub async fn load() -> Result<WorkModule, SplitLoaderError> {
    Ok(WORK_MODULE)
}

fn fill(slot: Slot) -> AnyView {
    match slot {
        Slot::Screen(route) => screen(route),
        Slot::Notices => view! { <Notices /> }.into_any(),
        Slot::SignInNotices => view! { <TestClientReminder /> }.into_any(),
        Slot::Dialogs => view! { <Dialogs /> }.into_any(),
        Slot::Permission => view! { <PermissionDialog /> }.into_any(),
        Slot::Connect(address) => view! { <ConnectPage address /> }.into_any(),
        Slot::ContainerWarning(on_continue) => {
            view! { <ContainerWarning on_continue /> }.into_any()
        }
        Slot::StopRun => view! { <StopWork /> }.into_any(),
    }
}

fn screen(route: Route) -> AnyView {
    match route {
        Route::Token { client } => view! { <TesterPage client /> }.into_any(),
        Route::Check => view! { <CheckPage /> }.into_any(),
        Route::Client { id } => view! { <ClientPage id /> }.into_any(),
        Route::New { duplicate_of } => new_page(duplicate_of),
        Route::Recreate { draft, revoked_id } => recreate_page(draft, revoked_id),
        Route::Replace { id, replacement } => view! { <ReplacePage id replacement /> }.into_any(),
        Route::Import => view! { <ImportPage /> }.into_any(),
        Route::Probes => view! { <ProbesPage /> }.into_any(),
        Route::Rotate => view! { <RotatePage /> }.into_any(),
        // The shell draws these itself.
        Route::Clients(_) | Route::NotFound => ().into_any(),
    }
}

fn perform(action: ListAction) {
    let Work { state, deletion, planning, .. } = Work::get();
    match action {
        ListAction::DeleteOne(client) => deletion.ask_about(&client),
        ListAction::DeleteMany(clients) => deletion.ask_about_many(&clients),
        ListAction::Export { entries, format } => export(state, &entries, format),
        ListAction::Replace(clients) => planning.rotate(Row::of_clients(&clients)),
    }
}

#[component]
fn Notices() -> impl IntoView {
    let State { router, clients, .. } = State::get();
    let Work { deletion, creation, plan_run, .. } = Work::get();
    // The form, and the dialogs with secrets, show these problems themselves.
    let shows_create_notices = move || {
        let has_form = matches!(
            router.screen(),
            Route::New { .. } | Route::Recreate { .. } | Route::Replace { replacement: None, .. }
        );
        !has_form && creation.handover().is_none() && plan_run.stage() == Stage::Idle
    };
    // The button that asked for the deletion may be far below this notice.
    Effect::new(move || {
        if deletion.refusal().is_some() {
            focus::after_render(page::go_to_heading);
        }
    });
    view! {
        <ErrorNotice
            title=tr!("The deletion was cancelled")
            message=text_of(move || deletion.refusal())
        />
        <Show when=move || clients.may_see_inventory()>
            <Revocations />
            <StorageNotice />
            <LostSecrets />
            <LeftTestClients />
            <Show when=shows_create_notices>
                <CreateNotices />
            </Show>
        </Show>
    }
}

/// The dialog that opened last is on top, whatever the order here.
#[component]
fn Dialogs() -> impl IntoView {
    let creation = Work::get().creation;
    view! {
        {live(move || creation.handover().map(|handover| view! { <CredentialsDialog handover /> }))}
        <RunDialog />
        <DeleteDialogs />
        <SettingsDialog />
    }
}
