//! Shows the progress of running work, and why work is waiting.

use crate::model::client::lifetime;
use crate::model::deletion::{Deletion, StopReason};
use crate::model::run::Progress;
use crate::pages::permission::AllowAgain;
use crate::pages::prelude::*;
use crate::state::writes::ListError;
use crate::state::writes::sender::Sender;

#[component]
pub fn ProgressBar(label: &'static str, #[prop(into)] progress: Signal<Progress>) -> impl IntoView {
    let now = ticking_clock();
    let progress = Memo::new(move |_| progress.get());
    let activity = move || {
        let Progress { is_confirming, is_stopped, resume_at_ms, .. } = progress.get();
        if is_confirming {
            return tr!("Checking the client list to confirm the outcome.").into();
        }
        if is_stopped {
            return tr!("Stopping: waiting for the requests already sent.").into();
        }
        match (resume_at_ms - now.get()).max(0).unsigned_abs().div_ceil(1000) {
            0 => String::new(),
            seconds => tr!(
                "The server asked for a pause. Resuming in {time}.",
                time = lifetime::in_words(seconds)
            ),
        }
    };
    let settled = Memo::new(move |_| progress.get().settled);
    let total = Memo::new(move |_| progress.get().total);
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

/// For a dialog that interrupts work. The user must be able to stop that work, and to save the
/// secrets received so far, even if they cannot sign in or restore the permission.
#[component]
pub fn StopWork() -> impl IntoView {
    let work @ Work { plan_run, deletion, writes, .. } = Work::get();
    let still_to_delete = text_of(move || match deletion.run()?.read(Deletion::waiting_count) {
        0 => None,
        count => Some(tr!("If you continue, {count} more client will be deleted."
            | "If you continue, {count} more clients will be deleted." % count)),
    });
    let stop_deleting = move |()| _ = deletion.run().inspect(|run| run.stop(StopReason::Requested));
    view! {
        <Show when=move || plan_run.is_sending()>
            <Button
                label=tr!("Stop and save the secrets so far")
                on_click=move |()| plan_run.runner.stop()
            />
        </Show>
        <Show when=move || deletion.is_pending()>
            <p prop:textContent=still_to_delete></p>
            <Button label=tr!("Stop deleting") on_click=stop_deleting />
        </Show>
        <Show when=move || writes.is_awaiting_sign_in() && work.shows_secret()>
            <Button
                label=tr!("Back to the secrets")
                on_click=move |()| writes.stop_awaiting_sign_in()
            />
        </Show>
    }
}

/// A button that reads the list before it acts, and says so if it cannot.
#[component]
pub fn ListButton<F: Future<Output = Result<(), ListError>> + 'static>(
    label: &'static str,
    action: impl Fn() -> F + Send + Sync + 'static,
    #[prop(default = Size::Small)] size: Size,
) -> impl IntoView {
    let task = ViewTask::dispensable();
    let error = RwSignal::new(None);
    let on_click = move |()| {
        error.set(None);
        let work = action();
        task.start(async move { _ = error.try_set(work.await.err()) });
    };
    view! {
        <Button label size is_busy=move || task.is_pending() on_click />
        {live(move || Some(note_line(Tone::Error, error.get()?.to_string()).attr("role", "alert")))}
    }
}

/// A request to create a client has no timeout, because its response holds the only copy of the
/// secret. This notice lets the user decide when to stop waiting.
#[component]
pub fn SlowCreate(sender: Sender) -> impl IntoView {
    const SLOW_MS: i64 = 8000;
    let now = ticking_clock();
    let is_slow = move || sender.sent_at_ms().is_some_and(|sent| now.get() - sent > SLOW_MS);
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
                    <Button label=tr!("Stop waiting") on_click=move |()| sender.stop_waiting() />
                </Notice>
            </div>
        </Show>
    }
}
