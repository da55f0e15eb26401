//! Bulk work while it runs.

use leptos::prelude::*;

use crate::model::client::lifetime;
use crate::model::text::grouped;
use crate::state::State;
use crate::state::runner::Runner;
use crate::ui::{Button, text, ticking_clock};

#[component]
pub fn Progress(label: &'static str, runner: Runner) -> impl IntoView {
    let (run, now) = (runner.run, ticking_clock());
    let counts = Memo::new(move |_| (run.read().settled() as u64, run.read().total() as u64));
    let activity = move || match run.read().pause_ms(now.get()).div_ceil(1000) {
        _ if runner.is_confirming.get() => "Reading the list, to confirm what happened.".into(),
        _ if run.read().is_stopped => "Stopping: waiting for the requests already sent.".into(),
        0 => String::new(),
        seconds => {
            format!("The server asked for a pause. Going on in {}.", lifetime::in_words(seconds))
        }
    };
    let summary =
        move || format!("{} of {} done", grouped(counts.get().0), grouped(counts.get().1));
    view! {
        <progress
            aria-label=label
            max=move || counts.get().1
            value=move || counts.get().0
        ></progress>
        <p role="status" prop:textContent=text(summary)></p>
        <p class="hint" prop:textContent=text(activity)></p>
    }
}

/// For a dialog that holds up a run of creates, whose secrets must not depend on getting past it.
#[component]
pub fn StopAndSave() -> impl IntoView {
    let batch = State::get().batch;
    view! {
        <Show when=move || batch.is_running()>
            <Button
                label="Stop, and save the secrets so far"
                on_click=move |()| batch.runner.stop()
            />
        </Show>
    }
}
