//! The confirmation for deleting one client.

use leptos::prelude::*;

use super::replacements::{SecretGuard, switch_reminder};
use super::{LATE_FAILURE, explain_failure};
use crate::browser::text::lower_nfkd;
use crate::i18n::{sentence_gap, sentences};
use crate::model::fleet::to_delete::ToDelete;
use crate::model::text::confirms;
use crate::pages::clients::facts::identity;
use crate::pages::clients::target_hint::TargetHint;
use crate::pages::requests::progress::Waiting;
use crate::state::work::Work;
use crate::state::writes::deletion::{Question, Stage};
use crate::ui::{Button, Dialog, ErrorNotice, Form, Look, Notes, TextField, Tone, text_of};

#[component]
pub fn DeleteDialog(to_delete: ToDelete) -> impl IntoView {
    let Work { deletion, writes, .. } = Work::get();
    let client = to_delete.client.clone();
    let reminder = switch_reminder(&Question::One(to_delete));
    let guard = SecretGuard::new();
    let typed = RwSignal::new(String::new());
    let title = tr!("Delete “{name}”?", name = client.short_label());
    let facts = identity(&client);
    let hint = view! { <TargetHint clients=vec![client.clone()] tone=Tone::Warning /> };
    let name = client.label().to_owned();
    let error = text_of(move || match deletion.stage() {
        Stage::Ended { sent, .. } => {
            let only = sent.first()?;
            explain_failure(only, writes.ledger().read().deleted(&only.client.id))
        }
        _ => None,
    });
    let is_confirmed = Signal::derive(move || {
        confirms(&typed.get(), &name, lower_nfkd) && guard.allows_deletion()
    });
    let to_probe = client.is_probe().then(|| LATE_FAILURE.text());
    let consequences = sentences(to_probe.into_iter().chain([tr!("This cannot be undone.")]));
    let submit = move |()| {
        if is_confirmed.get() && !deletion.is_pending() {
            guard.record_confirmation();
            deletion.delete_one(client.clone());
        }
    };
    view! {
        <Dialog title on_dismiss=move |()| deletion.close()>
            <Form on_submit=submit>
                <div class="dialog-body stack">
                    <p>
                        <strong>
                            {tr!(
                                "Applications that use this client will lose access to Turbonomic, because its tokens stop working at once."
                            )}
                        </strong>
                        {sentence_gap()}
                        {consequences}
                    </p>
                    {facts}
                    {reminder}
                    {guard.view()}
                    {hint}
                    <TextField
                        label=tr!("Type the client name")
                        value=typed
                        on_input=move |name| typed.set(name)
                        notes=Notes::default()
                            .hint(tr!("“Delete client” is enabled when the name matches."))
                    />
                    <Waiting is_pending=move || deletion.stage() == Stage::Waiting />
                    <ErrorNotice title=tr!("The client may not have been deleted") message=error />
                </div>
                <div class="dialog-footer">
                    <Button
                        label=tr!("Cancel")
                        is_busy=move || deletion.stage() == Stage::Running
                        on_click=move |()| deletion.close()
                    />
                    <Button
                        label=tr!("Delete client")
                        look=Look::Danger
                        is_disabled=move || !is_confirmed.get()
                        is_busy=move || deletion.is_pending()
                    />
                </div>
            </Form>
        </Dialog>
    }
}
