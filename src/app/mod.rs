//! The shell: the session gate, the routes, and the dialogs that outlive a route.

mod loader;
mod work;

use leptos::ev;

use self::loader::Loader;
use self::work::{Slot, load};
use crate::api::ApiError;
use crate::browser::{extension, page};
use crate::model::instance::address::Address;
use crate::model::instance::{Instance, settings};
use crate::model::text::url::parameter;
use crate::pages::header::{Header, SessionHeader, VersionWarning};
use crate::pages::list::ListPage;
use crate::pages::prelude::*;
use crate::pages::sign_in::{SignInAgainDialog, SignInPage};
use crate::pages::toast::ToastArea;
use crate::pages::unavailable::{BadSettings, NotFound, RoleTooLow, Unreachable};
use crate::state::session::Status;
use crate::state::session::language::Language;

pub fn mount() {
    let json = page::take_over_from_loader().unwrap_or_else(|| "{}".into());
    mount_to_body(move || {
        Language::start();
        if extension::is_here() {
            return view! { <Extension /> }.into_any();
        }
        match settings::read(&json, &page::origin()) {
            Ok(instance) => view! { <App instance /> }.into_any(),
            Err(error) => view! {
                <Bare>
                    <BadSettings error />
                </Bare>
            }
            .into_any(),
        }
    });
}

/// Any link can set the tab's address, so its host is used only if the user has allowed it.
#[component]
fn Extension() -> impl IntoView {
    let language = Language::get();
    let query = page::query();
    let address = Address::from_query(&query);
    let is_from_container =
        RwSignal::new(parameter(&query, "from").as_deref() == Some("container"));
    let allowed = RwSignal::new(None);
    let module = RwSignal::new(None);
    let named = address.to_instance().ok();
    ViewTask::new().start(async move {
        if let Some(instance) = named
            && extension::is_allowed(&instance.origin).await
        {
            extension::send_as_origin(&instance.origin).await;
            allowed.set(Some(instance));
        }
        // The extension has this module on disk, so it arrives at once.
        if allowed.read_untracked().is_none() || is_from_container.get_untracked() {
            module.set(load().await.ok());
        }
    });
    live(move || {
        let slot = match allowed.get() {
            _ if is_from_container.get() => {
                Slot::ContainerWarning(Callback::new(move |()| is_from_container.set(false)))
            }
            Some(instance) => return view! { <App instance /> }.into_any(),
            None => Slot::Connect(address.clone()),
        };
        language.track();
        let screen = module.get().map(|module| (module.fill)(slot));
        view! { <Bare>{screen}</Bare> }.into_any()
    })
}

/// The part of the session's status that decides what is on screen.
#[derive(Clone, PartialEq)]
enum Gate {
    Checking,
    Unreachable(ApiError),
    /// The instance does not respond, and the user has asked for a diagnosis.
    CheckOnly,
    SignedOut {
        by_choice: bool,
    },
    /// When a different user signs in, the screens are rebuilt.
    Open {
        username: String,
    },
}

#[component]
fn App(instance: Instance) -> impl IntoView {
    let state = State::start(instance);
    let State { session, network, .. } = state;
    let loader = Loader::start(state);
    let lacks_permission = move || network.lacks_permission();
    // The last two dialogs wait until a secret has been saved, so that they never cover it.
    view! {
        <Gated />
        {loader.fill(Slot::Dialogs)}
        <Show when=move || session.is_expired() && !lacks_permission() && loader.may_interrupt()>
            <SignInAgainDialog>{loader.fill(Slot::StopRun)}</SignInAgainDialog>
        </Show>
        <Show when=move || {
            lacks_permission() && loader.may_interrupt()
        }>{loader.fill(Slot::Permission)}</Show>
    }
}

#[component]
fn Gated() -> impl IntoView {
    let State { session, router, .. } = State::get();
    let gate = Memo::new(move |_| match session.status() {
        Status::Checking => Gate::Checking,
        Status::Unreachable(_) if router.screen() == Route::Check => Gate::CheckOnly,
        Status::Unreachable(error) => Gate::Unreachable(error),
        Status::SignedOut { by_choice } => Gate::SignedOut { by_choice },
        Status::SignedIn { user, .. } => Gate::Open { username: user.username },
    });
    let language = Language::get();
    let loader = Loader::get();
    live(move || {
        language.track();
        let screen = match gate.get() {
            Gate::Open { .. } => return view! { <Workspace /> }.into_any(),
            Gate::Checking => loading_line(tr!("Loading…")),
            Gate::CheckOnly => (loader.status(), loader.fill_screen(Slot::Screen(Route::Check))).into_any(),
            Gate::Unreachable(error) => view! { <Unreachable error /> }.into_any(),
            Gate::SignedOut { by_choice } => {
                view! { <SignInPage has_signed_out=by_choice>{loader.fill(Slot::SignInNotices)}</SignInPage> }.into_any()
            }
        };
        view! { <Bare>{screen}</Bare> }.into_any()
    })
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
    let State { session, router, .. } = State::get();
    let loader = Loader::get();
    follow_screen_with_focus();
    let may_manage = Memo::new(move |_| session.user().may_manage_clients());
    let screen = move || match router.screen() {
        route @ (Route::Token { .. } | Route::Check) => loader.fill_screen(Slot::Screen(route)),
        Route::NotFound => view! { <NotFound /> }.into_any(),
        _ if !may_manage.get() => view! { <RoleTooLow /> }.into_any(),
        Route::Clients(_) => {
            view! { <ListPage on_action=move |action| loader.perform(action) /> }.into_any()
        }
        route => loader.fill_screen(Slot::Screen(route)),
    };
    view! {
        <SessionHeader />
        <main class="stack">
            {loader.status()} <VersionWarning /> {loader.fill(Slot::Notices)} {live(screen)}
            <ToastArea />
        </main>
    }
}

/// A new screen starts at its heading, except that the list returns to where the user left it.
fn follow_screen_with_focus() {
    let State { router, place, .. } = State::get();
    let listener = window_event_listener(ev::scroll, move |_| {
        if untrack(|| router.screen()) == Route::home() {
            place.note_scroll(untrack(|| router.query()), page::scroll_position());
        }
    });
    on_cleanup(move || listener.remove());
    Effect::new(move |previous: Option<Route>| {
        let screen = router.screen();
        let position = if screen == Route::home() {
            place.scroll_for(&untrack(|| router.query()))
        } else {
            0.0
        };
        focus::after_render(move || {
            page::go_to_heading();
            if let Some(previous) = previous.filter(|_| position > 0.0) {
                focus::first(&format!("td > a[href='{}']", previous.href()));
            }
            page::scroll_to(position);
        });
        screen
    });
}
