//! A plan while it is applied, and its secrets afterwards.

use std::sync::Arc;

use leptos::prelude::*;

use super::SavedFooter;
use super::bundle::DownloadAll;
use super::results::Results;
use crate::model::text::{counted, grouped};
use crate::pages::form::Verdicts;
use crate::pages::shared::progress::Progress;
use crate::state::State;
use crate::state::batch::{Item, Stage};
use crate::state::runner::Runner;
use crate::ui::{Button, Dialog, Notice, Tone, live};

#[component]
pub fn BatchDialog() -> impl IntoView {
    let batch = State::get().batch;
    live(move || match batch.stage.get() {
        Stage::Idle | Stage::Checking => ().into_any(),
        Stage::Running => view! { <Running /> }.into_any(),
        Stage::Ended(items) if batch.shows_secrets() => view! { <Secrets items /> }.into_any(),
        Stage::Ended(items) => view! { <NoSecrets items /> }.into_any(),
    })
}

#[component]
fn Running() -> impl IntoView {
    let batch = State::get().batch;
    let Runner { run, is_confirming, .. } = batch.runner;
    let is_waiting = move || run.read().is_stopped && !is_confirming.get();
    view! {
        <Dialog title="Applying the plan">
            <div class="dialog-body stack">
                <Progress label="Creating" runner=batch.runner />
                <p>
                    "Keep this tab open: the secrets are only here. They are shown when the run ends or you stop it."
                </p>
                <Show when=is_waiting>
                    <Notice
                        tone=Tone::Info
                        message="If you stop waiting, those clients may be created without their secrets."
                    >
                        <Button
                            label="Stop waiting"
                            look="small"
                            on_click=move |()| batch.sender.stop_waiting()
                        />
                    </Notice>
                </Show>
            </div>
            <div class="dialog-footer">
                <Button
                    label="Stop"
                    is_busy=move || run.read().is_stopped
                    on_click=move |()| batch.runner.stop()
                />
            </div>
        </Dialog>
    }
}

#[component]
fn Secrets(items: Arc<[Item]>) -> impl IntoView {
    let batch = State::get().batch;
    let created = items.iter().filter(|item| item.credentials.is_some()).count();
    let missing = items.len() - created;
    let title =
        format!("{} of {} brought no secret", grouped(missing as u64), counted(items.len(), "row"));
    view! {
        <Dialog title="Save the client secrets" class="wide">
            <div class="dialog-body stack">
                <p>
                    {format!("{} created. ", counted(created, "client"))}
                    <strong>"Turbonomic never shows these secrets again."</strong>
                </p>
                {(missing > 0)
                    .then(|| {
                        view! {
                            <Notice
                                tone=Tone::Error
                                title
                                message="They stand first in the results, each with its reason."
                            />
                        }
                    })}
                <DownloadAll items=items.clone() />
                <h3>"Results"</h3>
                <Verdicts />
                <Results items />
            </div>
            <SavedFooter label="I have saved the secrets" on_done=move |()| batch.finish() />
        </Dialog>
    }
}

#[component]
fn NoSecrets(items: Arc<[Item]>) -> impl IntoView {
    let batch = State::get().batch;
    view! {
        <Dialog title="No secrets to save" class="wide" on_dismiss=move |()| batch.finish()>
            <div class="dialog-body stack">
                <Notice tone=Tone::Error title="No row brought a secret" />
                <Results items />
            </div>
            <div class="dialog-footer">
                <Button label="Close" on_click=move |()| batch.finish() />
            </div>
        </Dialog>
    }
}
