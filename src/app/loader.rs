//! Loads the second module, and stands in for it until it has arrived.

use super::work::{Slot, WorkModule, load};
use crate::browser::page;
use crate::model::inventory::{Inventory, Reply};
use crate::pages::list::ListAction;
use crate::pages::prelude::*;
use crate::state::session::Status;

/// Lets the browser draw the first screen before the download starts.
const DRAWING_MS: u32 = 50;
/// The download starts after this time even if the list is still loading.
const MAX_DELAY_MS: u32 = 1000;

#[derive(Clone, Copy, PartialEq, Eq)]
enum Download {
    NotStarted,
    Running,
    Failed,
    Done,
}

#[derive(Clone, Copy)]
pub struct Loader {
    state: State,
    /// The second module's state belongs to the app, and not to the view that first needs it.
    owner: StoredValue<Owner>,
    download: RwSignal<Download>,
    module: RwSignal<Option<WorkModule>>,
    /// The last click in the list that is waiting for the module.
    waiting_action: RwSignal<Option<ListAction>>,
}

impl Loader {
    pub fn start(state: State) -> Self {
        let loader = Self {
            state,
            owner: StoredValue::new(Owner::current().unwrap_or_default()),
            download: RwSignal::new(Download::NotStarted),
            module: RwSignal::new(None),
            waiting_action: RwSignal::new(None),
        };
        let has_first_screen = Memo::new(move |_| match state.session.status() {
            Status::Checking => false,
            Status::SignedIn { .. } => state.clients.status().is_loaded,
            Status::Unreachable(_) | Status::SignedOut { .. } => true,
        });
        Effect::new(move || {
            let delay = if has_first_screen.get() { DRAWING_MS } else { MAX_DELAY_MS };
            spawn_local(async move {
                clock::sleep(delay).await;
                if loader.download.get_untracked() == Download::NotStarted {
                    loader.download();
                }
            });
        });
        // A click counts only for the screen and the user that it was made for.
        let place = move || (state.router.screen(), state.session.username());
        Effect::watch(place, move |_, _, _| loader.waiting_action.set(None), false);
        provide_context(loader);
        loader
    }

    pub fn get() -> Self {
        expect_context()
    }

    fn download(self) {
        if matches!(self.download.get_untracked(), Download::Running | Download::Done) {
            return;
        }
        self.download.set(Download::Running);
        spawn_local(async move {
            let Ok(module) = load().await else { return self.download.set(Download::Failed) };
            self.owner.get_value().with(|| (module.start)(self.state));
            self.module.set(Some(module));
            self.download.set(Download::Done);
            let action = self.waiting_action.write().take();
            if let Some(action) = action {
                self.perform(action);
            }
        });
    }

    pub fn perform(self, action: ListAction) {
        match self.module.get_untracked() {
            Some(module) => self.owner.get_value().with(|| (module.perform)(action)),
            None => {
                self.waiting_action.set(Some(action));
                self.download();
            }
        }
    }

    /// Without the module there is no secret on screen that a dialog could cover.
    pub fn may_interrupt(self) -> bool {
        self.module.get().is_none_or(|module| (module.may_interrupt)())
    }

    /// Empty until the module has arrived.
    pub fn fill(self, slot: Slot) -> AnyView {
        live(move || self.module.get().map(|module| untrack(|| (module.fill)(slot.clone()))))
    }

    /// Like `fill`, but shows that the screen is loading.
    pub fn fill_screen(self, slot: Slot) -> AnyView {
        self.download();
        view! {
            <Show when=move || {
                self.download.get() == Download::Running
            }>{loading_line(tr!("Loading…"))}</Show>
            {self.fill(slot)}
        }
        .into_any()
    }

    /// Says that a click is waiting, or that the download has failed.
    pub fn status(self) -> AnyView {
        let is_waiting = move || {
            self.waiting_action.read().is_some() && self.download.get() == Download::Running
        };
        let message = tr!(
            "You can still read the list, and nothing was sent to Turbonomic. Check your network and \
             try again. If Turbokeys has been upgraded since you opened it, reload the page."
        );
        view! {
            <Show when=is_waiting>
                <div class="toast" role="status">
                    <p>{tr!("Loading…")}</p>
                </div>
            </Show>
            <Show when=move || self.download.get() == Download::Failed>
                <div class="download-failure">
                    <Notice
                        tone=Tone::Error
                        title=tr!("A part of Turbokeys could not be downloaded")
                        message
                    >
                        <div class="actions">
                            <Button label=tr!("Try again") on_click=move |()| self.download() />
                            <Button
                                label=tr!("Reload")
                                on_click=|()| page::load_with(&page::query())
                            />
                        </div>
                    </Notice>
                    {live(move || {
                        let clients = self.state.clients;
                        unsaved_secrets(&clients.inventory().read())
                            .filter(|_| clients.may_see_inventory())
                    })}
                </div>
            </Show>
        }
        .into_any()
    }
}

/// Stands in for the second module's notice, which has the buttons.
fn unsaved_secrets(inventory: &Inventory) -> Option<impl IntoView + use<>> {
    let unsaved = inventory.requests().map(|(_, request)| request).filter(|request| {
        request.reply == Reply::Pending
            || request.received_id.as_ref().is_some_and(|id| !inventory.is_saved(id))
    });
    let names = Some(unsaved.map(|request| &request.name).collect::<Vec<_>>())
        .filter(|names| !names.is_empty())?;
    let message = one_line(&list(names), 500);
    Some(
        view! { <Notice tone=Tone::Error title=tr!("Some secrets may not have been saved") message /> },
    )
}
