//! The one showing of a new client's secret.

mod proof;

use std::sync::Arc;

use leptos::prelude::*;

use super::shared::snippets::Snippets;
use crate::state::State;
use crate::state::creation::Handover;
use crate::ui::{Button, Choice, CopyButton, Dialog, Kind, SecretField, TextField, text};

#[component]
pub fn CredentialsDialog(handover: Arc<Handover>) -> impl IntoView {
    let creation = State::get().creation;
    let credentials = handover.credentials.clone();
    let (id, secret) = (
        Signal::stored(credentials.client.id.clone()),
        Signal::stored(credentials.secret.expose().to_owned()),
    );
    let (is_revealed, is_saved) = (RwSignal::new(false), RwSignal::new(false));
    let name = credentials.client.short_label();
    let replacement_note = if handover.is_replacement {
        "Step 2 of 3. The old client still works. The consumer needs both values, because the ID changes too."
    } else {
        ""
    };
    view! {
        <Dialog title="Save the client secret" class="wide">
            <div class="dialog-body stack">
                <p>
                    "“" <bdi translate="no">{name}</bdi> "” is ready. " <strong>"Turbonomic never shows this secret again."</strong> " " {replacement_note}
                </p>
                <TextField label="Client ID" kind=Kind::Code value=id>
                    <CopyButton label="Copy client ID" value=id />
                </TextField>
                <SecretField label="Client secret" value=secret is_revealed>
                    <CopyButton label="Copy client secret" value=secret on_refused=move |()| is_revealed.set(true) />
                </SecretField>
                <proof::Proof credentials=credentials.clone() />
                <h3>"Hand it over"</h3>
                <Snippets client=Arc::new(credentials.client) secret=credentials.secret purpose=handover.purpose is_revealed />
            </div>
            <div class="dialog-footer">
                <Choice label="I have saved the secret" is_checked=is_saved on_change=move |is_on| is_saved.set(is_on) />
                <span id="done-note" class="hint">{text(move || if is_saved.get() { "" } else { "Tick the box to finish." }.into())}</span>
                <Button label="Done" look="primary" described_by="done-note" is_disabled=move || !is_saved.get() on_click=move |()| creation.finish() />
            </div>
        </Dialog>
    }
}
