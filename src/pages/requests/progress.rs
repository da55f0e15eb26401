//! Shows the progress of running work, and why work is waiting.

use leptos::prelude::*;

use crate::i18n::number;
use crate::model::client::lifetime;
use crate::pages::permission::AllowAgain;
use crate::state::State;
use crate::state::work::Work;
use crate::state::writes::run::Run;
use crate::ui::{Button, Notice, Size, Tone, live, text, ticking_clock};

#[component]
pub fn Progress(label: &'static str, run: Run) -> impl IntoView {
    let queue = ReadSignal::from(run.queue());
    let now = ticking_clock();
    let activity = move || {
        if run.is_confirming() {
            return tr!("Checking the client list to confirm the outcome.").into();
        }
        if run.is_stopped() {
            return tr!("Stopping: waiting for the requests already sent.").into();
        }
        match queue.read().pause_ms(now.get()).div_ceil(1000) {
            0 => String::new(),
            seconds => tr!(
                "The server asked for a pause. Resuming in {time}.",
                time = lifetime::in_words(seconds)
            ),
        }
    };
    let settled = Memo::new(move |_| queue.read().settled());
    let total = Memo::new(move |_| queue.read().total());
    let summary = move || {
        tr!(
            "{settled} of {total} done",
            settled = number(settled.get()),
            total = number(total.get())
        )
    };
    view! {
        <progress aria-label=label max=move || total.get() value=move || settled.get()></progress>
        <p role="status" prop:textContent=text(summary)></p>
        <p class="hint" prop:textContent=text(activity)></p>
        <Waiting is_pending=true />
    }
}

/// While `is_pending` is true, explains anything that is blocking the work.
#[component]
pub fn Waiting(#[prop(into)] is_pending: Signal<bool>) -> impl IntoView {
    let network = State::get().network;
    let work = Work::get();
    let obstacle = Memo::new(move |_| network.obstacle().filter(|_| is_pending.get()));
    // Ask for the permission here only when `PermissionDialog` may not interrupt the user.
    let must_ask = move || network.lacks_permission() && !work.may_interrupt();
    live(move || {
        let message = obstacle.get()?.to_string();
        Some(view! {
            <div role="status">
                <Notice tone=Tone::Info title=tr!("Waiting") message>
                    <Show when=must_ask>
                        <AllowAgain />
                    </Show>
                </Notice>
            </div>
        })
    })
}

/// A button for dialogs that interrupt a running plan. The user must be able to save the secrets
/// received so far, even if they cannot sign in or restore the permission.
#[component]
pub fn StopAndSave() -> impl IntoView {
    let plan_run = Work::get().plan_run;
    view! {
        <Show when=move || plan_run.is_sending()>
            <Button
                label=tr!("Stop and save the secrets so far")
                on_click=move |()| plan_run.run().stop()
            />
        </Show>
    }
}

/// A request to create a client has no timeout, because its response holds the only copy of the
/// secret. This notice lets the user decide when to stop waiting.
#[component]
pub fn SlowCreate(
    sent_at_ms: Signal<Option<i64>>,
    #[prop(into)] on_stop: Callback<()>,
) -> impl IntoView {
    const SLOW_MS: i64 = 8000;
    let now = ticking_clock();
    let is_slow = move || sent_at_ms.get().is_some_and(|sent_at| now.get() - sent_at > SLOW_MS);
    let message = tr!(
        "Turbokeys is still waiting for the response, which contains the only copy of the secret. \
         If you stop waiting, the client may still be created, and its secret will be lost."
    );
    view! {
        <Show when=is_slow>
            <div role="status">
                <Notice
                    tone=Tone::Info
                    title=tr!("Creating the client is taking longer than usual")
                    message
                >
                    <Button label=tr!("Stop waiting") size=Size::Small on_click=on_stop />
                </Notice>
            </div>
        </Show>
    }
}
